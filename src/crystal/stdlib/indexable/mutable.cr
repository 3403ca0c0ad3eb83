# Changing a collection in place without changing its size, given `unsafe_put`.
module Indexable::Mutable(T)
  include Indexable(T)

  abstract def unsafe_put(index : Int, value : T)

  def []=(index : Int, value : T) : T
    check_writable
    unsafe_put(Zoisite.position(index, size.to_i32), value)
    value
  end

  def update(index : Int, & : T -> _) : T
    check_writable
    position = Zoisite.position(index, size.to_i32)
    self[position] = yield unsafe_fetch(position)
  end

  def swap(index0 : Int, index1 : Int) : self
    check_writable
    exchange_elements(Zoisite.position(index0, size.to_i32), Zoisite.position(index1, size.to_i32))
    self
  end

  def fill(value : T) : self
    fill { value }
  end

  def fill(value : T, start : Int, count : Int) : self
    fill(start, count) { value }
  end

  def fill(value : T, range : Range) : self
    fill(range) { value }
  end

  def fill(*, offset : Int = 0, & : Int32 -> T) : self
    check_writable
    each_index { |index| unsafe_put(index, yield index + offset) }
    self
  end

  def fill(start : Int, count : Int, & : Int32 -> T) : self
    check_writable
    each_index(start: start, count: count < 0 ? 0 : count.to_i32) { |index| unsafe_put(index, yield index) }
    self
  end

  def fill(range : Range, & : Int32 -> T) : self
    start, count = span_of(range)
    fill(start, count) { |index| yield index }
  end

  def map!(& : T -> _) : self
    check_writable
    each_index { |index| unsafe_put(index, yield unsafe_fetch(index)) }
    self
  end

  def map_with_index!(offset = 0, & : T, Int32 -> _) : self
    check_writable
    each_index { |index| unsafe_put(index, yield unsafe_fetch(index), index + offset) }
    self
  end

  def reverse! : self
    check_writable
    reverse_between(0, size.to_i32)
    self
  end

  def rotate!(n : Int = 1) : self
    check_writable
    count = size.to_i32
    return self if count == 0
    pivot = (n.to_i64 % count).to_i32
    return self if pivot == 0
    reverse_between(0, pivot)
    reverse_between(pivot, count)
    reverse!
  end

  def shuffle!(random : Random? = nil) : self
    check_writable
    index = size.to_i32
    while (index &-= 1) > 0
      exchange_elements(index, Zoisite.random_below(index &+ 1, random))
    end
    self
  end

  def sort! : self
    overwrite_elements(Zoisite::Sorting.sort(to_storage))
  end

  def sort!(& : T, T -> U) : self forall U
    overwrite_elements(Zoisite::Sorting.sort(to_storage) { |left, right| yield left, right })
  end

  def sort_by!(& : T -> U) : self forall U
    overwrite_elements(Zoisite::Sorting.sort_by(to_storage) { |element| yield element })
  end

  def unstable_sort! : self
    sort!
  end

  def unstable_sort!(& : T, T -> U) : self forall U
    sort! { |left, right| yield left, right }
  end

  def unstable_sort_by!(& : T -> _) : self
    sort_by! { |element| yield element }
  end

  # Raises in a collection that is read-only.
  private def check_writable : Nil
  end

  private def overwrite_elements(items : Zoisite::Storage(T)) : self
    check_writable
    each_index { |index| unsafe_put(index, items[index]) if index < items.size }
    self
  end

  private def exchange_elements(left : Int32, right : Int32) : Nil
    element = unsafe_fetch(left)
    unsafe_put(left, unsafe_fetch(right))
    unsafe_put(right, element)
  end

  private def reverse_between(start : Int32, finish : Int32) : Nil
    while start < (finish &-= 1)
      exchange_elements(start, finish)
      start &+= 1
    end
  end
end

# The sorting methods that leave the receiver as it is, for a mutable collection with `dup`.
module Zoisite::SortedCopies(T)
  def sort
    dup.sort!
  end

  def sort(& : T, T -> U) forall U
    dup.sort! { |left, right| yield left, right }
  end

  def sort_by(& : T -> _)
    dup.sort_by! { |element| yield element }
  end

  def unstable_sort
    sort
  end

  def unstable_sort(& : T, T -> U) forall U
    sort { |left, right| yield left, right }
  end

  def unstable_sort_by(& : T -> _)
    sort_by { |element| yield element }
  end
end
