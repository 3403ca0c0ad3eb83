# The base of all numbers.
struct Number
  include Comparable(Number)
  include Steppable

  alias Primitive = Int::Primitive | Float::Primitive

  # Which way `round` goes.
  enum RoundingMode
    TIES_EVEN
    TIES_AWAY
    TO_ZERO
    TO_POSITIVE
    TO_NEGATIVE
  end

  def self.zero : self
    new(0)
  end

  def self.additive_identity : self
    zero
  end

  def self.multiplicative_identity : self
    new(1)
  end

  def + : self
    self
  end

  # Floored division, with the type of `self`.
  def //(other)
    self.class.new((self / other).floor)
  end

  # Counts by one towards *limit*, up or down.
  def step(*, to limit = nil, exclusive : Bool = false, &) : Nil
    step(to: limit, by: direction_to(limit), exclusive: exclusive) { |value| yield value }
  end

  # :ditto:
  def step(*, to limit = nil, exclusive : Bool = false)
    step(to: limit, by: direction_to(limit), exclusive: exclusive)
  end

  private def direction_to(limit) : Int32
    limit && limit < self ? -1 : 1
  end

  def abs : self
    self < 0 ? -self : self
  end

  def abs2
    self * self
  end

  # -1, 0 or 1.
  def sign : Int32
    self < 0 ? -1 : (self == 0 ? 0 : 1)
  end

  # The floored quotient and the modulus.
  def divmod(number)
    {self // number, self % number}
  end

  # `nil` if either side is NaN.
  def <=>(other) : Int32?
    return nil if (self.is_a?(Float) && self.nan?) || (other.is_a?(Float) && other.nan?)
    self > other ? 1 : (self < other ? -1 : 0)
  end

  # Rounds to *digits* significant digits in *base*.
  def significant(digits, base = 10)
    raise ArgumentError.new("digits should be non-negative") if digits < 0
    return self if zero? || !to_f.finite?
    magnitude = to_f.abs
    leading = base == 10 ? Math.log10(magnitude) : Math.log2(magnitude) / Math.log2(base)
    self.class.new(to_f.round(digits - 1 - leading.floor.to_i, base))
  end

  # Rounds to *digits* places after the point in *base*, or before it if *digits* is negative.
  def round(digits : Number, base = 10, *, mode : RoundingMode = :ties_even)
    scale = base.to_f ** digits.abs
    if digits < 0
      steps = (self / scale).round(mode)
      return self.class.new(steps.zero? ? steps : steps * scale)
    end
    scaled = self * scale
    return self if self.is_a?(Int) || !scaled.to_f.finite?
    self.class.new(scaled.round(mode) / scale)
  end

  def round(mode : RoundingMode = :ties_even) : self
    case mode
    in .ties_even?   then round_even
    in .ties_away?   then round_away
    in .to_zero?     then trunc
    in .to_positive? then ceil
    in .to_negative? then floor
    end
  end

  # Whether this is finite and has no fraction.
  def integer? : Bool
    self % 1 == 0
  end

  def zero? : Bool
    self == 0
  end

  def positive? : Bool
    self > 0
  end

  def negative? : Bool
    self < 0
  end

  def clone : self
    self
  end
end
