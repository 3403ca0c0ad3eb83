# An array of a fixed size, which is copied as a whole when passed or assigned.
struct StaticArray(T, N)
  include Comparable(StaticArray)
  include Indexable::Mutable(T)
  include Zoisite::SortedCopies(T)

  @storage : Zoisite::Storage(T)

  macro [](*args)
    %array = uninitialized ::StaticArray(typeof({{args.splat}}), {{args.size}})
    {% for arg, index in args %}
      %array.unsafe_put({{index}}, {{arg}})
    {% end %}
    %array
  end

  def self.new(& : Int32 -> T)
    array = uninitialized self
    array.size.times { |index| array.unsafe_put(index, yield index) }
    array
  end

  def self.new(value : T)
    new { value }
  end

  private def initialize(*, adopting @storage : Zoisite::Storage(T))
  end

  def size : Int32
    N.to_i32
  end

  def unsafe_fetch(index : Int) : T
    @storage[index.to_i32!]
  end

  def unsafe_put(index : Int, value : T)
    @storage[index.to_i32!] = value
    value
  end

  def map(& : T -> U) : StaticArray(U, N) forall U
    StaticArray(U, N).new { |index| yield unsafe_fetch(index) }
  end

  def map_with_index(offset = 0, & : (T, Int32) -> U) : StaticArray(U, N) forall U
    StaticArray(U, N).new { |index| yield unsafe_fetch(index), index + offset }
  end

  def ==(other : StaticArray)
    equals?(other) { |mine, theirs| mine == theirs }
  end

  def ==(other)
    false
  end

  def <=>(other : StaticArray)
    compare_elements(other)
  end

  def clone
    StaticArray(T, N).new { |index| unsafe_fetch(index).clone.as(T) }
  end

  def to_unsafe : Pointer(T)
    Pointer(T).over(@storage, 0)
  end

  def to_slice : Slice(T)
    Slice(T).adopt(@storage)
  end

  def to_s(io : IO) : Nil
    inspect_elements(io, "StaticArray[", "]")
  end

  def pretty_print(pp)
    pp.list("StaticArray[", self, "]")
  end
end

# Literals for collections of one type of number, such as `UInt8.slice(1, 2)`.
struct Number
  macro [](*nums)
    [{% for number in nums %} {{@type}}.new({{number}}), {% end %}] of {{@type}}
  end

  macro slice(*nums, read_only = false)
    %slice = ::Slice({{@type}}).new({{nums.size}})
    {% for number, index in nums %}
      %slice.unsafe_put({{index}}, {{@type}}.new!({{number}}))
    {% end %}
    ::Slice({{@type}}).new(%slice.to_unsafe, {{nums.size}}, read_only: {{read_only}})
  end

  macro static_array(*nums)
    %array = uninitialized ::StaticArray({{@type}}, {{nums.size}})
    {% for number, index in nums %}
      %array.unsafe_put({{index}}, {{@type}}.new!({{number}}))
    {% end %}
    %array
  end
end
