# :nodoc:
#
# What `Math` is built on: its functions for `Float64` alone.
module Math::Doubles
  # *result* in the precision that these arguments call for.
  def self.like(arguments : Float32 | {Float32, Float32} | {Float32, Float32, Float32}, result : Float64) : Float32
    result.to_f32!
  end

  @[NativeCode("$1")]
  def self.like(arguments, result : Float64) : Float64
  end

  @[NativeCode("Math.sin($0)")]
  def self.sin(value : Float64) : Float64
  end

  @[NativeCode("Math.cos($0)")]
  def self.cos(value : Float64) : Float64
  end

  @[NativeCode("Math.tan($0)")]
  def self.tan(value : Float64) : Float64
  end

  @[NativeCode("Math.asin($0)")]
  def self.asin(value : Float64) : Float64
  end

  @[NativeCode("Math.acos($0)")]
  def self.acos(value : Float64) : Float64
  end

  @[NativeCode("Math.atan($0)")]
  def self.atan(value : Float64) : Float64
  end

  @[NativeCode("Math.sinh($0)")]
  def self.sinh(value : Float64) : Float64
  end

  @[NativeCode("Math.cosh($0)")]
  def self.cosh(value : Float64) : Float64
  end

  @[NativeCode("Math.tanh($0)")]
  def self.tanh(value : Float64) : Float64
  end

  @[NativeCode("Math.asinh($0)")]
  def self.asinh(value : Float64) : Float64
  end

  @[NativeCode("Math.acosh($0)")]
  def self.acosh(value : Float64) : Float64
  end

  @[NativeCode("Math.atanh($0)")]
  def self.atanh(value : Float64) : Float64
  end

  @[NativeCode("Math.exp($0)")]
  def self.exp(value : Float64) : Float64
  end

  @[NativeCode("Math.expm1($0)")]
  def self.expm1(value : Float64) : Float64
  end

  @[NativeCode("Math.log($0)")]
  def self.log(value : Float64) : Float64
  end

  @[NativeCode("Math.log1p($0)")]
  def self.log1p(value : Float64) : Float64
  end

  @[NativeCode("Math.log2($0)")]
  def self.log2(value : Float64) : Float64
  end

  @[NativeCode("Math.log10($0)")]
  def self.log10(value : Float64) : Float64
  end

  @[NativeCode("Math.sqrt($0)")]
  def self.sqrt(value : Float64) : Float64
  end

  @[NativeCode("Math.cbrt($0)")]
  def self.cbrt(value : Float64) : Float64
  end

  @[NativeCode("Math.atan2($0, $1)")]
  def self.atan2(first : Float64, second : Float64) : Float64
  end

  @[NativeCode("Math.hypot($0, $1)")]
  def self.hypot(first : Float64, second : Float64) : Float64
  end

  @[Native("numbers.erf")]
  def self.erf(value : Float64) : Float64
  end

  @[Native("numbers.erfc")]
  def self.erfc(value : Float64) : Float64
  end

  @[Native("numbers.gamma")]
  def self.gamma(value : Float64) : Float64
  end

  @[Native("numbers.logGamma")]
  def self.lgamma(value : Float64) : Float64
  end

  @[Native("numbers.besselJ")]
  def self.besselj(order : Int32, value : Float64) : Float64
  end

  @[Native("numbers.besselY")]
  def self.bessely(order : Int32, value : Float64) : Float64
  end

  @[Native("numbers.fusedMultiplyAdd")]
  def self.fma(a : Float64, b : Float64, c : Float64) : Float64
  end

  @[Native("numbers.binaryExponent")]
  def self.binary_exponent(value : Float64) : Int32
  end

  @[Native("numbers.scaleByPowerOfTwo")]
  def self.scale(value : Float64, power : Float64) : Float64
  end
end
