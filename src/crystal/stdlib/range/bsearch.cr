# Binary search in a range of numbers.
struct Range(B, E)
  # The first value for which the block is truthy, given that it stays truthy from there on.
  def bsearch(&)
    first = @begin
    last = @end
    if first.is_a?(Float64) || last.is_a?(Float64)
      Zoisite::Bisection.floats(first.to_f64, last.to_f64, @exclusive) { |value| yield value }
    elsif first.is_a?(Float32) || last.is_a?(Float32)
      Zoisite::Bisection.floats(first.to_f32, last.to_f32, @exclusive) { |value| yield value }
    else
      Zoisite::Bisection.integers(first, last, @exclusive) { |value| yield value }
    end
  end
end

module Zoisite::Bisection
  def self.integers(low, last, exclusive : Bool, &)
    return if exclusive ? low >= last : low > last
    high = low.class.new(exclusive ? last - 1 : last)
    found = nil
    while true
      middle = (low >> 1) + (high >> 1) + (low & high & 1)
      if yield middle
        found = middle
        break if middle == low
        high = middle - 1
      else
        break if middle == high
        low = middle + 1
      end
    end
    found
  end

  # Searches by rank among all floats, which takes at most 64 steps.
  def self.floats(low : F, high : F, exclusive : Bool, &) forall F
    found = integers(rank(low), rank(high), exclusive) { |candidate| yield at_rank(candidate, low) }
    at_rank(found, low) if found
  end

  private def self.rank(value : Float64) : Int64
    value.abs.unsafe_as(Int64) * (value < 0 ? -1 : 1)
  end

  private def self.rank(value : Float32) : Int32
    value.abs.unsafe_as(Int32) * (value < 0 ? -1 : 1)
  end

  private def self.at_rank(rank : Int, like : F) : F forall F
    rank.abs.unsafe_as(F) * (rank < 0 ? -1 : 1)
  end
end
