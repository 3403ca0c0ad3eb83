# Derives the comparison operators from `<=>`, which gives nil for values that have no order.
module Comparable(T)
  abstract def <=>(other : T)

  def <(other : T) : Bool
    order = self <=> other
    !order.nil? && order < 0
  end

  def <=(other : T)
    order = self <=> other
    !order.nil? && order <= 0
  end

  def >(other : T) : Bool
    order = self <=> other
    !order.nil? && order > 0
  end

  def >=(other : T)
    order = self <=> other
    !order.nil? && order >= 0
  end

  def ==(other : T)
    return true if Zoisite.identical?(self, other)
    (self <=> other) == 0
  end

  def clamp(range : Range)
    raise ArgumentError.new("Can't clamp an exclusive range") if range.exclusive? && !range.end.nil?
    clamp(range.begin, range.end)
  end

  def clamp(min, max)
    return max if !max.nil? && self > max
    return min if !min.nil? && self < min
    self
  end
end
