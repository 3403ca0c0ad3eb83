# An IO that collects a String. Text is appended as it is, with no detour through bytes.
class String::Builder < IO
  @text : Zoisite::TextBuffer
  @capacity : Int32
  @finished : Bool

  def self.build(capacity : Int = 64, &) : String
    String.build(capacity) { |builder| yield builder }
  end

  def self.new(string : String) : String::Builder
    new << string
  end

  def initialize(capacity : Int = 64)
    String.check_capacity_in_bounds(capacity)
    @text = Zoisite::TextBuffer.new
    @capacity = capacity.to_i32
    @finished = false
  end

  def bytesize : Int32
    @text.bytesize
  end

  def capacity : Int32
    bytesize > @capacity ? bytesize : @capacity
  end

  def empty? : Bool
    bytesize == 0
  end

  def buffer : Pointer(UInt8)
    @text.text.to_unsafe
  end

  def read(slice : Bytes) : NoReturn
    raise "Not implemented"
  end

  def write(slice : Bytes) : Nil
    @text.add(String.new(slice))
  end

  def write_byte(byte : UInt8) : Nil
    @text.add_byte(byte)
  end

  def write_utf8_text(text : String | Char) : Nil
    @text.add(text)
  end

  def set_encoding(encoding : String, invalid : Symbol? = nil) : Nil
    raise "Can't change encoding of String::Builder" unless utf8_encoding?(encoding, invalid)
  end

  # Takes back *byte* if it is the last one; a newline takes a carriage return before it too.
  def chomp!(byte : UInt8) : self
    return self unless @text.text.byte_at?(-1) == byte
    back(byte == 0x0A && @text.text.byte_at?(-2) == 0x0D ? 2 : 1)
    self
  end

  # Takes back the last *amount* bytes.
  def back(amount : Int) : Int32
    raise ArgumentError.new("Invalid back amount") unless amount >= 0 && amount <= bytesize
    @text.truncate(bytesize - amount)
    bytesize
  end

  def to_s : String
    raise "Can only invoke 'to_s' once on String::Builder" if @finished
    @finished = true
    @text.text
  end
end
