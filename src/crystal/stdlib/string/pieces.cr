# A string as a sequence: of characters, bytes, graphemes, lines or fields.
class String
  def each_char(&) : Nil
    offset = 0
    stop = bytesize
    while offset < stop
      char = Zoisite::Text.char_at_offset(self, offset)
      offset &+= char.ascii? ? 1 : Zoisite::Text.width_at(self, offset)
      yield char
    end
  end

  def each_char
    Zoisite::CharIterator.new(self)
  end

  def each_char_with_index(offset = 0, &)
    index = offset
    each_char do |char|
      yield char, index
      index += 1
    end
  end

  def chars : Array(Char)
    Array(Char).adopt(Zoisite::Text.chars(self))
  end

  def each_codepoint(&)
    each_char { |char| yield char.ord }
  end

  def each_codepoint
    each_char.map(&.ord)
  end

  def codepoints : Array(Int32)
    Array(Int32).adopt(Zoisite::Text.codepoints(self))
  end

  def each_byte(&)
    offset = 0
    stop = bytesize
    while offset < stop
      yield Zoisite::Text.byte_at(self, offset)
      offset &+= 1
    end
  end

  def each_byte
    to_slice.each
  end

  def bytes : Array(UInt8)
    Array(UInt8).adopt(Zoisite::Text.bytes(self))
  end

  def graphemes : Array(Grapheme)
    Grapheme.split(self)
  end

  def each_grapheme(&) : Nil
    graphemes.each { |grapheme| yield grapheme }
  end

  def each_grapheme
    graphemes.each
  end

  def grapheme_size : Int32
    graphemes.size
  end

  def each_line(chomp : Bool = true, remove_empty : Bool = false, & : String ->) : Nil
    from = 0
    while from < bytesize
      stop = Zoisite::Text.line_end(self, from)
      skip = remove_empty && Zoisite::Text.line(self, from, stop, true).empty?
      line = Zoisite::Text.line(self, from, stop, chomp)
      from = stop
      yield line unless skip
    end
  end

  def each_line(chomp : Bool = true, *, remove_empty : Bool = false)
    Zoisite::LineIterator.new(self, chomp, remove_empty)
  end

  def lines(chomp : Bool = true) : Array(String)
    lines = [] of String
    each_line(chomp) { |line| lines << line }
    lines
  end

  # Splits at runs of whitespace.
  def split(limit : Int32? = nil) : Array(String)
    Array(String).adopt(Zoisite::Text.words(self, limit))
  end

  def split(limit : Int32? = nil, & : String -> _) : Nil
    split(limit).each { |word| yield word }
  end

  def split(separator : Char | String, limit : Int? = nil, *, remove_empty : Bool = false) : Array(String)
    Array(String).adopt(Zoisite::Text.split(self, separator.to_s, limit ? limit.to_i32 : nil, remove_empty))
  end

  def split(separator : Char | String, limit : Int? = nil, *, remove_empty : Bool = false, & : String -> _) : Nil
    split(separator, limit, remove_empty: remove_empty).each { |piece| yield piece }
  end
end
