# A position in a storage. Every access is checked against the storage's bounds.
struct Pointer(T)
  include Comparable(self)

  # Writes values one after another.
  struct Appender(T)
    @start : Pointer(T)
    @pointer : Pointer(T)

    def initialize(@pointer : Pointer(T))
      @start = pointer
    end

    def <<(value : T)
      @pointer.value = value
      @pointer += 1
    end

    def size : Int64
      @pointer - @start
    end

    def pointer
      @pointer
    end

    def to_slice : Slice(T)
      @start.to_slice(size)
    end
  end

  @storage : Zoisite::Storage(T)
  @offset : Int32

  # :nodoc:
  def initialize(@storage : Zoisite::Storage(T), @offset : Int32)
  end

  # :nodoc:
  def self.over(storage : Zoisite::Storage(T), offset : Int32) : Pointer(T)
    Pointer(T).new(storage, offset)
  end

  def self.null
    storage = uninitialized Zoisite::Storage(T)
    over(storage, 0)
  end

  # Only an address that came from `address` or `object_id` gives a pointer that can be followed.
  def self.new(address : Int)
    return null if address == 0
    storage = Zoisite::Storage(T).at(address.to_u64!, T.name, element_size)
    over(storage, ((address.to_u64! - over(storage, 0).address) // element_size).to_i32)
  end

  def self.malloc(size : Int = 1)
    {% raise "can't malloc pointer without type, use Pointer(Type).malloc(size)" if @type == Pointer %}
    over(Zoisite::Storage(T).packed(Zoisite.count(size, "Negative Pointer#malloc size")), 0)
  end

  def self.malloc(size : Int, value : T) : Pointer(T)
    Pointer(T).malloc(size).fill(size, value)
  end

  def self.malloc(size : Int, & : Int32 -> T) : Pointer(T)
    Pointer(T).malloc(size).fill(size) { |index| yield index }
  end

  # :nodoc:
  def self.element_size : Int32
    Math.max(sizeof(T), 1)
  end

  # :nodoc:
  def self.pointing_at(target : Nil) : Pointer(T)
    null
  end

  # :nodoc:
  def self.pointing_at(target : Reference) : Pointer(T)
    over(Zoisite::Storage(T).anchored_to(target), 0)
  end

  # :nodoc:
  def self.pointing_at(target : Pointer(U)) : Pointer(T) forall U
    return null + target.@offset if target.@storage.null?
    {% if U == T || (U <= Reference && T <= Reference) %}
      over(Zoisite::Storage(T).retyped(target.@storage), target.@offset)
    {% elsif U.name.starts_with?("ReferenceStorage(") %}
      pointing_at(target.value.to_reference)
    {% elsif U <= StaticArray %}
      pointing_at(target.value.to_unsafe)
    {% else %}
      from_size = Pointer(U).element_size
      storage = Zoisite::Storage(T).recast(target.@storage, target.@offset, U.name, from_size, T.name, element_size)
      bytes = target.byte_offset + Zoisite::Memory.byte_base(target.@storage) - Zoisite::Memory.byte_base(storage)
      over(storage, (bytes // element_size).to_i32)
    {% end %}
  end

  def address : UInt64
    {% if T.name.starts_with?("ReferenceStorage(") %}
      return value.to_reference.object_id unless @storage.null?
    {% end %}
    Zoisite::Memory.address(@storage, T.name, Pointer(T).element_size) &+ byte_offset
  end

  def null? : Bool
    @storage.null? && @offset == 0
  end

  # A native, because a method with a body would return a copy of a mutable struct.
  @[Native("collections.pointee")]
  def value : T
  end

  def value=(value : T)
    self[0] = value
  end

  def [](offset)
    @storage[position(offset)]
  end

  def []=(offset, value : T)
    @storage[position(offset)] = value
    value
  end

  def +(other : Int)
    Pointer(T).new(@storage, @offset + other)
  end

  def -(other : Int)
    Pointer(T).new(@storage, @offset - other)
  end

  def -(other : self) : Int64
    return (@offset - other.@offset).to_i64 if @storage.same?(other.@storage)
    (address.to_i64! &- other.address.to_i64!) // Pointer(T).element_size
  end

  def <=>(other : self)
    @storage.same?(other.@storage) ? @offset <=> other.@offset : address <=> other.address
  end

  def hash(hasher)
    address.hash(hasher)
  end

  def copy_from(source : Pointer, count : Int)
    Zoisite.fail("ArgumentError", "Negative count") if count < 0
    return self if count == 0
    check_room(count)
    source.check_room(count)
    source.@storage.copy_to(source.@offset, @storage, @offset, count.to_i32)
    self
  end

  def copy_to(target : Pointer, count : Int)
    target.copy_from(self, count)
  end

  def move_from(source : Pointer, count : Int)
    copy_from(source, count)
  end

  def move_to(target : Pointer, count : Int)
    target.copy_from(self, count)
  end

  def memcmp(other : Pointer(T), count : Int) : Int32
    to_slice(count).to_unsafe_bytes <=> other.to_slice(count).to_unsafe_bytes
  end

  def swap(i, j)
    self[i], self[j] = self[j], self[i]
  end

  def realloc(size : Int)
    resized = Pointer(T).malloc(Zoisite.count(size, "Negative size"))
    @storage.null? ? resized : resized.copy_from(self, Math.min(size, @storage.size - @offset))
  end

  def fill(count : Int, value : T) : self
    fill(count) { value }
  end

  def fill(count : Int, *, offset : Int = 0, &) : self
    check_room(count)
    count.to_i32.times { |index| @storage[@offset &+ index] = yield index + offset }
    self
  end

  def clear(count = 1)
    copy_from(Pointer(T).malloc(count), count)
    nil
  end

  def map!(count : Int, & : T -> T) : self
    fill(count) { |index| yield self[index] }
  end

  def map_with_index!(count : Int, offset = 0, &) : self
    fill(count) { |index| yield self[index], index + offset }
  end

  def shuffle!(count : Int, random : Random? = nil)
    to_slice(count).shuffle!(random)
    self
  end

  def appender : Pointer::Appender
    Pointer::Appender(T).new(self)
  end

  def to_slice(size) : Slice(T)
    Slice(T).new(self, size)
  end

  def clone
    self
  end

  def to_s(io : IO) : Nil
    io << self.class.name << (null? ? ".null" : "@0x#{address.to_s(16)}")
  end

  # :nodoc:
  def check_room(count : Int) : Nil
    return if count <= 0
    Zoisite::Memory.bad_access(@storage) if @storage.null? || @offset < 0 || count > @storage.size - @offset
  end

  # :nodoc:
  def byte_offset : Int64
    @offset.to_i64 * Pointer(T).element_size
  end

  # :nodoc:
  def object_as(type : U.class) forall U
    Zoisite::Memory.bad_access(@storage) if @storage.null?
    {% if T.name.starts_with?("ReferenceStorage(") %}
      value.to_reference.as(U)
    {% else %}
      Zoisite::Resident(U).at(@storage, byte_offset, U.name)
    {% end %}
  end

  # :nodoc:
  #
  # Makes this memory hold an object like *blank*, and returns that object.
  def settle(blank : U) : U forall U
    {% if T.name.starts_with?("ReferenceStorage(") %}
      object = value.to_reference.as(U)
      object.copy_instance_variables(blank)
      object
    {% else %}
      Zoisite::Memory.bad_access(@storage) if @storage.null?
      Zoisite::Memory.settle(@storage, byte_offset, blank, instance_sizeof(U), T.name, Pointer(T).element_size)
      blank
    {% end %}
  end

  private def position(offset : Int) : Int32
    Zoisite::Memory.bad_access(@storage) if @storage.null? || offset < -@offset || offset >= @storage.size &- @offset
    @offset &+ offset.to_i32!
  end
end
