# What a collection gains by defining `size` and `unsafe_fetch`. Negative indexes count from the end.
module Indexable(T)
  include Iterable(T)
  include Enumerable(T)

  abstract def size
  abstract def unsafe_fetch(index : Int)

  # :nodoc:
  #
  # Resolves *start* and cuts *count* down to what is there. Yields if *start* lies outside the collection.
  def self.normalize_start_and_count(start, count, collection_size, &)
    Zoisite.fail("ArgumentError", "Negative count: #{count}") if count < 0
    position = start == collection_size ? start.to_i32 : Zoisite.position?(start, collection_size.to_i32)
    return yield if position < 0
    rest = collection_size.to_i32 - position
    {position, count > rest ? rest : count.to_i32}
  end

  # :nodoc:
  def self.normalize_start_and_count(start, count, collection_size)
    normalize_start_and_count(start, count, collection_size) { Zoisite.out_of_bounds }
  end

  # :nodoc:
  #
  # The start and length of *range*, which may reach past the end; nil if it starts before the beginning.
  def self.range_to_index_and_count(range, collection_size)
    size = collection_size.to_i32
    start = (range.begin || 0).to_i32
    start += size if start < 0
    return if start < 0
    last = range.end
    finish = last.nil? ? size : last >= Int32::MAX ? Int32::MAX : last.to_i32 + (last < 0 ? size : 0) + (range.exclusive? ? 0 : 1)
    {start, finish > start ? finish - start : 0}
  end

  def [](index : Int)
    unsafe_fetch(Zoisite.position(index, size.to_i32))
  end

  def []?(index : Int)
    fetch(index) { nil }
  end

  def fetch(index : Int, &)
    position = Zoisite.position?(index, size.to_i32)
    position < 0 ? yield(index) : unsafe_fetch(position)
  end

  def fetch(index, default)
    fetch(index) { default }
  end

  def values_at(*indexes : Int)
    indexes.map { |index| self[index] }
  end

  def dig(index : Int)
    self[index]
  end

  def dig(index : Int, *subindexes)
    value = self[index]
    return value.dig(*subindexes) if value.responds_to?(:dig)
    raise IndexError.new("Indexable value not diggable for index: #{index.inspect}")
  end

  def dig?(index : Int)
    self[index]?
  end

  def dig?(index : Int, *subindexes)
    value = self[index]?
    value.dig?(*subindexes) if value.responds_to?(:dig?)
  end

  def empty? : Bool
    size == 0
  end

  def first(&)
    size == 0 ? yield : unsafe_fetch(0)
  end

  def last(&)
    size == 0 ? yield : unsafe_fetch(size - 1)
  end

  def last : T
    last { Zoisite.out_of_bounds }
  end

  def last? : T?
    last { nil }
  end

  def each(& : T ->)
    each_index { |index| yield unsafe_fetch(index) }
  end

  def each
    Iterator::IndexedIterator(typeof(self), T).new(self, 0, 1)
  end

  def each(*, start : Int, count : Int, & : T ->)
    each_index(start: start, count: count) { |index| yield unsafe_fetch(index) }
  end

  def each(*, within range : Range, & : T ->)
    start, count = span_of(range)
    each(start: start, count: count) { |element| yield element }
  end

  def each_index(& : Int32 ->) : Nil
    index = 0
    while index < size
      yield index
      index &+= 1
    end
  end

  def each_index
    Iterator::IndexIterator(typeof(self)).new(self)
  end

  def each_index(*, start : Int, count : Int, &)
    index, _ = Indexable.normalize_start_and_count(start, count, size)
    first = index
    while index < size && index - first < count
      yield index
      index += 1
    end
    self
  end

  def reverse_each(& : T ->) : Nil
    index = size.to_i32
    while (index &-= 1) >= 0
      yield unsafe_fetch(index) if index < size
    end
  end

  def reverse_each
    Iterator::IndexedIterator(typeof(self), T).new(self, size.to_i32 - 1, -1)
  end

  def equals?(other, &)
    return false unless size == other.size
    each_with_index { |element, index| return false unless yield element, other[index] }
    true
  end

  def hash(hasher)
    hasher = size.hash(hasher)
    each { |element| hasher = element.hash(hasher) }
    hasher
  end

  # The result has the type of *offset*.
  def index(offset : Int = 0, & : T ->)
    index = Zoisite.position?(offset, size.to_i32)
    return if index < 0
    while index < size
      return offset &- offset &+ index if yield unsafe_fetch(index)
      index &+= 1
    end
  end

  def index(object, offset : Int = 0)
    index(offset) { |element| element == object }
  end

  def index!(offset : Int = 0, & : T ->)
    index(offset) { |element| yield element } || raise Enumerable::NotFoundError.new
  end

  def index!(obj, offset : Int = 0)
    index(obj, offset) || raise Enumerable::NotFoundError.new
  end

  def rindex(offset = size - 1, & : T ->)
    index = Zoisite.position?(offset, size.to_i32)
    while index >= 0
      return offset &- offset &+ index if index < size && yield unsafe_fetch(index)
      index &-= 1
    end
  end

  def rindex(value, offset = size - 1)
    rindex(offset) { |element| element == value }
  end

  def rindex!(offset = size - 1, & : T ->)
    rindex(offset) { |element| yield element } || raise Enumerable::NotFoundError.new
  end

  def rindex!(value, offset = size - 1)
    rindex(value, offset) || raise Enumerable::NotFoundError.new
  end

  def find(if_none = nil, *, offset : Int, & : T ->)
    index(offset) { |element| return element if yield element }
    if_none
  end

  def find(if_none, _offset offset : Int, & : T ->)
    find(if_none, offset: offset) { |element| yield element }
  end

  def find!(offset : Int = 0, & : T ->)
    index(offset) { |element| return element if yield element }
    raise Enumerable::NotFoundError.new
  end

  def bsearch(& : T -> _)
    index = bsearch_index { |element| yield element }
    unsafe_fetch(index) if index
  end

  def bsearch_index(& : T, Int32 -> _)
    low = 0
    high = size.to_i32
    while low < high
      middle = low &+ (high &- low).unsafe_shr(1)
      if yield unsafe_fetch(middle), middle
        high = middle
      else
        low = middle &+ 1
      end
    end
    low if low < size
  end

  def sample(random : Random? = nil)
    Zoisite.fail("IndexError", "Can't sample empty collection") if size == 0
    unsafe_fetch(Zoisite.random_below(size.to_i32, random))
  end

  def sample(n : Int, random : Random? = nil) : Array(T)
    n == 1 && size > 0 ? [sample(random)] of T : super
  end

  # :nodoc:
  #
  # The elements in a new plain storage.
  def to_storage : Zoisite::Storage(T)
    storage = Zoisite::Storage(T).unfilled(size.to_i32)
    storage.size.times { |index| storage[index] = unsafe_fetch(index) }
    storage
  end

  private def span_of(range : Range) : {Int32, Int32}
    Indexable.range_to_index_and_count(range, size) || Zoisite.out_of_bounds
  end

  private def compare_elements(other : Indexable)
    Math.min(size, other.size).times do |index|
      order = unsafe_fetch(index) <=> other.unsafe_fetch(index)
      return order unless order == 0
    end
    size <=> other.size
  end

  private def inspect_elements(io : IO, opening : String, closing : String) : Nil
    io << opening
    join(io, ", ") { |element| element.inspect(io) }
    io << closing
  end
end

require "./indexable/mutable"
require "./indexable/combinatorics"
