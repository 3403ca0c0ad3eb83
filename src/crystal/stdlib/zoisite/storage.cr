# A bare JavaScript array or typed array: what the collections are built on. Nothing here checks bounds.
struct Zoisite::Storage(T)
  # A plain array of *size* zeros.
  @[Primitive(:storage_new)]
  def self.new(size : Int32) : Zoisite::Storage(T)
  end

  @[Primitive(:storage_empty)]
  def self.empty : Zoisite::Storage(T)
  end

  # An empty storage that is shared, and so must stay empty.
  @[Primitive(:storage_none)]
  def self.none : Zoisite::Storage(T)
  end

  # *size* zeros that cannot grow: a typed array for floats, integers up to 32 bits and UInt64.
  @[Primitive(:storage_packed)]
  def self.packed(size : Int32) : Zoisite::Storage(T)
  end

  @[Primitive(:storage_size)]
  def size : Int32
  end

  @[Primitive(:storage_covers)]
  def covers?(index : Int32) : Bool
  end

  def covers?(index : Int) : Bool
    0 <= index && index < size
  end

  # The element itself: a mutable struct is not copied until it is stored or returned.
  @[Primitive(:storage_get)]
  def [](index : Int32) : T
  end

  # Writing at `size` appends to a plain array.
  @[Primitive(:storage_set)]
  def []=(index : Int32, value : T) : T
  end

  @[Primitive(:storage_push)]
  def push(value : T) : Nil
  end

  @[NativeCode("$0.pop()")]
  def pop : T
  end

  @[NativeCode("$0.length = $1")]
  def truncate(size : Int32) : Nil
  end

  @[NativeCode("$0 === $1")]
  def same?(other : Zoisite::Storage) : Bool
  end

  def to_s(io : IO) : Nil
    io << "#<storage>"
  end

  # Whether this is `uninitialized`.
  @[NativeCode("$0 === null")]
  def null? : Bool
  end
end
