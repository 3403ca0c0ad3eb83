# Rounding for the big types that have fractions, through their exact ratios.
module Zoisite::BigFraction
  {% for name, mode in {floor: :to_negative, ceil: :to_positive, trunc: :to_zero, round_even: :ties_even, round_away: :ties_away} %}
    def {{ name }} : self
      self.class.new(to_big_r.to_big_i({{ mode }}))
    end
  {% end %}

  def integer? : Bool
    to_big_r.denominator == 1
  end

  def round(digits : Number, base : Number = 10, *, mode : Number::RoundingMode = :ties_even) : self
    unit = base.to_big_r ** digits.to_i
    self.class.new((to_big_r * unit).to_big_i(mode) / unit)
  end

  def format(io : IO, separator = '.', delimiter = ',', decimal_places : Int? = nil, *, group : Int = 3,
             only_significant : Bool = false) : Nil
    decimal = decimal_places ? to_big_r.round(decimal_places).to_big_d : to_big_d
    whole, rest = decimal.value.abs.divmod(10.to_big_i ** decimal.scale)
    fraction = rest.to_s(precision: decimal.scale).rstrip('0').ljust(only_significant ? 1 : decimal_places || 1, '0')
    io << '-' if negative?
    whole.format(io, separator, delimiter, group: group)
    io << separator << fraction if decimal_places.nil? || decimal_places > 0
  end
end
