# A fixed sequence with a type for each position. The compiler handles indexes that are literals.
struct Tuple
  include Indexable(Union(*T))
  include Comparable(Tuple)

  def self.new(*args : *T)
    {% if @type.name(generic_args: false) == @type.name %}
      args
    {% else %}
      args.as(self)
    {% end %}
  end

  def self.types
    {% begin %}
      Zoisite.tuple({% for index in 0...T.size %} self[{{index}}], {% end %})
    {% end %}
  end

  def self.[](index : Int)
    types[index]
  end

  def self.[]?(index : Int)
    types[index]?
  end

  def self.[](range : Range)
    {% raise "Tuple.[](Range) can only be called with range literals known at compile-time" %}
  end

  def self.from(array : Array) : self
    types.from(array)
  end

  # For a tuple of types: the elements of *array*, each cast to its type.
  def from(array : Array)
    raise ArgumentError.new("Expected array of size #{size} but one of size #{array.size} was given.") if array.size != size
    {% begin %}
      Zoisite.tuple({% for index in 0...T.size %} self[{{index}}].cast(array[{{index}}]), {% end %})
    {% end %}
  end

  def size
    {{T.size}}
  end

  def unsafe_fetch(index : Int)
    {% if T.size > 16 && T.map(&.stringify).uniq.size == 1 %}
      item_at(index.to_i32!)
    {% else %}
      {% for index in 0...T.size %}
        return self[{{index}}] if index == {{index}}
      {% end %}
      Zoisite.out_of_bounds
    {% end %}
  end

  # Constant time, for a lookup table whose items have one type.
  @[Native("collections.tupleItem")]
  private def item_at(index : Int32) : Union(*T)
  end

  def [](range : Range)
    {% raise "Tuple#[](Range) can only be called with range literals known at compile-time" %}
  end

  def at(index : Int)
    self[index]
  end

  def at(index : Int, &)
    fetch(index) { yield }
  end

  def first
    self[0]
  end

  def first?
    self[0]?
  end

  def last
    self[-1]
  end

  def last?
    self[-1]?
  end

  def each(& : Union(*T) ->) : Nil
    {% if T.size <= 4 %}
      {% for index in 0...T.size %}
        yield self[{{index}}]
      {% end %}
    {% else %}
      size.times { |index| yield unsafe_fetch(index) }
    {% end %}
  end

  def map(& : Union(*T) ->)
    {% begin %}
      Zoisite.tuple({% for index in 0...T.size %} yield(self[{{index}}]), {% end %})
    {% end %}
  end

  def map_with_index(offset = 0, &)
    {% begin %}
      Zoisite.tuple({% for index in 0...T.size %} yield(self[{{index}}], offset + {{index}}), {% end %})
    {% end %}
  end

  def reduce(memo, &)
    {% for index in 0...T.size %}
      memo = yield memo, self[{{index}}]
    {% end %}
    memo
  end

  def reduce(&)
    {% if T.size == 0 %}
      raise Enumerable::EmptyError.new
    {% else %}
      memo = self[0]
      {% for index in 1...T.size %}
        memo = yield memo, self[{{index}}]
      {% end %}
      memo
    {% end %}
  end

  def reduce?(&)
    {% unless T.size == 0 %}
      reduce { |memo, element| yield memo, element }
    {% end %}
  end

  def min
    reduce { |least, element| Zoisite::Sorting.less?(element, least) ? element : least }
  end

  def max
    reduce { |greatest, element| Zoisite::Sorting.greater?(element, greatest) ? element : greatest }
  end

  def reverse
    {% begin %}
      Zoisite.tuple({% for index in 1..T.size %} self[{{T.size - index}}], {% end %})
    {% end %}
  end

  def +(other : Tuple)
    Zoisite.tuple(*self, *other)
  end

  def clone
    {% begin %}
      Zoisite.tuple({% for index in 0...T.size %} self[{{index}}].clone, {% end %})
    {% end %}
  end

  def to_static_array : StaticArray
    {% begin %}
      StaticArray(Union(*T), {{T.size}}).new { |index| unsafe_fetch(index) }
    {% end %}
  end

  def ==(other : Tuple)
    other.equal_from?(self)
  end

  def ==(other)
    false
  end

  def ===(other : Tuple)
    other.matched_by?(self)
  end

  def <=>(other : Tuple)
    other.order_from(self)
  end

  def hash(hasher)
    {% for index in 0...T.size %}
      hasher = self[{{index}}].hash(hasher)
    {% end %}
    hasher
  end

  # :nodoc:
  def fold_hash(state : Int32) : Int32
    {% for index in 0...T.size %}
      state = Zoisite::Hashing.fold(state, self[{{index}}])
    {% end %}
    state
  end

  def to_s(io : IO) : Nil
    padded = Zoisite::Nesting.braced?(first?)
    io << (padded ? "{ " : "{")
    {% for index in 0...T.size %}
      {% if index > 0 %} io << ", " {% end %}
      self[{{index}}].inspect(io)
    {% end %}
    io << (padded ? " }" : "}")
  end

  def pretty_print(pp) : Nil
    pp.list("{", self, "}")
  end

  # The operators call these on their right operand, which may be a union, so that each pair of types gets its own code.
  protected def equal_from?(left : U) : Bool forall U
    {% if T.size == U.size %}
      {% for index in 0...T.size %}
        return false unless left[{{index}}] == self[{{index}}]
      {% end %}
    {% end %}
    {{T.size == U.size}}
  end

  protected def matched_by?(left : U) : Bool forall U
    {% if T.size == U.size %}
      {% for index in 0...T.size %}
        return false unless left[{{index}}] === self[{{index}}]
      {% end %}
    {% end %}
    {{T.size == U.size}}
  end

  protected def order_from(left : U) forall U
    {% for index in 0...(T.size < U.size ? T.size : U.size) %}
      order = left[{{index}}] <=> self[{{index}}]
      return order unless order == 0
    {% end %}
    {{U.size <=> T.size}}
  end
end

module Zoisite
  # A tuple literal that may be empty.
  def self.tuple(*items)
    items
  end
end
