# A lazy sequence, for a type that defines `next`. It gives `stop` once it has no more elements.
module Iterator(T)
  include Enumerable(T)

  class Stop
    INSTANCE = new
  end

  # For an iterator that draws on another, kept in `@iterator`.
  module IteratorWrapper
    # The next element of `@iterator`; at its end, returns `stop` from the calling method.
    macro wrapped_next
      %element = @iterator.next
      return stop if %element.is_a?(::Iterator::Stop)
      %element
    end
  end

  abstract def next

  def self.stop
    Stop::INSTANCE
  end

  def self.empty
    EmptyIterator(T).new
  end

  def self.of(element : T)
    RepeatingIterator(T).new(element)
  end

  def self.of(&block : -> U) forall U
    GeneratingIterator(U, typeof(Zoisite::Nesting.other_than(block.call, Stop))).new(block)
  end

  def self.chain(iters : Iterator(Iter)) forall Iter
    iters.flat_map { |iterator| iterator.each }
  end

  def self.chain(iters : Iterable(Iter)) forall Iter
    chain(iters.each)
  end

  def stop
    Stop::INSTANCE
  end

  def each
    self
  end

  def each(& : T ->) : Nil
    until (element = self.next).is_a?(Stop)
      yield element
    end
  end

  def map(&func : T -> U) forall U
    MapIterator(typeof(self), T, U).new(self, func)
  end

  def tap(&block : T ->)
    map do |element|
      block.call(element)
      element
    end
  end

  def compact_map(&func : T -> U) forall U
    map(&func).reject(Nil)
  end

  def flat_map(&func : T -> U) forall U
    source = map(&func)
    FlatMapIterator(typeof(source), typeof(Zoisite::Nesting.member(Zoisite::Example(U).value))).new(source)
  end

  def flatten
    FlattenIterator(typeof(Zoisite::Nesting.leaf(self))).new(self)
  end

  def select(&func : T -> U) forall U
    SelectIterator(typeof(self), T, U).new(self, func, true)
  end

  def select(type : U.class) forall U
    SelectTypeIterator(typeof(self), U).new(self)
  end

  def select(pattern)
    self.select { |element| pattern === element }
  end

  def reject(&func : T -> U) forall U
    SelectIterator(typeof(self), T, U).new(self, func, false)
  end

  def reject(type : U.class) forall U
    RejectTypeIterator(typeof(self), U, typeof(Zoisite::Nesting.other_than(Zoisite::Example(T).value, U))).new(self)
  end

  def reject(pattern)
    reject { |element| pattern === element }
  end

  def uniq
    uniq { |element| element }
  end

  def uniq(&func : T -> U) forall U
    seen = Set(U).new
    self.select { |element| seen.add?(func.call(element)) }
  end

  def first(n : Int)
    Zoisite.fail("ArgumentError", "Attempted to take negative size: #{n}") if n < 0
    TakeIterator(typeof(self), T).new(self, n.to_i64)
  end

  def take_while(&func : T -> U) forall U
    TakeWhileIterator(typeof(self), T, U).new(self, func)
  end

  def skip(n : Int)
    Zoisite.fail("ArgumentError", "Attempted to skip negative size: #{n}") if n < 0
    SkipIterator(typeof(self), T).new(self, n.to_i64, 0_i64)
  end

  def skip_while(&func : T -> U) forall U
    skipping = true
    reject { |element| skipping &&= !!func.call(element) }
  end

  def step(n : Int)
    Zoisite.fail("ArgumentError", "n must be greater or equal 1") if n < 1
    SkipIterator(typeof(self), T).new(self, 0_i64, n.to_i64 - 1)
  end

  def chain(other : Iterator(U)) forall U
    ChainIterator(typeof(self), typeof(other), T | U).new(self, other)
  end

  def cycle
    CycleIterator(typeof(self), T).new(self, nil)
  end

  def cycle(n : Int)
    CycleIterator(typeof(self), T).new(self, n.to_i64)
  end

  def with_index(offset : Int = 0)
    index = offset
    map { |element| {element, index}.tap { index += 1 } }
  end

  def with_index(offset : Int = 0, &)
    each_with_index(offset) { |element, index| yield element, index }
  end

  def with_object(obj)
    map { |element| {element, obj} }
  end

  def with_object(obj, &)
    each_with_object(obj) { |element| yield element, obj }
  end

  def zip(*others : Iterator) : Iterator
    sources = {self, *others}
    ZipIterator(typeof(sources), typeof(Zoisite::Zip.next_row(sources) { Zoisite.out_of_bounds })).new(sources)
  end

  def accumulate
    accumulate { |total, element| total + element }
  end

  def accumulate(initial : U) forall U
    accumulate(initial) { |total, element| total + element }
  end

  def accumulate(&block : T, T -> T)
    total = [] of T
    map do |element|
      total << (total.empty? ? element : block.call(total.pop, element))
      total.last
    end
  end

  def accumulate(initial : U, &block : U, T -> U) forall U
    total = initial
    {initial}.each.chain(map { |element| total = block.call(total, element) })
  end

  def slice(n : Int, reuse = false)
    Zoisite.fail("ArgumentError", "Invalid slice size: #{n}") if n <= 0
    buffer = Zoisite::Reuse(T).buffer(reuse)
    SliceIterator(typeof(self), typeof(buffer || [] of T)).new(self, n.to_i32, buffer)
  end

  def each_slice(n, reuse = false)
    slice(n, reuse)
  end

  def in_groups_of(size : Int, filled_up_with : U = nil, reuse = false) forall U
    Zoisite.fail("ArgumentError", "Size must be positive") if size <= 0
    buffer = Zoisite::Reuse(T | U).buffer(reuse)
    SliceIterator(typeof(self), typeof(buffer || [] of T | U)).new(self, size.to_i32, buffer).map do |group|
      (size - group.size).times { group << filled_up_with }
      group
    end
  end

  def cons(n : Int, reuse = false)
    Zoisite.fail("ArgumentError", "Invalid cons size: #{n}") if n <= 0
    window = Zoisite::Reuse(T).buffer(reuse) || [] of T
    ConsIterator(typeof(self), typeof(window)).new(self, n.to_i32, window, !!reuse)
  end

  def cons_pair : Iterator({T, T})
    cons(2, true).map { |window| {window[0], window[1]} }
  end

  def chunk(reuse = false, &block : T -> U) forall U
    buffer = Zoisite::Reuse(T).buffer(reuse)
    map { |element| {block.call(element), element} }
      .chunk_while { |left, right| Enumerable::Chunk.continues?(left[0], right[0]) }
      .reject { |run| run[0][0].is_a?(Enumerable::Chunk::Drop.class) }
      .map do |run|
        elements = buffer ? buffer.clear : [] of T
        run.each { |pair| elements << pair[1] }
        {Enumerable::Chunk.kept(run[0][0]), elements}
      end
  end

  def slice_after(reuse : Bool | Array(T) = false, &block : T -> B) forall B
    SliceAfterIterator(typeof(self), T, B).new(self, Zoisite::Reuse(T).buffer(reuse), block)
  end

  def slice_after(pattern, reuse : Bool | Array(T) = false)
    slice_after(reuse) { |element| pattern === element }
  end

  def slice_before(reuse : Bool | Array(T) = false, &block : T -> B) forall B
    slice_when(reuse) { |_, element| block.call(element) }
  end

  def slice_before(pattern, reuse : Bool | Array(T) = false)
    slice_before(reuse) { |element| pattern === element }
  end

  def slice_when(reuse : Bool | Array(T) = false, &block : T, T -> B) forall B
    SliceWhenIterator(typeof(self), T, B).new(self, Zoisite::Reuse(T).buffer(reuse), block)
  end

  def chunk_while(reuse : Bool | Array(T) = false, &block : T, T -> B) forall B
    slice_when(reuse) { |left, right| !block.call(left, right) }
  end
end

require "./iterator/sources"
require "./iterator/adapters"
require "./iterator/groups"
require "./iterator/selections"
