# A binary float of chosen precision: a mantissa times a power of two.
#
# Crystal's are GMP's, so results are cut as there: towards zero, to whole 64-bit words, keeping two more than the precision asks for.
struct BigFloat < Float
  include Zoisite::BigNumber
  include Zoisite::BigFraction

  private WORD = 64

  @@default_precision = 64

  protected getter mantissa : BigInt
  protected getter exponent : Int64
  @precision : Int32

  def self.default_precision : UInt64
    @@default_precision.to_u64
  end

  def self.default_precision=(prec : Int) : Nil
    @@default_precision = whole_words(prec)
  end

  protected def self.whole_words(bits : Int) : Int32
    {(bits.to_i + WORD - 1) // WORD, 1}.max * WORD
  end

  # :nodoc:
  def initialize(*, mantissa : BigInt, exponent : Int, precision : Int = @@default_precision)
    @precision = BigFloat.whole_words(precision)
    top = exponent.to_i64 + mantissa.abs.bit_length
    excess = {top + -top % WORD - @precision - 2 * WORD - exponent, 0_i64}.max
    @mantissa = (mantissa.abs >> excess) * mantissa.sign
    @exponent = mantissa.zero? ? 0_i64 : excess + exponent
  end

  def self.new : BigFloat
    new(0)
  end

  def self.new(str : String) : BigFloat
    digits, power = Zoisite::BigNumber.read_decimal(str.strip) { raise ArgumentError.new("Invalid BigFloat: #{str.inspect}") }
    scaled_by_ten(digits, 0, power, @@default_precision)
  end

  def self.new(num : Number) : BigFloat
    num.to_big_f
  end

  def self.new(num : Float, precision : Int) : BigFloat
    exact = num.to_big_f
    new(mantissa: exact.mantissa, exponent: exact.exponent, precision: precision)
  end

  # :nodoc:
  def self.quotient(dividend : BigInt, divisor : BigInt, exponent : Int, precision : Int32 = @@default_precision) : BigFloat
    extra = precision + 2 * WORD + divisor.bit_length
    new(mantissa: (dividend << extra).tdiv(divisor), exponent: exponent.to_i64 - extra, precision: precision)
  end

  protected def self.scaled_by_ten(mantissa : BigInt, exponent : Int, power : Int64, precision : Int32) : BigFloat
    scale = new(10).raised(power.abs.to_big_i, precision + WORD)
    return quotient(mantissa, scale.mantissa, exponent.to_i64 - scale.exponent, precision) if power < 0
    new(mantissa: mantissa * scale.mantissa, exponent: scale.exponent + exponent, precision: precision)
  end

  def <=>(other : BigFloat | Int) : Int32
    theirs = other.is_a?(BigFloat) ? other : BigFloat.new(mantissa: other.to_big_i, exponent: 0, precision: other.bit_length)
    return sign <=> theirs.sign unless sign == theirs.sign
    return (magnitude <=> theirs.magnitude) * sign unless magnitude == theirs.magnitude
    lowest = {@exponent, theirs.exponent}.min
    mantissa_at(lowest) <=> theirs.mantissa_at(lowest)
  end

  def +(other : Number) : BigFloat
    addend = other.to_big_f
    return zero? ? addend : self if zero? || addend.zero?
    # Bits far below the larger term cannot show in the sum.
    visible = {magnitude, addend.magnitude}.max - {@precision, @@default_precision}.max - 4 * WORD
    lowest = { {@exponent, addend.exponent}.min, visible }.max
    BigFloat.new(mantissa: mantissa_at(lowest) + addend.mantissa_at(lowest), exponent: lowest)
  end

  def -(other : Number) : BigFloat
    self + -other.to_big_f
  end

  def *(other : Number) : BigFloat
    times(other.to_big_f, @@default_precision)
  end

  def /(other : BigDecimal) : BigDecimal
    to_big_d / other
  end

  def /(other : BigRational) : BigRational
    to_big_r / other
  end

  def /(other : Number) : BigFloat
    divisor = other.to_big_f
    BigFloat.quotient(@mantissa, divisor.mantissa, @exponent - divisor.exponent)
  end

  def fdiv(other : Number) : BigFloat
    self / other.to_big_f
  end

  def %(other : Number) : BigFloat
    self - self // other * other
  end

  def **(other : Int) : BigFloat
    raise ArgumentError.new("Cannot raise 0 to a negative power") if zero? && other < 0
    power = raised(other.to_big_i.abs, @@default_precision)
    other < 0 ? 1 / power : power
  end

  def - : BigFloat
    BigFloat.new(mantissa: -@mantissa, exponent: @exponent, precision: @precision)
  end

  def sign : Int32
    @mantissa.sign
  end

  def nan? : Bool
    false
  end

  def infinite? : Int32?
    nil
  end

  def finite? : Bool
    true
  end

  # Cuts towards zero.
  def to_f64 : Float64
    lowest = magnitude - 53
    Math.ldexp(mantissa_at(lowest).to_f64, lowest.clamp(-2000, 2000).to_i)
  end

  def to_big_i : BigInt
    mantissa_at(0)
  end

  def to_big_r : BigRational
    @mantissa.to_big_r << @exponent
  end

  def to_big_f : BigFloat
    self
  end

  def to_s : String
    significant = (@precision * Math.log10(2)).to_i + 2
    power = significant.to_i64 + 2 - (magnitude * Math.log10(2)).floor.to_i64
    long = BigFloat.scaled_by_ten(@mantissa.abs, @exponent, power, @precision).to_big_i
    dropped = long.to_s.size - significant
    return "0.0" if dropped <= 0
    digits = BigRational.new(long, 10.to_big_i ** dropped).to_big_i(:ties_away).to_s
    Zoisite::BigNumber.decimal_text(negative?, digits, digits.size.to_i64 + dropped - power)
  end

  # :nodoc:
  # The exponent of the least power of two above the absolute value.
  def magnitude : Int64
    @exponent + @mantissa.abs.bit_length
  end

  # :nodoc:
  def shifted(bits : Int) : BigFloat
    BigFloat.new(mantissa: @mantissa, exponent: @exponent + bits, precision: @precision)
  end

  # :nodoc:
  def square_root : BigFloat
    half = magnitude // 2 - @@default_precision - 2 * WORD
    BigFloat.new(mantissa: Math.isqrt(mantissa_at(half * 2)), exponent: half)
  end

  protected def mantissa_at(exponent : Int) : BigInt
    (@mantissa.abs << (@exponent - exponent)) * sign
  end

  protected def times(factor : BigFloat, precision : Int32) : BigFloat
    BigFloat.new(mantissa: @mantissa * factor.mantissa, exponent: @exponent + factor.exponent, precision: precision)
  end

  protected def raised(power : BigInt, precision : Int32) : BigFloat
    power.to_s(2).chars.reduce(BigFloat.new(1)) do |result, bit|
      square = result.times(result, precision)
      bit == '1' ? square.times(self, precision) : square
    end
  end
end
