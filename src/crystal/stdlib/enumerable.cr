# What a collection gains by defining `each`. This file holds the methods that build another collection.
module Enumerable(T)
  class EmptyError < Exception
    def initialize(message : String? = "Empty enumerable")
      super(message)
    end
  end

  class NotFoundError < Exception
    def initialize(message : String? = "Element not found")
      super(message)
    end
  end

  abstract def each(& : T ->)

  # Stands for an element of *collection* inside `typeof`.
  def self.element_type(collection)
    collection.each { |element| return element }
    Zoisite.out_of_bounds
  end

  def each_with_index(offset = 0, &)
    index = offset
    each do |element|
      yield element, index
      index += 1
    end
  end

  def each_with_object(obj : U, & : T, U ->) : U forall U
    each { |element| yield element, obj }
    obj
  end

  def cycle(& : T ->) : Nil
    while true
      each { |element| yield element }
    end
  end

  def cycle(n, & : T ->) : Nil
    n.times { each { |element| yield element } }
  end

  def to_a : Array(T)
    result = [] of T
    each { |element| result << element }
    result
  end

  def to_a(& : T -> U) : Array(U) forall U
    result = [] of U
    each { |element| result << yield element }
    result
  end

  def to_set : Set(T)
    Set(T).new.concat(self)
  end

  def to_set(& : T -> U) : Set(U) forall U
    result = Set(U).new
    each { |element| result << yield element }
    result
  end

  def to_h
    result = Hash(typeof(Enumerable.element_type(self)[0]), typeof(Enumerable.element_type(self)[1])).new
    each { |pair| result[pair[0]] = pair[1] }
    result
  end

  def to_h(& : T -> Tuple(K, V)) forall K, V
    result = Hash(K, V).new
    each do |element|
      pair = yield element
      result[pair[0]] = pair[1]
    end
    result
  end

  def map(& : T -> U) : Array(U) forall U
    result = [] of U
    each { |element| result << yield element }
    result
  end

  def map_with_index(offset = 0, & : T, Int32 -> U) : Array(U) forall U
    result = [] of U
    each_with_index(offset) { |element, index| result << yield element, index }
    result
  end

  def compact_map(& : T -> U) forall U
    result = [] of typeof(Zoisite::Example(U).value.not_nil!)
    each do |element|
      mapped = yield element
      result << mapped unless mapped.nil?
    end
    result
  end

  def flat_map(& : T -> U) forall U
    result = [] of typeof(Zoisite::Nesting.member(Zoisite::Example(U).value))
    each do |element|
      mapped = yield element
      mapped.is_a?(Array) || mapped.is_a?(Iterator) ? result.concat(mapped) : result << mapped
    end
    result
  end

  def select(& : T ->)
    result = [] of T
    each { |element| result << element if yield element }
    result
  end

  def select(type : U.class) : Array(U) forall U
    result = [] of U
    each { |element| result << element if element.is_a?(U) }
    result
  end

  def select(pattern) : Array(T)
    self.select { |element| pattern === element }
  end

  def reject(& : T ->)
    result = [] of T
    each { |element| result << element unless yield element }
    result
  end

  def reject(type : U.class) forall U
    result = [] of typeof(Zoisite::Nesting.other_than(Zoisite::Example(T).value, U))
    each { |element| result << element unless element.is_a?(U) }
    result
  end

  def reject(pattern) : Array(T)
    reject { |element| pattern === element }
  end

  def partition(& : T ->) : {Array(T), Array(T)}
    chosen = [] of T
    others = [] of T
    each { |element| (yield(element) ? chosen : others) << element }
    {chosen, others}
  end

  def partition(type : U.class) forall U
    chosen = [] of U
    others = [] of typeof(Zoisite::Nesting.other_than(Zoisite::Example(T).value, U))
    each { |element| element.is_a?(U) ? chosen << element : others << element }
    {chosen, others}
  end

  def first(count : Int) : Array(T)
    Zoisite.fail("ArgumentError", "Attempt to take negative size") if count < 0
    result = [] of T
    return result if count == 0
    each do |element|
      result << element
      break if result.size == count
    end
    result
  end

  def take_while(& : T ->) : Array(T)
    result = [] of T
    each do |element|
      break unless yield element
      result << element
    end
    result
  end

  def skip(count : Int)
    Zoisite.fail("ArgumentError", "Attempt to skip negative size") if count < 0
    result = [] of T
    each_with_index { |element, index| result << element if index >= count }
    result
  end

  def skip_while(& : T ->) : Array(T)
    result = [] of T
    each { |element| result << element unless result.empty? && yield element }
    result
  end

  def sample(random : Random? = nil) : T
    chosen = uninitialized T
    seen = 0
    each do |element|
      seen += 1
      chosen = element if seen == 1 || Zoisite.random_below(seen, random) == 0
    end
    Zoisite.fail("IndexError", "Can't sample empty collection") if seen == 0
    chosen
  end

  def sample(n : Int, random : Random? = nil) : Array(T)
    Zoisite.fail("ArgumentError", "Can't sample negative number of elements") if n < 0
    reservoir = [] of T
    return reservoir if n == 0
    each_with_index do |element, index|
      if index < n
        reservoir << element
      elsif (place = Zoisite.random_below(index + 1, random)) < n
        reservoir[place] = element
      end
    end
    reservoir.shuffle!(random)
  end

  def zip(*others : Indexable | Iterable | Iterator, &)
    sources = Zoisite::Zip.sources(others)
    each_with_index { |element, index| yield Zoisite::Zip.row(element, sources, index) }
  end

  def zip(*others : Indexable | Iterable | Iterator)
    sources = Zoisite::Zip.sources(others)
    index = -1
    to_a { |element| Zoisite::Zip.row(element, sources, index += 1) }
  end

  def zip?(*others : Indexable | Iterable | Iterator, &)
    sources = Zoisite::Zip.sources(others)
    each_with_index { |element, index| yield Zoisite::Zip.row?(element, sources, index) }
  end

  def zip?(*others : Indexable | Iterable | Iterator)
    sources = Zoisite::Zip.sources(others)
    index = -1
    to_a { |element| Zoisite::Zip.row?(element, sources, index += 1) }
  end

  def join(separator = "") : String
    String.build { |io| join(io, separator) }
  end

  def join(separator = "", & : T ->)
    String.build { |io| join(io, separator) { |element| io << yield element } }
  end

  def join(io : IO, separator = "") : Nil
    join(io, separator) { |element| io << element }
  end

  def join(io : IO, separator = "", & : T, IO ->)
    first = true
    each do |element|
      io << separator unless first
      first = false
      yield element, io
    end
  end

  def join(separator, io : IO) : Nil
    join(io, separator)
  end

  def join(separator, io : IO, &)
    join(io, separator) { |element| yield element, io }
  end
end

require "./enumerable/searching"
require "./enumerable/reducing"
require "./enumerable/grouping"
