# Conversions to the big types, and operators with a big right operand.
struct Number
  def <=>(other : BigInt | BigFloat | BigRational | BigDecimal)
    (other <=> self).try { |order| -order }
  end

  {% for operator in %w(+ - * /) %}
    def {{ operator.id }}(other : BigFloat) : BigFloat
      to_big_f {{ operator.id }} other
    end
  {% end %}

  def /(other : BigInt) : BigFloat
    to_big_f / other
  end

  def /(other : BigRational) : BigRational
    to_big_r / other
  end

  def /(other : BigDecimal) : BigDecimal
    to_big_d / other
  end
end

struct Int
  def to_big_i : BigInt
    BigInt.new(Zoisite::BigDigits.of(self))
  end

  def to_big_r : BigRational
    BigRational.new(self, 1)
  end

  def to_big_f : BigFloat
    BigFloat.new(mantissa: to_big_i, exponent: 0)
  end

  def to_big_d : BigDecimal
    BigDecimal.new(self)
  end

  def <=>(other : BigInt) : Int32
    to_big_i <=> other
  end

  {% for operator in %w(+ - * &+ &- &* % gcd lcm) %}
    def {{ operator.id }}(other : BigInt) : BigInt
      to_big_i.{{ operator.id }}(other)
    end
  {% end %}

  def //(other : BigInt) : self
    self.class.new(to_big_i // other)
  end

  {% for operator in %w(+ - *) %}
    def {{ operator.id }}(other : BigRational) : BigRational
      to_big_r {{ operator.id }} other
    end

    def {{ operator.id }}(other : BigDecimal) : BigDecimal
      to_big_d {{ operator.id }} other
    end
  {% end %}
end

struct Float
  def to_big_i : BigInt
    Zoisite::BigNumber.check_finite(self)
    BigInt.new(Zoisite::BigDigits.of(trunc))
  end

  def to_big_r : BigRational
    to_big_f.to_big_r
  end

  def to_big_f : BigFloat
    Zoisite::BigNumber.check_finite(self)
    fraction, exponent = Math.frexp(to_f64)
    BigFloat.new(mantissa: Math.ldexp(fraction, 53).to_big_i, exponent: exponent - 53)
  end

  def to_big_d : BigDecimal
    Zoisite::BigNumber.check_finite(self)
    BigDecimal.new(to_s)
  end

  def fdiv(other : BigInt | BigFloat | BigDecimal | BigRational) : self
    self.class.new(self / other)
  end
end

class String
  def to_big_i(base : Int32 = 10) : BigInt
    BigInt.new(self, base)
  end

  def to_big_f : BigFloat
    BigFloat.new(self)
  end

  def to_big_d : BigDecimal
    BigDecimal.new(self)
  end
end
