# Mathematical functions. A `Float32` argument gives a `Float32`, and any other number a `Float64`.
module Math
  extend self

  PI    = 3.141592653589793
  TAU   = 6.283185307179586
  E     = 2.718281828459045
  LOG2  = 0.6931471805599453
  LOG10 = 2.302585092994046

  def sin(value)
    Doubles.like(value, Doubles.sin(value.to_f))
  end

  def cos(value)
    Doubles.like(value, Doubles.cos(value.to_f))
  end

  def tan(value)
    Doubles.like(value, Doubles.tan(value.to_f))
  end

  def asin(value)
    Doubles.like(value, Doubles.asin(value.to_f))
  end

  def acos(value)
    Doubles.like(value, Doubles.acos(value.to_f))
  end

  def atan(value)
    Doubles.like(value, Doubles.atan(value.to_f))
  end

  def sinh(value)
    Doubles.like(value, Doubles.sinh(value.to_f))
  end

  def cosh(value)
    Doubles.like(value, Doubles.cosh(value.to_f))
  end

  def tanh(value)
    Doubles.like(value, Doubles.tanh(value.to_f))
  end

  def asinh(value)
    Doubles.like(value, Doubles.asinh(value.to_f))
  end

  def acosh(value)
    Doubles.like(value, Doubles.acosh(value.to_f))
  end

  def atanh(value)
    Doubles.like(value, Doubles.atanh(value.to_f))
  end

  def exp(value)
    Doubles.like(value, Doubles.exp(value.to_f))
  end

  def expm1(value)
    Doubles.like(value, Doubles.expm1(value.to_f))
  end

  def log(value)
    Doubles.like(value, Doubles.log(value.to_f))
  end

  def log1p(value)
    Doubles.like(value, Doubles.log1p(value.to_f))
  end

  def log2(value)
    Doubles.like(value, Doubles.log2(value.to_f))
  end

  def log10(value)
    Doubles.like(value, Doubles.log10(value.to_f))
  end

  def sqrt(value)
    Doubles.like(value, Doubles.sqrt(value.to_f))
  end

  def cbrt(value)
    Doubles.like(value, Doubles.cbrt(value.to_f))
  end

  def exp2(value)
    Doubles.like(value, 2.0 ** value)
  end

  def erf(value)
    Doubles.like(value, Doubles.erf(value.to_f))
  end

  def erfc(value)
    Doubles.like(value, Doubles.erfc(value.to_f))
  end

  def gamma(value)
    Doubles.like(value, Doubles.gamma(value.to_f))
  end

  def lgamma(value)
    Doubles.like(value, Doubles.lgamma(value.to_f))
  end

  def besselj(order, value)
    Doubles.like(value, Doubles.besselj(order.to_i32, value.to_f))
  end

  def besselj0(value)
    besselj(0, value)
  end

  def besselj1(value)
    besselj(1, value)
  end

  def bessely(order, value)
    Doubles.like(value, Doubles.bessely(order.to_i32, value.to_f))
  end

  def bessely0(value)
    bessely(0, value)
  end

  def bessely1(value)
    bessely(1, value)
  end

  def log(value, base)
    log(value) / log(base)
  end

  def atan2(y, x)
    Doubles.like({y, x}, Doubles.atan2(y.to_f, x.to_f))
  end

  def hypot(value1, value2)
    Doubles.like({value1, value2}, Doubles.hypot(value1.to_f, value2.to_f))
  end

  # `value1 * value2 + value3`, rounded once.
  def fma(value1, value2, value3)
    Doubles.like({value1, value2, value3}, Doubles.fma(value1.to_f, value2.to_f, value3.to_f))
  end

  # The magnitude of *value1* with the sign of *value2*.
  def copysign(value1, value2)
    Doubles.like({value1, value2}, value1.to_f.abs * value2.to_f.sign_bit)
  end

  # The largest integer whose square is not more than *value*.
  def isqrt(value : Int::Primitive)
    raise ArgumentError.new("Input must be non-negative integer") if value < 0
    root = value.class.new!(Doubles.sqrt(value.to_f))
    return root if value < 1_i64 << 52
    root = (root + value // root) // 2
    while root > value // root
      root -= 1
    end
    root
  end

  # The power of two of the leading bit.
  def ilogb(value) : Int32
    float = value.to_f
    return Int32::MAX if float.infinite?
    float.zero? || float.nan? ? Int32::MIN : Doubles.binary_exponent(float)
  end

  # :ditto:
  def logb(value)
    float = value.to_f
    Doubles.like(value, float.zero? ? -Float64::INFINITY : (float.finite? ? ilogb(float).to_f : float.abs))
  end

  # `value * 2 ** exp`.
  def ldexp(value, exp)
    Doubles.like(value, Doubles.scale(value.to_f, exp.to_f))
  end

  # :ditto:
  def scalbn(value, exp)
    ldexp(value, exp)
  end

  # :ditto:
  def scalbln(value, exp)
    ldexp(value, exp)
  end

  # A fraction whose magnitude is from 0.5 up to 1, and the power of two that scales it to *value*.
  def frexp(value)
    float = value.to_f
    exponent = float.zero? || !float.finite? ? 0 : ilogb(float) + 1
    {ldexp(value, -exponent), exponent}
  end

  # NaN loses to any number.
  def max(value1, value2)
    value1 >= value2 || (value2.is_a?(Float::Primitive) && value2.nan?) ? value1 : value2
  end

  # NaN loses to any number.
  def min(value1, value2)
    value1 <= value2 || (value2.is_a?(Float::Primitive) && value2.nan?) ? value1 : value2
  end

  def pw2ceil(v : Int::Primitive)
    v.next_power_of_two
  end
end

require "./number/doubles"
