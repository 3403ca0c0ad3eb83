# The base of the floating-point numbers. The operators are in `number/operators.cr`.
struct Float
  alias Primitive = Float32 | Float64

  def self.from_io(io : IO, format : IO::ByteFormat) : self
    format.decode(self, io)
  end

  def to_io(io : IO, format : IO::ByteFormat) : Nil
    format.encode(self, io)
  end

  # Parses the form that `to_hexfloat` gives, or gives `nil`.
  def self.parse_hexfloat?(str : String) : self?
    Zoisite.parse_hexfloat(str, sizeof(self) * 8).try { |value| new!(value) }
  end

  def self.parse_hexfloat(str : String) : self
    parse_hexfloat?(str) || raise ArgumentError.new("Invalid hexfloat: #{hexfloat_mistake(str)} in #{str.inspect}")
  end

  private def self.hexfloat_mistake(text : String) : String
    parts = text.scrub.match!(/\A[+-]?(?:(0)(?:(x)(?:([\da-f]+\.?[\da-f]*|\.[\da-f]+)(?:(p)[+-]?(\d+)?)?)?)?)?/i)
    expected = {"expected '0'", "expected 'x' or 'X'", "expected at least one digit", "expected 'p' or 'P'", "empty exponent"}
    expected.each_with_index { |mistake, index| return mistake unless parts[index + 1]? }
    parts[5].to_i32? ? "trailing characters" : "exponent overflow"
  end

  # The value in hexadecimal scientific notation, which is exact.
  def to_hexfloat : String
    hexfloat_text(sizeof(self) * 8)
  end

  def to_hexfloat(io : IO) : Nil
    io << to_hexfloat
  end

  def fdiv(other : Number::Primitive) : self
    self.class.new!(self / other)
  end

  def %(other)
    modulo(other)
  end

  # The rest of a floored division, with the sign of *other*.
  def modulo(other)
    raise DivisionByZeroError.new if other == 0
    self - other * (self // other)
  end

  # The rest of a truncated division, with the sign of `self`.
  def remainder(other)
    rest = modulo(other)
    return self.class.zero if rest == 0
    (self < 0) == (other < 0) ? rest : rest - other
  end

  # By repeated squaring, which rounds as native Crystal does.
  def **(other : Int32) : self
    other == 2 ? self * self : power_by_squaring(other)
  end

  private def power_by_squaring(other : Int32) : self
    product, square, rest = self.class.new(1), self, other.abs_unsigned
    until rest == 0
      product *= square if rest.odd?
      square *= square
      rest >>= 1
    end
    other < 0 ? self.class.new(1) / product : product
  end

  def **(other : Number) : self
    self.class.new!(power(other.to_f))
  end

  @[NativeCode("$0 !== $0")]
  def nan? : Bool
  end

  # 1 or -1 for the infinities, else `nil`.
  def infinite? : Int32?
    finite? || nan? ? nil : sign
  end

  @[NativeCode("Number.isFinite($0)")]
  def finite? : Bool
  end

  @[NativeCode("Number.isInteger($0)")]
  def integer? : Bool
  end

  # -1 if the sign bit is set, as it is for `-0.0`, else 1.
  def sign_bit : Int32
    sign_bit_set? ? -1 : 1
  end

  @[NativeCode("Math.abs($0)")]
  def abs : self
  end

  @[NativeCode("Math.ceil($0)")]
  def ceil : self
  end

  @[NativeCode("Math.floor($0)")]
  def floor : self
  end

  @[NativeCode("Math.trunc($0)")]
  def trunc : self
  end

  @[Native("numbers.roundEven")]
  def round_even : self
  end

  @[Native("numbers.roundAway")]
  def round_away : self
  end

  def next_float : self
    adjacent(1, sizeof(self) * 8)
  end

  def prev_float : self
    adjacent(-1, sizeof(self) * 8)
  end

  def to_s(io : IO) : Nil
    io << to_s
  end

  def inspect : String
    to_s
  end

  def inspect(io : IO) : Nil
    to_s(io)
  end

  @[Native("numbers.power")]
  private def power(exponent : Float64) : Float64
  end

  @[Native("numbers.hasSignBit")]
  private def sign_bit_set? : Bool
  end

  @[Native("numbers.adjacentFloat")]
  private def adjacent(direction : Int32, bits : Int32) : self
  end

  @[Native("numbers.hexfloatText")]
  private def hexfloat_text(bits : Int32) : String
  end
end

struct Float32
  NAN           = 0_f32 / 0_f32
  INFINITY      = 1_f32 / 0_f32
  MIN           = -3.4028234663852886e38_f32
  MAX           = 3.4028234663852886e38_f32
  EPSILON       = 1.1920928955078125e-7_f32
  MIN_POSITIVE  = 1.1754943508222875e-38_f32
  MIN_SUBNORMAL = 1.401298464324817e-45_f32
  DIGITS        = 6
  RADIX         = 2
  MANT_DIGITS   = 24
  MIN_EXP       = -125
  MAX_EXP       = 128
  MIN_10_EXP    = -37
  MAX_10_EXP    = 38

  def self.new(value : String, whitespace : Bool = true, strict : Bool = true) : self
    value.to_f32(whitespace, strict)
  end

  def self.new(value) : self
    value.to_f32
  end

  def self.new!(value) : self
    value.to_f32!
  end

  # The fewest digits that parse back to this value.
  @[Native("numbers.float32Text")]
  def to_s : String
  end
end

struct Float64
  NAN           = 0.0 / 0.0
  INFINITY      = 1.0 / 0.0
  MIN           = -1.7976931348623157e308
  MAX           = 1.7976931348623157e308
  EPSILON       = 2.220446049250313e-16
  MIN_POSITIVE  = 2.2250738585072014e-308
  MIN_SUBNORMAL = 5e-324
  DIGITS        = 15
  RADIX         = 2
  MANT_DIGITS   = 53
  MIN_EXP       = -1021
  MAX_EXP       = 1024
  MIN_10_EXP    = -307
  MAX_10_EXP    = 308

  def self.new(value : String, whitespace : Bool = true, strict : Bool = true) : self
    value.to_f64(whitespace, strict)
  end

  def self.new(value) : self
    value.to_f64
  end

  def self.new!(value) : self
    value.to_f64!
  end

  # The fewest digits that parse back to this value.
  @[Native("numbers.float64Text")]
  def to_s : String
  end
end

module Zoisite
  @[Native("numbers.parseHexfloat")]
  def self.parse_hexfloat(text : String, bits : Int32) : Float64?
  end
end
