# A double-ended queue. It wraps an array, which already adds and removes at both ends in O(1) amortised.
class Deque(T)
  include Indexable::Mutable(T)

  @items : Array(T)

  def initialize
    @items = [] of T
  end

  def initialize(initial_capacity : Int)
    Zoisite.count(initial_capacity, "Negative deque capacity: %d")
    @items = [] of T
  end

  def initialize(size : Int, value : T)
    @items = Array(T).new(Zoisite.count(size, "Negative deque size: %d"), value)
  end

  def self.new(size : Int, & : Int32 -> T)
    deque = Deque(T).new
    Zoisite.count(size, "Negative deque size: %d").times { |index| deque << yield index }
    deque
  end

  def self.new(array : Array(T))
    Deque(T).new.concat(array)
  end

  def self.additive_identity : self
    new
  end

  def size : Int32
    @items.size
  end

  def unsafe_fetch(index : Int) : T
    @items.unsafe_fetch(index)
  end

  def unsafe_put(index : Int, value : T)
    @items.unsafe_put(index, value)
  end

  def <<(value : T)
    push(value)
  end

  def push(value : T)
    @items << value
    self
  end

  def unshift(value : T) : self
    @items.unshift(value)
    self
  end

  def insert(index : Int, value : T) : self
    @items.insert(index, value)
    self
  end

  def concat(other : Enumerable) : self
    @items.concat(other)
    self
  end

  def pop : T
    @items.pop
  end

  def pop(&)
    @items.pop { yield }
  end

  def pop? : T?
    @items.pop?
  end

  def pop(n : Int) : Nil
    @items.pop(n)
  end

  def shift
    @items.shift
  end

  def shift(&)
    @items.shift { yield }
  end

  def shift?
    @items.shift?
  end

  def shift(n : Int) : Nil
    @items.shift(n)
  end

  def delete(obj) : Bool
    size > reject! { |element| element == obj }.size
  end

  def delete_at(index : Int) : T
    @items.delete_at(index)
  end

  def select!(& : T ->) : self
    reject! { |element| !yield(element) }
  end

  def select!(pattern) : self
    select! { |element| pattern === element }
  end

  def reject!(& : T ->) : self
    @items.reject! { |element| yield element }
    self
  end

  def reject!(pattern) : self
    reject! { |element| pattern === element }
  end

  def clear
    @items.clear
    self
  end

  # Turns whichever way moves fewer elements.
  def rotate!(n : Int = 1) : Nil
    return if size <= 1
    steps = (n.to_i64 % size).to_i32
    if steps * 2 <= size
      steps.times { @items << @items.shift }
    else
      (size - steps).times { @items.unshift(@items.pop) }
    end
  end

  def +(other : Deque(U)) forall U
    Deque(T | U).new.concat(self).concat(other)
  end

  def ==(other : Deque)
    @items == other.@items
  end

  def dup
    Deque(T).new(@items)
  end

  def clone
    clone_once(Deque(T).new) do |copy|
      each { |element| copy << element.clone.as(T) }
    end
  end

  def to_s(io : IO) : Nil
    inspect(io)
  end

  def inspect(io : IO) : Nil
    io << "Deque{...}" unless exec_recursive(:inspect) { inspect_elements(io, "Deque{", "}") }
  end

  def pretty_print(pp)
    pp.text("Deque{...}") unless exec_recursive(:pretty_print) { pp.list("Deque{", self, "}") }
  end
end
