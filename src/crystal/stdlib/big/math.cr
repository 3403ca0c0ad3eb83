# `Math` and `Random` for the big types.
module Math
  def sqrt(value : BigInt | BigRational | BigFloat) : BigFloat
    raise ArgumentError.new("Square root not defined for negative values") if value.negative?
    value.to_big_f.square_root
  end

  # Newton's method, from a guess that is too high.
  def isqrt(value : BigInt) : BigInt
    raise ArgumentError.new("Square root not defined for negative values") if value.negative?
    return value if value.zero?
    half = value.bit_length // 4
    root = half < 16 ? 1.to_big_i << (value.bit_length + 1) // 2 : (isqrt(value >> 2 * half) + 1) << half
    while (lower = (root + value // root) >> 1) < root
      root = lower
    end
    root
  end

  def pw2ceil(v : BigInt) : BigInt
    v.next_power_of_two
  end

  def frexp(value : BigFloat) : {BigFloat, Int64}
    {value.shifted(-value.magnitude), value.magnitude}
  end

  def ilogb(value : BigFloat) : Int64
    raise ArgumentError.new("Cannot take the exponent of zero") if value.zero?
    value.magnitude - 1
  end

  def logb(value : BigFloat) : BigFloat
    ilogb(value).to_big_f
  end

  {% for name in %w(ldexp scalbn scalbln) %}
    def {{ name.id }}(value : BigFloat, exp : Int) : BigFloat
      value.shifted(exp)
    end
  {% end %}

  def copysign(value1 : BigFloat, value2 : BigFloat) : BigFloat
    value1.negative? == value2.negative? ? value1 : -value1
  end
end

module Random
  def rand(max : BigInt) : BigInt
    raise ArgumentError.new("Invalid bound for rand: #{max}") unless max.positive?
    bits = (max - 1).bit_length
    loop do
      drawn = (0...bits).step(32).reduce(BigInt.new) { |sum, _| sum << 32 | rand(UInt32::MIN..UInt32::MAX) } >> -bits % 32
      return drawn if drawn < max
    end
  end

  def rand(range : Range(BigInt, BigInt)) : BigInt
    count = range.end - range.begin + (range.excludes_end? ? 0 : 1)
    raise ArgumentError.new("Invalid range for rand: #{range}") unless count.positive?
    range.begin + rand(count)
  end
end
