# A value that changes in single steps. Fibers never run at the same time, so orderings make no difference.
# The methods that change it give the value that it had before.
struct Atomic(T)
  enum Ordering
    Relaxed
    Acquire
    Release
    AcquireRelease
    SequentiallyConsistent
  end

  macro fence(ordering = :sequentially_consistent)
  end

  def initialize(@value : T)
  end

  # Stores *new* if the value is *cmp*, comparing references by identity. Also gives whether it did.
  def compare_and_set(cmp : T, new : T, success_ordering : Ordering = :relaxed, failure_ordering : Ordering = :relaxed) : {T, Bool}
    old = @value
    matches = old.is_a?(Reference) ? cmp.is_a?(Reference) && old.same?(cmp) : old == cmp
    @value = new if matches
    {old, matches}
  end

  def add(value : T, ordering : Ordering = :sequentially_consistent) : T
    swap(@value &+ value)
  end

  def sub(value : T, ordering : Ordering = :sequentially_consistent) : T
    swap(@value &- value)
  end

  def and(value : T, ordering : Ordering = :sequentially_consistent) : T
    swap(@value & value)
  end

  def nand(value : T, ordering : Ordering = :sequentially_consistent) : T
    swap(~(@value & value))
  end

  def or(value : T, ordering : Ordering = :sequentially_consistent) : T
    swap(@value | value)
  end

  def xor(value : T, ordering : Ordering = :sequentially_consistent) : T
    swap(@value ^ value)
  end

  def max(value : T, ordering : Ordering = :sequentially_consistent) : T
    swap(value > @value ? value : @value)
  end

  def min(value : T, ordering : Ordering = :sequentially_consistent) : T
    swap(value < @value ? value : @value)
  end

  def swap(value : T, ordering : Ordering = :sequentially_consistent) : T
    old = @value
    @value = value
    old
  end

  # Gives the new value.
  def set(@value : T, ordering : Ordering = :sequentially_consistent) : T
    value
  end

  # :ditto:
  def lazy_set(@value : T) : T
    value
  end

  def get(ordering : Ordering = :sequentially_consistent) : T
    @value
  end

  def lazy_get : T
    @value
  end
end

struct Atomic::Flag
  @set : Bool = false

  # Sets the flag, and gives whether it was clear.
  def test_and_set : Bool
    was_clear = !@set
    @set = true
    was_clear
  end

  def clear : Nil
    @set = false
  end
end
