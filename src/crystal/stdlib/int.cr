# The base of all integers. The operators are in `number/operators.cr`.
struct Int
  alias Signed = Int8 | Int16 | Int32 | Int64 | Int128
  alias Unsigned = UInt8 | UInt16 | UInt32 | UInt64 | UInt128
  alias Primitive = Signed | Unsigned

  # Parses *value* as `String#to_i` does.
  def self.new(value : String, base : Int = 10, whitespace : Bool = true, underscore : Bool = false, prefix : Bool = false,
               strict : Bool = true, leading_zero_is_octal : Bool = false) : self
    {% begin %}
      value.to_{{ @type.name.downcase.gsub(/^int/, "i").gsub(/^uint/, "u").id }}(base, whitespace, underscore, prefix, strict, leading_zero_is_octal)
    {% end %}
  end

  # The number with these *digits*, least significant first.
  def self.from_digits(digits : Enumerable(Int), base : Int = 10) : self
    raise ArgumentError.new("Invalid base #{base}") if base < 2
    digits.to_a.reverse.reduce(zero) do |number, digit|
      raise ArgumentError.new("Invalid digit #{digit}") if digit < 0
      raise ArgumentError.new("Invalid digit #{digit} for base #{base}") if digit >= base
      number * base + digit
    end
  end

  def self.from_io(io : IO, format : IO::ByteFormat) : self
    format.decode(self, io)
  end

  def to_io(io : IO, format : IO::ByteFormat) : Nil
    format.encode(self, io)
  end

  # The character with this code point.
  def chr : Char
    unless 0 <= self <= 0xd7ff || 0xe000 <= self <= 0x10ffff
      raise ArgumentError.new("0x#{to_s(16)} out of char range")
    end
    unsafe_chr
  end

  @[NativeCode("$0")]
  def unsafe_chr : Char
  end

  def ===(char : Char) : Bool
    self == char.ord
  end

  def <=>(other : Int) : Int32
    self > other ? 1 : (self < other ? -1 : 0)
  end

  def to_signed
    typeof(to_signed!).new(self)
  end

  def to_unsigned
    typeof(to_unsigned!).new(self)
  end

  # The absolute value, in the unsigned type of this width, where it always fits.
  def abs_unsigned
    self < 0 ? &-to_unsigned! : to_unsigned!
  end

  # The negation, in the signed type of this width.
  def neg_signed
    typeof(to_signed!).zero - self
  end

  def fdiv(other) : Float64
    to_f / other
  end

  def tdivmod(other : Int)
    {tdiv(other), remainder(other)}
  end

  def modulo(other)
    self % other
  end

  # `(x * y) % z`, without overflow in the product.
  def self.mulmod(x, y, z)
    raise DivisionByZeroError.new if z == 0
    Zoisite.multiply_modulo(x, y, z)
  end

  def **(exponent : Int) : self
    exponent == 2 ? self * self : checked_power(exponent)
  end

  private def checked_power(exponent : Int) : self
    power(exponent) { |left, right| left * right }
  end

  def &**(exponent : Int) : self
    power(exponent) { |left, right| left &* right }
  end

  def **(exponent : Float) : Float64
    to_f ** exponent
  end

  private def power(exponent : Int, &) : self
    raise ArgumentError.new("Cannot raise an integer to a negative integer power, use floats for that") if exponent < 0
    product = self.class.new(1)
    square = self
    while exponent > 0
      product = yield product, square if exponent.odd?
      exponent >>= 1
      square = yield square, square if exponent > 0
    end
    product
  end

  def round(mode : RoundingMode) : self
    self
  end

  def ceil : self
    self
  end

  def floor : self
    self
  end

  def trunc : self
    self
  end

  def round_even : self
    self
  end

  def round_away : self
    self
  end

  def integer? : Bool
    true
  end

  # The smallest power of two that is not less than this.
  def next_power_of_two : self
    one = self.class.new(1)
    self <= 1 ? one : (one << (self - 1).bit_length - 1) * 2
  end

  def gcd(other : self) : self
    larger, smaller = abs, other.abs
    until smaller == 0
      larger, smaller = smaller, larger % smaller
    end
    larger
  end

  def lcm(other : Int)
    divisor = gcd(other)
    divisor == 0 ? divisor : (self // divisor * other).abs
  end

  def divisible_by?(num) : Bool
    remainder(num) == 0
  end

  def even? : Bool
    self & 1 == 0
  end

  def odd? : Bool
    self & 1 != 0
  end

  def succ : self
    self + 1
  end

  def pred : self
    self - 1
  end

  def times(& : self ->) : Nil
    index = self ^ self
    while index < self
      yield index
      index &+= 1
    end
  end

  def times
    IntCounter.new(self ^ self, self > 0 ? self - 1 : self ^ self, 1, self > 0)
  end

  def upto(to, & : self ->) : Nil
    return unless self <= to
    value = self
    while true
      yield value
      break unless value < to
      value += 1
    end
  end

  def upto(to)
    IntCounter.new(self, to, 1, self <= to)
  end

  def downto(to, & : self ->) : Nil
    return unless self >= to
    value = self
    while true
      yield value
      break unless value > to
      value -= 1
    end
  end

  def downto(to)
    IntCounter.new(self, to, -1, self >= to)
  end

  # Counts up or down to *to*.
  def to(to, & : self ->) : Nil
    value = self
    while true
      yield value
      break if value == to
      value += self < to ? 1 : -1
    end
  end

  # :ditto:
  def to(to)
    self <= to ? upto(to) : downto(to)
  end

  # The digits in *base*, least significant first.
  def digits(base = 10) : Array(Int32)
    raise ArgumentError.new("Invalid base #{base}") if base < 2
    raise ArgumentError.new("Can't request digits of negative number") if self < 0
    digits = [(self % base).to_i]
    rest = self
    until (rest //= base) == 0
      digits << (rest % base).to_i
    end
    digits
  end

  @[NativeCode("\"\" + $0")]
  def to_s : String
  end

  def to_s(io : IO) : Nil
    io << to_s
  end

  # The digits in *base*, padded with zeros to *precision* of them.
  def to_s(base : Int = 10, *, precision : Int = 1, upcase : Bool = false) : String
    raise ArgumentError.new("Invalid base #{base}") unless 2 <= base <= 36 || base == 62
    raise ArgumentError.new("upcase must be false for base 62") if upcase && base == 62
    raise ArgumentError.new("Precision must be non-negative") if precision < 0
    text_in_base(base.to_i, precision.to_i, upcase)
  end

  # :ditto:
  def to_s(io : IO, base : Int = 10, *, precision : Int = 1, upcase : Bool = false) : Nil
    io << to_s(base, precision: precision, upcase: upcase)
  end

  def inspect : String
    to_s
  end

  def inspect(io : IO) : Nil
    to_s(io)
  end

  @[Native("numbers.integerText")]
  private def text_in_base(base : Int32, precision : Int32, upcase : Bool) : String
  end
end

module Zoisite
  @[Native("numbers.multiplyModulo")]
  def self.multiply_modulo(x : Int, y : Int, modulus : T) : T forall T
  end
end
