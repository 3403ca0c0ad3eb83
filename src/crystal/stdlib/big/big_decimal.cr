class InvalidBigDecimalException < Exception
  def initialize(big_decimal_str : String, reason : String)
    super("Invalid BigDecimal: #{big_decimal_str} (#{reason})")
  end
end

# An exact decimal: `value` with the point moved left by `scale` places.
struct BigDecimal < Number
  include Zoisite::BigNumber
  include Zoisite::BigFraction

  DEFAULT_PRECISION          = 100_u64
  DEFAULT_MAX_DIV_ITERATIONS = DEFAULT_PRECISION

  getter value : BigInt
  getter scale : UInt64

  def initialize(num : Int = 0, scale : Int = 0)
    @value = num.to_big_i
    @scale = scale.to_u64
  end

  def self.new(*, value : BigInt, scale : Int) : BigDecimal
    new(value, scale)
  end

  def self.new(num : Float | BigRational | BigDecimal) : BigDecimal
    num.to_big_d
  end

  def self.new(str : String) : BigDecimal
    digits, power = Zoisite::BigNumber.read_decimal(str) { |reason| raise InvalidBigDecimalException.new(str, reason) }
    power > 0 ? new(digits * 10.to_big_i ** power) : new(digits, -power)
  end

  def <=>(other : BigDecimal | Int) : Int32
    (self - other).sign
  end

  {% for operator in %w(+ - %) %}
    def {{ operator.id }}(other : Number) : BigDecimal
      operand = other.to_big_d
      common = {@scale, operand.scale}.max
      BigDecimal.new(value_at(common) {{ operator.id }} operand.value_at(common), common)
    end
  {% end %}

  def *(other : Number) : BigDecimal
    factor = other.to_big_d
    BigDecimal.new(@value * factor.value, @scale + factor.scale)
  end

  def /(other : BigRational) : BigRational
    to_big_r / other
  end

  def /(other : Number) : BigDecimal
    div(other.to_big_d)
  end

  # The exact quotient if its digits end, and otherwise the quotient rounded down at *precision* more places.
  def div(other : BigDecimal, precision : Int = DEFAULT_PRECISION) : BigDecimal
    ratio = to_big_r / other.to_big_r
    least = @scale > other.scale ? @scale - other.scale : 0_u64
    odd_part, twos = ratio.denominator.factor_by(2)
    rest, fives = odd_part.factor_by(5)
    places = rest == 1 ? {twos, fives, least}.max : least + precision
    BigDecimal.new(ratio.numerator * 10.to_big_i ** places // ratio.denominator, places)
  end

  def div(other : BigDecimal, *, max_div_iterations : Int) : BigDecimal
    div(other, max_div_iterations)
  end

  def **(other : Int) : BigDecimal
    other < 0 ? (to_big_r ** other).to_big_d : BigDecimal.new(@value ** other, @scale * other)
  end

  def - : BigDecimal
    BigDecimal.new(-@value, @scale)
  end

  def sign : Int32
    @value.sign
  end

  def scale_to(new_scale : BigDecimal) : BigDecimal
    BigDecimal.new(value_at(new_scale.scale), new_scale.scale)
  end

  def normalize_quotient(other : BigDecimal, quotient : BigInt) : BigInt
    negative? == other.negative? ? quotient : -quotient.abs
  end

  def to_f64 : Float64
    to_s.to_f64? || to_big_f.to_f64
  end

  # These drop the sign instead of wrapping.
  {% for name in %w(u u8 u16 u32 u64) %}
    def to_{{ name.id }}!
      to_big_i.abs.to_{{ name.id }}!
    end
  {% end %}

  def to_big_i : BigInt
    value_at(0)
  end

  def to_big_r : BigRational
    BigRational.new(@value, 10.to_big_i ** @scale)
  end

  def to_big_f : BigFloat
    BigFloat.new(to_s)
  end

  def to_big_d : BigDecimal
    self
  end

  def to_s : String
    digits = @value.abs.to_s
    Zoisite::BigNumber.decimal_text(negative?, digits, digits.size.to_i64 - @scale)
  end

  protected def value_at(scale : UInt64) : BigInt
    return @value if scale == @scale
    scale < @scale ? @value.tdiv(10.to_big_i ** (@scale - scale)) : @value * 10.to_big_i ** (scale - @scale)
  end
end
