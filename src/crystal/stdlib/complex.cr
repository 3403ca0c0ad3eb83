# A complex number, as two floats.
struct Complex
  getter real : Float64
  getter imag : Float64

  def initialize(real : Number, imag : Number = 0)
    @real = real.to_f
    @imag = imag.to_f
  end

  def self.new(c : Complex) : Complex
    c
  end

  def self.zero : Complex
    new(0)
  end

  def self.additive_identity : Complex
    zero
  end

  def self.multiplicative_identity : Complex
    new(1)
  end

  def ==(other : Complex) : Bool
    @real == other.real && @imag == other.imag
  end

  def ==(other : Number) : Bool
    @real == other && @imag == 0
  end

  def hash(hasher)
    @imag == 0 ? @real.hash(hasher) : @imag.hash(@real.hash(hasher))
  end

  def zero? : Bool
    self == 0
  end

  def clone : Complex
    self
  end

  def to_c : Complex
    self
  end

  def to_f64 : Float64
    raise Exception.new("Complex number with non-zero imaginary part can't be converted to real number") unless @imag == 0
    @real
  end

  delegate to_f, to_f32, to_i, to_i8, to_i16, to_i32, to_i64, to_i128, to_u8, to_u16, to_u32, to_u64, to_u128, to: to_f64

  def to_s(io : IO) : Nil
    io << @real << (!@imag.nan? && @imag.sign_bit < 0 ? " - " : " + ") << @imag.abs << 'i'
  end

  def inspect(io : IO) : Nil
    io << '(' << self << ')'
  end

  def abs : Float64
    Math.hypot(@real, @imag)
  end

  def abs2 : Float64
    @real.abs2 + @imag.abs2
  end

  def phase : Float64
    Math.atan2(@imag, @real)
  end

  def polar : {Float64, Float64}
    {abs, phase}
  end

  # The number of size 1 in the same direction. Beside an infinite part, a finite one counts as zero.
  def sign : Complex
    return self if zero?
    return Complex.new(Float64::NAN, Float64::NAN) if @real.nan? || @imag.nan?
    return self / abs if @real.finite? && @imag.finite?
    Complex.new(@real.infinite? || @real * 0, @imag.infinite? || @imag * 0).sign
  end

  def conj : Complex
    Complex.new(@real, -@imag)
  end

  def inv : Complex
    conj / abs2
  end

  def round(digits : Int = 0) : Complex
    Complex.new(@real.round(digits), @imag.round(digits))
  end

  def + : Complex
    self
  end

  def - : Complex
    Complex.new(-@real, -@imag)
  end

  {% for operator in %w(+ -) %}
    def {{ operator.id }}(other : Complex) : Complex
      Complex.new(@real {{ operator.id }} other.real, @imag {{ operator.id }} other.imag)
    end

    def {{ operator.id }}(other : Number) : Complex
      Complex.new(@real {{ operator.id }} other, @imag)
    end
  {% end %}

  {% for operator in %w(* /) %}
    def {{ operator.id }}(other : Number) : Complex
      Complex.new(@real {{ operator.id }} other, @imag {{ operator.id }} other)
    end
  {% end %}

  def *(other : Complex) : Complex
    Complex.new(@real * other.real - @imag * other.imag, @real * other.imag + @imag * other.real)
  end

  # Scales the divisor by its larger part first, so that no square overflows.
  def /(other : Complex) : Complex
    return self / other.real if other.zero?
    larger = other.real.abs >= other.imag.abs ? other.real : other.imag
    direction = (other / larger).conj
    self * direction / (other * direction).real
  end
end

struct Number
  def to_c : Complex
    Complex.new(self)
  end

  def i : Complex
    Complex.new(0, self)
  end

  # The point of the unit circle at this angle.
  def cis : Complex
    Complex.new(Math.cos(self), Math.sin(self))
  end

  def ==(other : Complex) : Bool
    other == self
  end

  def +(other : Complex) : Complex
    other + self
  end

  def -(other : Complex) : Complex
    -other + self
  end

  def *(other : Complex) : Complex
    other * self
  end

  def /(other : Complex) : Complex
    other.inv * self
  end
end

module Math
  def exp(value : Complex) : Complex
    value.imag.cis * exp(value.real)
  end

  def log(value : Complex) : Complex
    Complex.new(log(value.abs), value.phase)
  end

  def log2(value : Complex) : Complex
    log(value) / LOG2
  end

  def log10(value : Complex) : Complex
    log(value) / LOG10
  end

  # The larger part comes from a sum that cannot cancel, and the other from it.
  def sqrt(value : Complex) : Complex
    return Complex.new(0, value.imag) if value.zero?
    larger = sqrt((value.abs + value.real.abs) / 2)
    smaller = value.imag.abs / (2 * larger)
    value.real >= 0 ? Complex.new(larger, copysign(smaller, value.imag)) : Complex.new(smaller, copysign(larger, value.imag))
  end
end
