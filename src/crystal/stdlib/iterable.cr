# Lazy counterparts of `Enumerable`'s methods, for a collection whose `each` gives an iterator.
module Iterable(T)
  abstract def each

  def cycle
    each.cycle
  end

  def cycle(n)
    each.cycle(n)
  end

  def chunk(reuse = false, &block : T -> U) forall U
    each.chunk(reuse, &block)
  end

  def each_slice(count : Int, reuse = false)
    each.slice(count, reuse)
  end

  def each_cons(count : Int, reuse = false)
    each.cons(count, reuse)
  end

  def each_cons_pair
    each.cons_pair
  end

  def each_step(n : Int)
    each.step(n)
  end

  def each_step(n : Int, *, offset : Int)
    each.skip(offset).step(n)
  end

  def each_with_index(offset = 0)
    each.with_index(offset)
  end

  def each_with_object(obj)
    each.with_object(obj)
  end

  def slice_after(reuse : Bool | Array(T) = false, &block : T -> B) forall B
    each.slice_after(reuse, &block)
  end

  def slice_after(pattern, reuse : Bool | Array(T) = false)
    each.slice_after(pattern, reuse)
  end

  def slice_before(reuse : Bool | Array(T) = false, &block : T -> B) forall B
    each.slice_before(reuse, &block)
  end

  def slice_before(pattern, reuse : Bool | Array(T) = false)
    each.slice_before(pattern, reuse)
  end

  def slice_when(reuse : Bool | Array(T) = false, &block : T, T -> B) forall B
    each.slice_when(reuse, &block)
  end

  def chunk_while(reuse : Bool | Array(T) = false, &block : T, T -> B) forall B
    each.chunk_while(reuse, &block)
  end
end
