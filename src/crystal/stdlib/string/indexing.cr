# Parts of a string by position: in characters, unless the method says bytes.
class String
  def [](index : Int) : Char
    Zoisite::Text.char_at(self, index.to_i32)
  end

  def []?(index : Int) : Char?
    Zoisite::Text.char_at?(self, index.to_i32)
  end

  def [](start : Int, count : Int) : String
    self[start, count]? || Zoisite.out_of_bounds
  end

  def []?(start : Int, count : Int) : String?
    Zoisite::Text.substring(self, start.to_i32, count.to_i32)
  end

  def [](range : Range) : String
    self[range]? || Zoisite.out_of_bounds
  end

  def []?(range : Range) : String?
    start = Zoisite::Text.range_start(range, size)
    self[start, Zoisite::Text.range_count(range, start, size)]? if start
  end

  def [](str : String | Char)
    self[str]?.not_nil!
  end

  def []?(str : String | Char)
    str if includes?(str)
  end

  def char_at(index : Int) : Char
    Zoisite::Text.char_at(self, index.to_i32)
  end

  def char_at(index : Int, &)
    Zoisite::Text.char_at?(self, index.to_i32) || yield
  end

  def codepoint_at(index : Int) : Int32
    char_at(index).ord
  end

  def byte_at(index : Int) : UInt8
    Zoisite::Text.byte_at(self, index.to_i32)
  end

  def byte_at?(index : Int) : UInt8?
    byte_at(index) if index < bytesize && index >= -bytesize
  end

  def byte_at(index : Int, &)
    byte_at?(index) || yield
  end

  def unsafe_byte_at(index : Int) : UInt8
    index == bytesize ? 0_u8 : byte_at(index)
  end

  def byte_slice(start : Int, count : Int = bytesize) : String
    byte_slice?(start, count) || Zoisite.out_of_bounds
  end

  def byte_slice?(start : Int, count : Int = bytesize) : String?
    Zoisite::Text.byte_substring(self, start.to_i32, count.to_i32)
  end

  def byte_slice(range : Range) : String
    byte_slice?(range) || Zoisite.out_of_bounds
  end

  def byte_slice?(range : Range) : String?
    start = Zoisite::Text.range_start(range, bytesize)
    byte_slice?(start, Zoisite::Text.range_count(range, start, bytesize)) if start
  end

  def char_index_to_byte_index(index : Int) : Int32?
    Zoisite::Text.offset_of(self, index.to_i32)
  end

  def byte_index_to_char_index(index : Int) : Int32?
    Zoisite::Text.index_at(self, index.to_i32)
  end

  # A negative *index* inserts after that character.
  def insert(index : Int, other : Char | String) : String
    position = index < 0 ? index.to_i32 + size + 1 : index.to_i32
    Zoisite.out_of_bounds if position < 0
    Zoisite::Text.splice(self, position, 0, other.to_s)
  end

  def delete_at(index : Int) : String
    sub(index, "")
  end

  def delete_at(start : Int, count : Int) : String
    Zoisite::Text.splice(self, start.to_i32, count.to_i32, "")
  end

  def delete_at(range : Range) : String
    sub(range, "")
  end

  def sub(index : Int, replacement : Char | String) : String
    Zoisite.out_of_bounds if index >= size
    Zoisite::Text.splice(self, index.to_i32, 1, replacement.to_s)
  end

  def sub(range : Range, replacement : Char | String) : String
    start = Zoisite::Text.range_start(range, size) || Zoisite.out_of_bounds
    Zoisite::Text.splice(self, start, Zoisite::Text.range_count(range, start, size), replacement.to_s)
  end
end
