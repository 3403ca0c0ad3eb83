# Finding literal text. The searches that take a Regex are in patterns.cr.
class String
  @[Native("text.includes")]
  def includes?(search : String) : Bool
  end

  def includes?(search : Char) : Bool
    search.ascii? ? includes?(search.to_s) : !index(search).nil?
  end

  @[Native("text.startsWith")]
  def starts_with?(str : String) : Bool
  end

  def starts_with?(char : Char) : Bool
    !empty? && Zoisite::Text.char_at_offset(self, 0) == char
  end

  @[Native("text.endsWith")]
  def ends_with?(str : String) : Bool
  end

  @[Native("text.endsWithChar")]
  def ends_with?(char : Char) : Bool
  end

  def index(search : Char | String, offset : Int = 0) : Int32?
    Zoisite::Text.index(self, search, offset.to_i32)
  end

  def index!(search : Char | String, offset : Int = 0) : Int32
    index(search, offset) || raise Enumerable::NotFoundError.new
  end

  def rindex(search : Char | String, offset : Int = size) : Int32?
    Zoisite::Text.rindex(self, search, offset.to_i32)
  end

  def rindex!(search : Char | String, offset : Int = size) : Int32
    rindex(search, offset) || raise Enumerable::NotFoundError.new
  end

  def byte_index(byte : Int, offset : Int = 0) : Int32?
    Zoisite::Text.byte_index(self, byte.to_i32, offset.to_i32)
  end

  def byte_index(search : Char | String, offset : Int = 0) : Int32?
    Zoisite::Text.byte_index(self, search.to_s, offset.to_i32)
  end

  def partition(search : Char | String) : {String, String, String}
    text = search.to_s
    offset = byte_index(text)
    offset ? {byte_slice(0, offset), text, byte_slice(offset + text.bytesize)} : {self, "", ""}
  end

  def rpartition(search : Char | String) : {String, String, String}
    text = search.to_s
    position = rindex(text)
    position ? {self[0, position], text, self[position + text.size, size]} : {"", "", self}
  end

  def scan(pattern : String, &) : String
    offset = 0
    while !pattern.empty? && (found = byte_index(pattern, offset))
      offset = found + pattern.bytesize
      yield pattern
    end
    self
  end

  def scan(pattern : String) : Array(String)
    matches = [] of String
    scan(pattern) { |match| matches << match }
    matches
  end

  def count(&) : Int32
    total = 0
    each_char { |char| total &+= 1 if yield char }
    total
  end

  @[Native("text.countChar")]
  def count(other : Char) : Int32
  end

  def count(*sets : String) : Int32
    count(&.in_set?(*sets))
  end
end
