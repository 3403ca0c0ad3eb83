# Folding a collection into one value: sums, products and extremes.
module Enumerable(T)
  def reduce(memo, &)
    each { |element| memo = yield memo, element }
    memo
  end

  def reduce(&)
    memo = Zoisite::Unset.new
    each { |element| memo = memo.is_a?(Zoisite::Unset) ? element : yield memo, element }
    memo.is_a?(Zoisite::Unset) ? raise(EmptyError.new) : memo
  end

  def reduce?(&)
    memo = Zoisite::Unset.new
    each { |element| memo = memo.is_a?(Zoisite::Unset) ? element : yield memo, element }
    memo.is_a?(Zoisite::Unset) ? nil : memo
  end

  def accumulate : Array(T)
    accumulate { |total, element| total + element }
  end

  def accumulate(initial : U) : Array(U) forall U
    accumulate(initial) { |total, element| total + element }
  end

  def accumulate(& : T, T -> T) : Array(T)
    totals = [] of T
    each { |element| totals << (totals.empty? ? element : yield totals.last, element) }
    totals
  end

  def accumulate(initial : U, & : U, T -> U) : Array(U) forall U
    totals = [initial] of U
    each { |element| totals << yield totals.last, element }
    totals
  end

  def sum
    sum(Zoisite::Example(T).additive_identity)
  end

  def sum(initial)
    sum(initial) { |element| element }
  end

  def sum(& : T -> U) forall U
    sum(Zoisite::Example(U).additive_identity) { |element| yield element }
  end

  def sum(initial, & : T ->)
    total = initial
    each { |element| total += yield element }
    total
  end

  def product
    product(Zoisite::Example(T).multiplicative_identity)
  end

  def product(initial : Number)
    product(initial) { |element| element }
  end

  def product(& : T -> U) forall U
    product(Zoisite::Example(U).multiplicative_identity) { |element| yield element }
  end

  def product(initial : Number, & : T ->)
    total = initial
    each { |element| total *= yield element }
    total
  end

  def max : T
    max_of { |element| element }
  end

  def max? : T?
    max_of? { |element| element }
  end

  def max(count : Int) : Array(T)
    Zoisite.fail("ArgumentError", "Count must be positive") if count < 0
    to_a.sort { |left, right| right <=> left }.first(count)
  end

  def max_by(& : T -> U) : T forall U
    (extreme_by(1) { |element| yield element } || raise EmptyError.new)[0]
  end

  def max_by?(& : T -> U) : T? forall U
    extreme_by(1) { |element| yield element }.try { |found| found[0] }
  end

  def max_of(& : T -> U) : U forall U
    (extreme_by(1) { |element| yield element } || raise EmptyError.new)[1]
  end

  def max_of?(& : T -> U) : U? forall U
    extreme_by(1) { |element| yield element }.try { |found| found[1] }
  end

  def min : T
    min_of { |element| element }
  end

  def min? : T?
    min_of? { |element| element }
  end

  def min(count : Int) : Array(T)
    Zoisite.fail("ArgumentError", "Count must be positive") if count < 0
    to_a.sort.first(count)
  end

  def min_by(& : T -> U) : T forall U
    (extreme_by(-1) { |element| yield element } || raise EmptyError.new)[0]
  end

  def min_by?(& : T -> U) : T? forall U
    extreme_by(-1) { |element| yield element }.try { |found| found[0] }
  end

  def min_of(& : T -> U) : U forall U
    (extreme_by(-1) { |element| yield element } || raise EmptyError.new)[1]
  end

  def min_of?(& : T -> U) : U? forall U
    extreme_by(-1) { |element| yield element }.try { |found| found[1] }
  end

  def minmax : {T, T}
    minmax_by { |element| element }
  end

  def minmax? : {T?, T?}
    minmax_by? { |element| element }
  end

  def minmax_by(& : T -> U) : {T, T} forall U
    (extremes_by { |element| yield element } || raise EmptyError.new)[0]
  end

  def minmax_by?(& : T -> U) : {T, T} | {Nil, Nil} forall U
    found = extremes_by { |element| yield element }
    found ? found[0] : {nil, nil}
  end

  def minmax_of(& : T -> U) : {U, U} forall U
    (extremes_by { |element| yield element } || raise EmptyError.new)[1]
  end

  def minmax_of?(& : T -> U) : {U, U} | {Nil, Nil} forall U
    found = extremes_by { |element| yield element }
    found ? found[1] : {nil, nil}
  end

  # The first element whose key lies furthest in *direction*, with that key; nil if there are no elements.
  private def extreme_by(direction : Int32, & : T -> U) forall U
    best = uninitialized T
    best_key = uninitialized U
    found = false
    each do |element|
      key = yield element
      if !found || (direction > 0 ? Zoisite::Sorting.greater?(key, best_key) : Zoisite::Sorting.less?(key, best_key))
        best = element
        best_key = key
        found = true
      end
    end
    {best, best_key} if found
  end

  # The least and the greatest element, then their keys; nil if there are no elements.
  private def extremes_by(& : T -> U) forall U
    least = uninitialized T
    greatest = uninitialized T
    least_key = uninitialized U
    greatest_key = uninitialized U
    found = false
    each do |element|
      key = yield element
      least, least_key = element, key if !found || Zoisite::Sorting.less?(key, least_key)
      greatest, greatest_key = element, key if !found || Zoisite::Sorting.greater?(key, greatest_key)
      found = true
    end
    { {least, greatest}, {least_key, greatest_key} } if found
  end
end

# Marks a variable that holds no element yet, where nil could be an element.
struct Zoisite::Unset
end
