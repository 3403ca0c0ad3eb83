# A collection without duplicates, in order of insertion.
struct Set(T)
  include Enumerable(T)
  include Iterable(T)

  @hash : Hash(T, Nil)

  def initialize(initial_capacity = nil)
    @hash = Hash(T, Nil).new
  end

  protected def initialize(*, over @hash : Hash(T, Nil))
  end

  def self.new(enumerable : Enumerable(T))
    Set(T).new.concat(enumerable)
  end

  def self.additive_identity : self
    new
  end

  def compare_by_identity : self
    @hash.compare_by_identity
    self
  end

  def compare_by_identity? : Bool
    @hash.compare_by_identity?
  end

  def size : Int32
    @hash.size
  end

  def empty? : Bool
    @hash.empty?
  end

  def includes?(object) : Bool
    @hash.has_key?(object)
  end

  def ===(object : T) : Bool
    includes?(object)
  end

  def each(& : T ->) : Nil
    @hash.each_key { |element| yield element }
  end

  def each
    @hash.each_key
  end

  def <<(object : T) : self
    add(object)
  end

  def add(object : T) : self
    @hash[object] = nil
    self
  end

  def add?(object : T) : Bool
    before = @hash.size
    @hash[object] = nil
    @hash.size > before
  end

  def concat(elems) : self
    elems.each { |element| self << element }
    self
  end

  def delete(object) : Bool
    @hash.delete(object) { return false }
    true
  end

  def subtract(other : Enumerable) : self
    other.each { |element| delete(element) }
    self
  end

  def clear : self
    @hash.clear
    self
  end

  def map!(& : T -> T) : self
    @hash.transform_keys! { |element| yield element }
    self
  end

  def select!(& : T ->) : self
    @hash.select! { |element| yield element }
    self
  end

  def reject!(& : T ->) : self
    @hash.reject! { |element| yield element }
    self
  end

  def rehash : Nil
    @hash.rehash
  end

  # Walks the smaller set, whose order the result has.
  def &(other : Set) : Set(T)
    common = comparing_alike(Set(T).new)
    if other.size < size
      other.each { |element| common << element if element.is_a?(T) && includes?(element) }
      return common if other.is_a?(Set(T))
    end
    each { |element| common << element if other.includes?(element) }
    common
  end

  def |(other : Set(U)) : Set(T | U) forall U
    comparing_alike(Set(T | U).new).concat(self).concat(other)
  end

  def +(other : Set(U)) : Set(T | U) forall U
    self | other
  end

  def -(other : Set) : Set(T)
    Set(T).new(over: @hash.reject { |element| other.includes?(element) })
  end

  def -(other : Enumerable) : Set(T)
    dup.subtract(other)
  end

  def ^(other : Enumerable(U)) : Set(T | U) forall U
    either = comparing_alike(Set(T | U).new).concat(self)
    other.each { |element| includes?(element) ? either.delete(element) : either.add(element) }
    either
  end

  def ==(other : Set) : Bool
    same?(other) || (size == other.size && subset_of?(other))
  end

  def intersects?(other : Set) : Bool
    size < other.size ? any? { |element| other.includes?(element) } : other.any? { |element| includes?(element) }
  end

  def subset_of?(other : Set) : Bool
    size <= other.size && all? { |element| other.includes?(element) }
  end

  def proper_subset_of?(other : Set) : Bool
    size < other.size && subset_of?(other)
  end

  def superset_of?(other : Set) : Bool
    other.subset_of?(self)
  end

  def proper_superset_of?(other : Set) : Bool
    other.proper_subset_of?(self)
  end

  def hash(hasher)
    hasher.unordered(self) { |element, fresh| element.hash(fresh) }
  end

  def object_id : UInt64
    @hash.object_id
  end

  def same?(other : Set) : Bool
    @hash.same?(other.@hash)
  end

  def dup : Set(T)
    Set(T).new(over: @hash.dup)
  end

  def clone : Set(T)
    each_with_object(comparing_alike(Set(T).new)) { |element, copy| copy << element.clone.as(T) }
  end

  def to_s(io : IO) : Nil
    io << "Set{"
    join(io, ", ") { |element| element.inspect(io) }
    io << "}"
  end

  def inspect(io : IO) : Nil
    to_s(io)
  end

  def pretty_print(pp) : Nil
    pp.list("Set{", self, "}")
  end

  # Makes *set* compare elements as this one does.
  private def comparing_alike(set)
    compare_by_identity? ? set.compare_by_identity : set
  end
end
