# Counting in steps, for types with `+` and `<=>`. A step's `sign` gives the direction.
module Steppable
  def step(*, to limit = nil, by step, exclusive : Bool = false, &) : Nil
    direction = Zoisite::Stepping.direction(self, limit, step)
    current = self + (step - step)
    return unless Zoisite::Stepping.starts?(current, limit, direction, exclusive)
    while true
      yield current
      break unless Zoisite::Stepping.continues?(current, limit, step, direction, exclusive)
      current += step
    end
  end

  def step(*, to limit = nil, by step, exclusive : Bool = false)
    start = self + (step - step)
    Iterator::SteppingIterator(typeof(start), typeof(limit), typeof(step)).new(start, limit, step, exclusive)
  end
end

module Zoisite::Stepping
  # Adds without a check. A sum that no Int32 holds still compares correctly, and must be used for nothing else.
  @[NativeCode("$0 + $1")]
  def self.add(left : Int32, right : Int32) : Int32
  end

  def self.direction(start, limit, step) : Int32
    direction = step.sign.to_i32
    Zoisite.fail("ArgumentError", "Zero step size") if direction == 0 && start != limit
    direction
  end

  def self.starts?(start, limit, direction : Int32, exclusive : Bool) : Bool
    return true if limit.nil?
    order = limit <=> start
    !order.nil? && (order == 0 ? !exclusive : order.sign == direction)
  end

  def self.continues?(current : Int32, limit : Int32, step : Int32, direction : Int32, exclusive : Bool) : Bool
    following = add(current, step)
    following == limit ? !exclusive && direction != 0 : direction > 0 ? following < limit : following > limit
  end

  # Compares the remaining distance with the step, since a value past the limit may not fit the type.
  def self.continues?(current, limit, step, direction : Int32, exclusive : Bool) : Bool
    return true if limit.nil?
    return false if direction == 0
    if current.is_a?(Int::Primitive) && limit.is_a?(Int::Primitive) && step.is_a?(Int::Primitive)
      starts?(widen(current) + widen(step), limit, direction, exclusive)
    else
      starts?(current, limit - step, direction, exclusive)
    end
  end

  # The last value that stepping from *first* reaches.
  def self.last_integer(first : Int, limit : Int, step : Int, exclusive : Bool)
    distance = roomy(limit) - first - (exclusive ? step.sign : 0)
    first.class.new(distance // step * step + first)
  end

  # The sum of an arithmetic progression.
  def self.sum(first : Int, last : Int, step : Int)
    ((roomy(last) - first) // step + 1) * (roomy(last) + first) // 2
  end

  private def self.roomy(value : Int)
    value.is_a?(Int::Primitive) ? value.to_i128 : value
  end

  private def self.widen(value : Int8 | Int16 | Int32 | UInt8 | UInt16 | UInt32) : Int64
    value.to_i64
  end

  private def self.widen(value : Int) : Int128
    value.to_i128
  end
end
