# Keeps one copy of each string.
class StringPool
  @strings = {} of String => String

  def initialize(initial_capacity : Int = 8)
  end

  def size : Int32
    @strings.size
  end

  def empty? : Bool
    @strings.empty?
  end

  def get(str : String | Bytes | IO::Memory) : String
    text = String.new(str.to_slice)
    @strings[text] ||= text
  end

  def get?(str : String | Bytes | IO::Memory) : String?
    @strings[String.new(str.to_slice)]?
  end

  def get(str : Pointer(UInt8), len : Int) : String
    get(Bytes.new(str, len))
  end

  def get?(str : Pointer(UInt8), len : Int) : String?
    get?(Bytes.new(str, len))
  end
end
