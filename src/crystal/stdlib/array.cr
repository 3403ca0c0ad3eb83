# A growable sequence.
#
# The elements are the tail of a storage, from `@start` on. The room before them makes `shift` and `unshift` O(1) amortised.
class Array(T)
  include Indexable::Mutable(T)
  include Comparable(Array)
  include Zoisite::SortedCopies(T)

  @storage : Zoisite::Storage(T)
  @start : Int32
  @size : Int32
  # The storage while `@start` is 0, and else an empty one. Indexing it needs no offset, and its bounds are those that V8 checks anyway.
  @direct : Zoisite::Storage(T)

  def initialize
    @storage = Zoisite::Storage(T).empty
    @direct = @storage
    @start = 0
    @size = 0
  end

  def initialize(initial_capacity : Int)
    Zoisite.count(initial_capacity, "Negative array size: %d")
    @storage = Zoisite::Storage(T).empty
    @direct = @storage
    @start = 0
    @size = 0
  end

  def initialize(size : Int, value : T)
    @size = count = Zoisite.count(size, "Negative array size: %d")
    storage = Zoisite::Storage(T).for_array(count)
    @storage = storage
    @direct = storage
    @start = 0
    storage.compact? ? storage.fill(value) : count.times { |index| storage[index] = value }
  end

  # :nodoc:
  def initialize(*, adopting storage : Zoisite::Storage(T))
    @storage = storage
    @direct = storage
    @start = 0
    @size = storage.size
  end

  # :nodoc:
  #
  # An array that takes over a storage.
  def self.adopt(storage : Zoisite::Storage(T)) : Array(T)
    Array(T).new(adopting: storage)
  end

  def self.new(size : Int, & : Int32 -> T)
    count = Zoisite.count(size, "Negative array size: %d")
    storage = Zoisite::Storage(T).for_array(count)
    count.times { |index| storage[index] = yield index }
    Array(T).adopt(storage)
  end

  # The block fills the buffer and returns how many elements it wrote.
  def self.build(capacity : Int, & : Pointer(T) ->) : self
    storage = Zoisite::Storage(T).new(Zoisite.count(capacity, "Negative array size: %d"))
    size = yield Pointer(T).over(storage, 0)
    Zoisite.out_of_bounds unless 0 <= size && size <= capacity
    storage.truncate(size.to_i32)
    Array(T).adopt(storage)
  end

  def self.additive_identity : self
    new
  end

  def size : Int32
    @size
  end

  def empty? : Bool
    @size == 0
  end

  # JavaScript manages the capacity, so this is only the room that is known to be there.
  def remaining_capacity : Int32
    @size
  end

  def unsafe_fetch(index : Int) : T
    @storage[@start &+ index.to_i32!]
  end

  def unsafe_put(index : Int, value : T)
    @storage[@start &+ index.to_i32!] = value
    value
  end

  def [](index : Int) : T
    @direct.covers?(index) ? @direct[index.to_i32!] : @storage[@start &+ Zoisite.checked_position(index.to_f64, @size)]
  end

  def []=(index : Int, value : T) : T
    if @direct.covers?(index)
      @direct[index.to_i32!] = value
    else
      @storage[@start &+ Zoisite.checked_position(index.to_f64, @size)] = value
    end
    value
  end

  def [](start : Int, count : Int) : Array(T)
    self[start, count]? || Zoisite.out_of_bounds
  end

  def []?(start : Int, count : Int) : Array(T)?
    position, length = Indexable.normalize_start_and_count(start, count, @size) { return }
    copy_elements(position, length)
  end

  def [](range : Range) : Array(T)
    self[range]? || Zoisite.out_of_bounds
  end

  def []?(range : Range) : Array(T)?
    span = Indexable.range_to_index_and_count(range, @size)
    self[span[0], span[1]]? if span
  end

  def first(n : Int) : Array(T)
    copy_elements(0, Zoisite.count_up_to(@size, n, "Negative count: %d"))
  end

  def last(n : Int) : Array(T)
    count = Zoisite.count_up_to(@size, n, "Negative count: %d")
    copy_elements(@size - count, count)
  end

  def skip(count : Int) : Array(T)
    last(@size - Zoisite.count_up_to(@size, count, "Attempt to skip negative size"))
  end

  def each(& : T ->) : Nil
    index = 0
    while index < @size
      yield @storage[@start &+ index]
      index &+= 1
    end
  end

  def each_with_index(offset = 0, &)
    index = 0
    while index < @size
      yield @storage[@start &+ index], offset + index
      index &+= 1
    end
  end

  def map(& : T -> U) : Array(U) forall U
    mapped = Zoisite::Storage(U).unfilled(@size)
    index = 0
    while index < mapped.size && index < @size
      mapped[index] = yield @storage[@start &+ index]
      index &+= 1
    end
    mapped.truncate(index) if index < mapped.size
    Array(U).adopt(mapped)
  end

  # Growing a result costs more than cutting it short, unless it is tiny or needs memory of its own.
  def select(& : T ->)
    kept = 64 <= @size <= 16_000 ? Zoisite::Storage(T).unfilled(@size) : Zoisite::Storage(T).empty
    count = 0
    each do |element|
      next unless yield element
      kept[count] = element
      count &+= 1
    end
    kept.truncate(count) if count < kept.size
    Array(T).adopt(kept)
  end

  def map_with_index(offset = 0, & : T, Int32 -> U) : Array(U) forall U
    index = -1
    map { |element| yield element, offset + (index &+= 1) }
  end

  def join(separator : String | Char | Number = "") : String
    {% if T == String %}
      Zoisite::Text.join(@storage, @start, Zoisite.interpolate(separator))
    {% else %}
      String.build { |io| join(io, separator) }
    {% end %}
  end

  def ==(other : Array) : Bool
    equals?(other) { |mine, theirs| mine == theirs }
  end

  def ==(other) : Bool
    false
  end

  def <=>(other : Array)
    compare_elements(other)
  end

  def dup : Array(T)
    Array(T).adopt(to_storage)
  end

  def clone : Array(T)
    clone_once(Array(T).new) do |copy|
      each { |element| copy << element.clone.as(T) }
    end
  end

  def to_a : self
    self
  end

  # :nodoc:
  def to_storage : Zoisite::Storage(T)
    @storage.between(@start, @start &+ @size)
  end

  def to_unsafe : Pointer(T)
    Pointer(T).over(resizable, @start)
  end

  def to_s(io : IO) : Nil
    io << "[...]" unless exec_recursive(:to_s) { inspect_elements(io, "[", "]") }
  end

  def inspect(io : IO) : Nil
    to_s(io)
  end

  def pretty_print(pp) : Nil
    pp.text("[...]") unless exec_recursive(:pretty_print) { pp.list("[", self, "]") }
  end

  # The storage, once it is a plain one.
  private def resizable : Zoisite::Storage(T)
    loosen if @storage.compact?
    @storage
  end

  private def loosen : Nil
    @storage = @storage.loosened
    @direct = @storage if @start == 0
  end

  private def copy_elements(start : Int32, count : Int32) : Array(T)
    Array(T).adopt(@storage.between(@start &+ start, @start &+ start &+ count))
  end
end

require "./array/resizing"
require "./array/deriving"
