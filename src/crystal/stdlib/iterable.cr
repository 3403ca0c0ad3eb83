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

  {% for name in %w(slice_after slice_before) %}
    def {{ name.id }}(reuse : Bool | Array(T) = false, &block : T -> B) forall B
      each.{{ name.id }}(reuse, &block)
    end

    def {{ name.id }}(pattern, reuse : Bool | Array(T) = false)
      each.{{ name.id }}(pattern, reuse)
    end
  {% end %}

  {% for name in %w(slice_when chunk_while) %}
    def {{ name.id }}(reuse : Bool | Array(T) = false, &block : T, T -> B) forall B
      each.{{ name.id }}(reuse, &block)
    end
  {% end %}
end
