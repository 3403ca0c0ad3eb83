# A Unicode code point: comparison, arithmetic and conversion.
struct Char
  include Comparable(Char)
  include Steppable

  ZERO          = '\0'
  MAX           = '\u{10FFFF}'
  MAX_CODEPOINT = 0x10FFFF
  REPLACEMENT   = '\uFFFD'

  @[NativeCode("$0")]
  def ord : Int32
  end

  @[NativeCode("$0 === $1")]
  def ==(other : Char) : Bool
  end

  @[NativeCode("$0 !== $1")]
  def !=(other : Char) : Bool
  end

  @[NativeCode("$0 < $1")]
  def <(other : Char) : Bool
  end

  @[NativeCode("$0 <= $1")]
  def <=(other : Char) : Bool
  end

  @[NativeCode("$0 > $1")]
  def >(other : Char) : Bool
  end

  @[NativeCode("$0 >= $1")]
  def >=(other : Char) : Bool
  end

  @[NativeCode("$0 - $1")]
  def <=>(other : Char) : Int32
  end

  def ===(byte : Int) : Bool
    ord == byte
  end

  @[NativeCode("$0 - $1")]
  def -(other : Char) : Int32
  end

  def -(other : Int) : Char
    (ord - other).chr
  end

  def +(other : Int) : Char
    (ord + other).chr
  end

  def +(str : String) : String
    to_s + str
  end

  def succ : Char
    raise OverflowError.new("Out of Char range") if ord == MAX_CODEPOINT
    ord == 0xD7FF ? '\uE000' : (ord &+ 1).unsafe_chr
  end

  def pred : Char
    raise OverflowError.new("Out of Char range") if ord == 0
    ord == 0xE000 ? '\uD7FF' : (ord &- 1).unsafe_chr
  end

  def step(*, to limit = nil, exclusive : Bool = false, &)
    step(to: limit, by: limit && limit < self ? -1 : 1, exclusive: exclusive) { |char| yield char }
  end

  def step(*, to limit = nil, exclusive : Bool = false)
    step(to: limit, by: limit && limit < self ? -1 : 1, exclusive: exclusive)
  end

  def bytesize : Int32
    ord < 0x80 ? 1 : ord < 0x800 ? 2 : ord < 0x10000 ? 3 : 4
  end

  def bytes : Array(UInt8)
    to_s.bytes
  end

  def each_byte(&) : Nil
    to_s.each_byte { |byte| yield byte }
  end

  def to_i(base : Int = 10) : Int32
    to_i?(base) || raise ArgumentError.new("Invalid integer: #{self}")
  end

  def to_i?(base : Int = 10) : Int32?
    Zoisite::Text.digit(self, base.to_i32)
  end

  def to_i8(base : Int = 10) : Int8
    to_i(base).to_i8
  end

  def to_i8?(base : Int = 10) : Int8?
    to_i?(base).try(&.to_i8)
  end

  def to_i16(base : Int = 10) : Int16
    to_i(base).to_i16
  end

  def to_i16?(base : Int = 10) : Int16?
    to_i?(base).try(&.to_i16)
  end

  def to_i32(base : Int = 10) : Int32
    to_i(base).to_i32
  end

  def to_i32?(base : Int = 10) : Int32?
    to_i?(base).try(&.to_i32)
  end

  def to_i64(base : Int = 10) : Int64
    to_i(base).to_i64
  end

  def to_i64?(base : Int = 10) : Int64?
    to_i?(base).try(&.to_i64)
  end

  def to_i128(base : Int = 10) : Int128
    to_i(base).to_i128
  end

  def to_i128?(base : Int = 10) : Int128?
    to_i?(base).try(&.to_i128)
  end

  def to_u8(base : Int = 10) : UInt8
    to_i(base).to_u8
  end

  def to_u8?(base : Int = 10) : UInt8?
    to_i?(base).try(&.to_u8)
  end

  def to_u16(base : Int = 10) : UInt16
    to_i(base).to_u16
  end

  def to_u16?(base : Int = 10) : UInt16?
    to_i?(base).try(&.to_u16)
  end

  def to_u32(base : Int = 10) : UInt32
    to_i(base).to_u32
  end

  def to_u32?(base : Int = 10) : UInt32?
    to_i?(base).try(&.to_u32)
  end

  def to_u64(base : Int = 10) : UInt64
    to_i(base).to_u64
  end

  def to_u64?(base : Int = 10) : UInt64?
    to_i?(base).try(&.to_u64)
  end

  def to_u128(base : Int = 10) : UInt128
    to_i(base).to_u128
  end

  def to_u128?(base : Int = 10) : UInt128?
    to_i?(base).try(&.to_u128)
  end

  def to_f : Float64
    to_f? || raise ArgumentError.new("Invalid float: #{self}")
  end

  def to_f? : Float64?
    to_i?.try(&.to_f)
  end

  def to_f64 : Float64
    to_f
  end

  def to_f64? : Float64?
    to_f?
  end

  def to_f32 : Float32
    to_f.to_f32
  end

  def to_f32? : Float32?
    to_f?.try(&.to_f32)
  end

  @[Native("text.charToString")]
  def to_s : String
  end

  def to_s(io : IO) : Nil
    io.write_utf8_text(self)
  end

  def inspect : String
    Zoisite::Text.char_literal(self, false)
  end

  def inspect(io : IO) : Nil
    io << inspect
  end

  def dump : String
    Zoisite::Text.char_literal(self, true)
  end

  def dump(io : IO) : Nil
    io << dump
  end

  @[Native("text.unicodeEscape")]
  def unicode_escape : String
  end

  def unicode_escape(io : IO) : Nil
    io << unicode_escape
  end

  def clone : Char
    self
  end
end
