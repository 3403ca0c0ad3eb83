# An exact ratio of integers, in lowest terms and with a positive denominator.
struct BigRational < Number
  include Zoisite::BigNumber
  include Zoisite::BigFraction

  getter numerator : BigInt
  getter denominator : BigInt

  def initialize(numerator : Int, denominator : Int)
    raise DivisionByZeroError.new if denominator == 0
    common = numerator.to_big_i.gcd(denominator) * denominator.sign
    @numerator = numerator.to_big_i.tdiv(common)
    @denominator = denominator.to_big_i.tdiv(common)
  end

  def self.new(num : Number) : BigRational
    num.to_big_r
  end

  def <=>(other : BigRational) : Int32
    @numerator * other.denominator <=> other.numerator * @denominator
  end

  def +(other : BigRational | Int) : BigRational
    ratio = other.to_big_r
    BigRational.new(@numerator * ratio.denominator + ratio.numerator * @denominator, @denominator * ratio.denominator)
  end

  def -(other : BigRational | Int) : BigRational
    self + -other.to_big_r
  end

  def *(other : BigRational | Int) : BigRational
    ratio = other.to_big_r
    BigRational.new(@numerator * ratio.numerator, @denominator * ratio.denominator)
  end

  def /(other : Number) : BigRational
    self * other.to_big_r.inv
  end

  def %(other : BigRational | Int) : BigRational
    self - self // other * other
  end

  def tdiv(other : BigRational | Int) : BigRational
    (self / other).trunc
  end

  def remainder(other : BigRational | Int) : BigRational
    self - tdiv(other) * other
  end

  def **(other : Int) : BigRational
    other < 0 ? inv ** -other.to_big_i : BigRational.new(@numerator ** other, @denominator ** other)
  end

  def <<(other : Int) : BigRational
    other < 0 ? BigRational.new(@numerator, @denominator >> other) : BigRational.new(@numerator << other, @denominator)
  end

  def >>(other : Int) : BigRational
    self << -other.to_big_i
  end

  def - : BigRational
    BigRational.new(-@numerator, @denominator)
  end

  def inv : BigRational
    BigRational.new(@denominator, @numerator)
  end

  def sign : Int32
    @numerator.sign
  end

  def to_f64 : Float64
    to_big_f.to_f64
  end

  def to_big_i : BigInt
    @numerator.tdiv(@denominator)
  end

  # :nodoc:
  def to_big_i(mode : RoundingMode) : BigInt
    below, rest = @numerator.divmod(@denominator)
    return below if rest.zero?
    past_half = rest * 2 <=> @denominator
    up = case mode
         in .to_negative? then false
         in .to_positive? then true
         in .to_zero?     then negative?
         in .ties_away?   then past_half == 0 ? positive? : past_half > 0
         in .ties_even?   then past_half == 0 ? below.odd? : past_half > 0
         end
    up ? below + 1 : below
  end

  def to_big_r : BigRational
    self
  end

  def to_big_f : BigFloat
    BigFloat.quotient(@numerator, @denominator, 0)
  end

  def to_big_d : BigDecimal
    @numerator.to_big_d / @denominator
  end

  def to_s(base : Int = 10) : String
    integer? ? @numerator.to_s(base) : "#{@numerator.to_s(base)}/#{@denominator.to_s(base)}"
  end

  def to_s(io : IO, base : Int = 10) : Nil
    io << to_s(base)
  end

  def format(io : IO, separator = '.', delimiter = ',', decimal_places : Int? = nil, *, group : Int = 3,
             only_significant : Bool = false) : Nil
    @numerator.format(io, separator, delimiter, decimal_places, group: group, only_significant: only_significant)
    return if integer?
    @denominator.format(io << '/', separator, delimiter, decimal_places, group: group, only_significant: only_significant)
  end
end
