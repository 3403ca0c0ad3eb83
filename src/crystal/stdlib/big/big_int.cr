# An integer of any size.
struct BigInt < Int
  include Zoisite::BigNumber

  private alias Digits = Zoisite::BigDigits

  @digits : Digits

  # :nodoc:
  def initialize(@digits : Digits)
  end

  def self.new : BigInt
    new(0)
  end

  def self.new(str : String, base : Int32 = 10) : BigInt
    new(Digits.parse(str, base))
  end

  def self.new(num : Number) : BigInt
    num.to_big_i
  end

  # :nodoc:
  def digits_value : Digits
    @digits
  end

  def <=>(other : Int) : Int32
    theirs = other.to_big_i.digits_value
    @digits < theirs ? -1 : (@digits == theirs ? 0 : 1)
  end

  def ==(other : Int) : Bool
    @digits == other.to_big_i.digits_value
  end

  {% for operator in %w(+ - * & | ^ << gcd) %}
    def {{ operator.id }}(other : Int) : BigInt
      BigInt.new(@digits.{{ operator.id }}(other.to_big_i.digits_value))
    end
  {% end %}

  {% for operator in %w(+ - *) %}
    def &{{ operator.id }}(other : Int) : BigInt
      self {{ operator.id }} other
    end

    def {{ operator.id }}(other : Float::Primitive) : BigFloat
      to_big_f {{ operator.id }} other
    end
  {% end %}

  def /(other : Int | Float::Primitive) : BigFloat
    to_big_f / other
  end

  def //(other : Int) : BigInt
    negative? == (other < 0) || zero? ? tdiv(other) : (self + other.sign).tdiv(other) - 1
  end

  def %(other : Int) : BigInt
    rest = remainder(other)
    rest.zero? || rest.negative? == (other < 0) ? rest : rest + other
  end

  def tdiv(other : Int) : BigInt
    BigInt.new(@digits.tdiv(divisor(other)))
  end

  def remainder(other : Int) : BigInt
    BigInt.new(@digits.remainder(divisor(other)))
  end

  def divmod(number : Int) : {BigInt, BigInt}
    quotient = self // number
    {quotient, self - quotient * number}
  end

  {% for name, checked in {floored_div: "//", floored_mod: "%", floored_divmod: "divmod", truncated_div: "tdiv",
                           truncated_mod: "remainder", truncated_divmod: "tdivmod", shr: ">>", shl: "<<"} %}
    def unsafe_{{ name }}(other : Int)
      self.{{ checked.id }}(other)
    end
  {% end %}

  def divisible_by?(number : Int) : Bool
    number == 0 ? zero? : remainder(number).zero?
  end

  def **(other : Int) : BigInt
    raise ArgumentError.new("Negative exponent isn't supported") if other < 0
    BigInt.new(@digits ** other.to_big_i.digits_value)
  end

  def >>(other : Int) : BigInt
    self << -other.to_big_i
  end

  def - : BigInt
    BigInt.new(-@digits)
  end

  def ~ : BigInt
    -self - 1
  end

  def sign : Int32
    @digits.negative? ? -1 : (@digits.zero? ? 0 : 1)
  end

  def round(digits : Number, base = 10, *, mode : RoundingMode = :ties_even) : BigInt
    to_big_r.round(digits, base, mode: mode).to_big_i
  end

  def lcm(other : Int) : BigInt
    zero? ? self : (self // gcd(other) * other).abs
  end

  def factorial : BigInt
    raise ArgumentError.new("Factorial not defined for negative values") if negative?
    raise ArgumentError.new("Factorial not supported for numbers bigger than #{Int32::MAX}") if self > Int32::MAX
    zero? ? BigInt.new(1) : product_between(1, to_i)
  end

  # :nodoc:
  # What is left when *number* has been divided out as often as it goes, and how often that is.
  def factor_by(number : Int) : {BigInt, UInt64}
    return {self, 0_u64} if zero? || number.abs < 2 || !divisible_by?(number)
    rest, pairs = factor_by(number.to_big_i * number)
    rest.divisible_by?(number) ? {rest // number, pairs * 2 + 1} : {rest, pairs * 2}
  end

  def bit(bit : Int) : Int32
    bit < 0 ? 0 : (self >> bit & 1).to_i
  end

  def bit_length : Int32
    @digits.bit_length
  end

  # A negative number has endless ones.
  def popcount : UInt64
    negative? ? UInt64::MAX : @digits.text(2).count('1').to_u64
  end

  def trailing_zeros_count : UInt64
    zero? ? UInt64::MAX : (~self & (self - 1)).bit_length.to_u64
  end

  def digits(base = 10) : Array(Int32)
    return super if negative? || !(2 <= base <= 36)
    @digits.text(base.to_i).chars.reverse!.map(&.to_i(36))
  end

  def to_s : String
    @digits.text(10)
  end

  # Cuts towards zero, where JavaScript would round.
  def to_f64 : Float64
    nearest = @digits.to_f64
    return nearest if nearest.abs < 9e15 || !nearest.finite? || nearest.abs.to_big_i <= abs
    negative? ? nearest.next_float : nearest.prev_float
  end

  def to_big_i : BigInt
    self
  end

  private def text_in_base(base : Int32, precision : Int32, upcase : Bool) : String
    text = (zero? ? "" : abs.digits_value.text(base)).rjust(precision, '0')
    "#{'-' if negative?}#{upcase ? text.upcase : text}"
  end

  private def divisor(number : Int) : Digits
    digits = number.to_big_i.digits_value
    raise DivisionByZeroError.new if digits.zero?
    digits
  end

  # Halves the range so that the factors stay alike in size.
  private def product_between(first : Int32, last : Int32) : BigInt
    return BigInt.new(first) if first == last
    middle = first + (last - first) // 2
    product_between(first, middle) * product_between(middle + 1, last)
  end
end
