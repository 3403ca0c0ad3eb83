# A window of a fixed size onto a storage, which other slices and pointers may share.
struct Slice(T)
  include Indexable::Mutable(T)
  include Comparable(Slice)
  include Zoisite::SortedCopies(T)

  @storage : Zoisite::Storage(T)
  @offset : Int32
  @size : Int32
  @read_only : Bool

  macro [](*args, read_only = false)
    {% if @type.name != "Slice(T)" && @type.type_vars[0] < Number %}
      {{@type.type_vars[0]}}.slice({{args.splat(", ")}} read_only: {{read_only}})
    {% else %}
      %pointer = ::Pointer({{@type.name == "Slice(T)" ? "typeof(#{args.splat})".id : @type.type_vars[0]}}).malloc({{args.size}})
      {% for arg, index in args %}
        %pointer[{{index}}] = {{arg}}
      {% end %}
      ::Slice.new(%pointer, {{args.size}}, read_only: {{read_only}})
    {% end %}
  end

  macro literal(*args)
    {{@type.name == "Slice(T)" ? "::Slice".id : @type}}[{{args.splat(", ")}} read_only: true]
  end

  def initialize(pointer : Pointer(T), size : Int, *, @read_only : Bool = false)
    pointer.check_room(size)
    @storage = pointer.@storage
    @offset = pointer.@offset
    @size = Zoisite.count(size, "Negative size: %d")
  end

  # :nodoc:
  def self.adopt(storage : Zoisite::Storage(T)) : Slice(T)
    Slice(T).new(Pointer(T).over(storage, 0), storage.size)
  end

  def self.new(size : Int, *, read_only = false)
    {% unless Number::Primitive.union_types.includes?(T) %}
      {% raise "Can only use primitive integers and floats with Slice.new(size), not #{T}" %}
    {% end %}
    Slice(T).new(Pointer(T).malloc(size), size, read_only: read_only)
  end

  def self.new(size : Int, *, read_only = false, & : Int32 -> T)
    Slice(T).new(Pointer(T).malloc(size) { |index| yield index }, size, read_only: read_only)
  end

  def self.new(size : Int, value : T, *, read_only = false)
    Slice(T).new(Pointer(T).malloc(size, value), size, read_only: read_only)
  end

  def self.empty : self
    Slice(T).new(Pointer(T).malloc(0), 0)
  end

  def self.additive_identity : self
    empty
  end

  def self.join(slices : Indexable(Slice)) : Slice
    joined = Pointer(typeof(Enumerable.element_type(Enumerable.element_type(slices)))).malloc(slices.sum(0, &.size))
    size = 0
    slices.each do |slice|
      slice.each_with_index(size) { |element, index| joined[index] = element }
      size += slice.size
    end
    joined.to_slice(size)
  end

  def size : Int32
    @size
  end

  def bytesize : Int32
    sizeof(T) * @size
  end

  def read_only? : Bool
    @read_only
  end

  # :nodoc:
  def storage : Zoisite::Storage(T)
    @storage
  end

  # :nodoc:
  def offset : Int32
    @offset
  end

  def unsafe_fetch(index : Int) : T
    @storage[@offset &+ index.to_i32!]
  end

  def unsafe_put(index : Int, value : T)
    @storage[@offset &+ index.to_i32!] = value
    value
  end

  def [](index : Int) : T
    @storage[@offset &+ Zoisite.position(index, @size)]
  end

  def []=(index : Int, value : T) : T
    check_writable if @read_only
    @storage[@offset &+ Zoisite.position(index, @size)] = value
    value
  end

  # Unlike an array's, a part of a slice must lie wholly inside it.
  def []?(start : Int, count : Int) : Slice(T)?
    position, length = Indexable.normalize_start_and_count(start, count, @size) { return }
    Slice(T).new(to_unsafe + position, length, read_only: @read_only) if length == count
  end

  def [](start : Int, count : Int) : Slice(T)
    self[start, count]? || Zoisite.out_of_bounds
  end

  def []?(range : Range)
    span = Indexable.range_to_index_and_count(range, @size)
    self[span[0], span[1]]? if span
  end

  def [](range : Range) : Slice(T)
    self[range]? || Zoisite.out_of_bounds
  end

  def +(offset : Int) : Slice(T)
    Zoisite.out_of_bounds unless 0 <= offset && offset <= @size
    self[offset, @size - offset]
  end

  def +(other : Slice) : Slice
    Slice.join({self, other})
  end

  def map(*, read_only = false, & : T -> U) forall U
    Slice(U).new(@size, read_only: read_only) { |index| yield unsafe_fetch(index) }
  end

  def map_with_index(offset = 0, *, read_only = false, & : (T, Int32) -> U) forall U
    Slice(U).new(@size, read_only: read_only) { |index| yield unsafe_fetch(index), index + offset }
  end

  def copy_from(source : Pointer(T), count) : Nil
    check_writable
    Zoisite.out_of_bounds unless 0 <= count && count <= @size
    to_unsafe.copy_from(source, count)
  end

  def copy_from(source : self) : Nil
    copy_from(source.to_unsafe, source.size)
  end

  def copy_to(target : Pointer(T), count) : Nil
    Zoisite.out_of_bounds unless 0 <= count && count <= @size
    target.copy_from(to_unsafe, count)
  end

  def copy_to(target : self) : Nil
    target.copy_from(self)
  end

  def move_from(source : Pointer(T), count) : Nil
    copy_from(source, count)
  end

  def move_from(source : self) : Nil
    copy_from(source)
  end

  def move_to(target : Pointer(T), count) : Nil
    copy_to(target, count)
  end

  def move_to(target : self) : Nil
    copy_to(target)
  end

  def dup
    Slice(T).new(Pointer(T).malloc(@size).copy_from(to_unsafe, @size), @size)
  end

  def clone
    Slice(T).new(@size) { |index| unsafe_fetch(index).clone.as(T) }
  end

  def ==(other : Slice) : Bool
    equals?(other) { |mine, theirs| mine == theirs }
  end

  # Bytes compare as `memcmp` does, by the first difference.
  def <=>(other : Slice)
    if self.is_a?(Bytes) && other.is_a?(Bytes)
      place = (0...Math.min(@size, other.size)).find { |index| unsafe_fetch(index) != other.unsafe_fetch(index) }
      place ? unsafe_fetch(place).to_i32 - other.unsafe_fetch(place) : @size <=> other.size
    else
      compare_elements(other)
    end
  end

  def same?(other : self) : Bool
    to_unsafe == other.to_unsafe && @size == other.size
  end

  def to_slice : self
    self
  end

  def to_unsafe : Pointer(T)
    Pointer(T).over(@storage, @offset)
  end

  def unsafe_slice_of(type : U.class) : Slice(U) forall U
    Slice(U).new(Pointer(U).pointing_at(to_unsafe), bytesize // sizeof(U), read_only: @read_only)
  end

  def to_unsafe_bytes : Bytes
    unsafe_slice_of(UInt8)
  end

  def to_s(io : IO) : Nil
    inspect_elements(io, opening, "]")
  end

  def inspect(io : IO) : Nil
    to_s(io)
  end

  def pretty_print(pp) : Nil
    pp.list(opening, self, "]")
  end

  private def opening : String
    is_a?(Bytes) ? "Bytes[" : "Slice["
  end

  private def check_writable : Nil
    Zoisite.fail("Exception", "Can't write to read-only Slice") if @read_only
  end
end

alias Bytes = Slice(UInt8)

require "./slice/hexadecimal"
