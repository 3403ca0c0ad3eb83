# Iterators that map, filter, cut or join others, one element at a time. *I* is the type of the source.
module Iterator(T)
  # :nodoc:
  class MapIterator(I, T, U)
    include Iterator(U)

    def initialize(@source : I, @func : T -> U)
    end

    def next
      element = @source.next
      element.is_a?(Stop) ? element : @func.call(element)
    end
  end

  # :nodoc:
  class SelectIterator(I, T, U)
    include Iterator(T)

    def initialize(@source : I, @func : T -> U, @wanted : Bool)
    end

    def next
      while true
        element = @source.next
        return element if element.is_a?(Stop) || !!@func.call(element) == @wanted
      end
    end
  end

  # :nodoc:
  class SelectTypeIterator(I, T)
    include Iterator(T)

    def initialize(@source : I)
    end

    def next
      while true
        element = @source.next
        return element if element.is_a?(Stop)
        return element if element.is_a?(T)
      end
    end
  end

  # :nodoc:
  class RejectTypeIterator(I, R, T)
    include Iterator(T)

    def initialize(@source : I)
    end

    def next
      while true
        element = @source.next
        return element if element.is_a?(Stop)
        return element unless element.is_a?(R)
      end
    end
  end

  # :nodoc:
  class TakeIterator(I, T)
    include Iterator(T)

    def initialize(@source : I, @remaining : Int64)
    end

    def next
      return stop if @remaining == 0
      @remaining -= 1
      @source.next
    end
  end

  # :nodoc:
  class TakeWhileIterator(I, T, U)
    include Iterator(T)

    def initialize(@source : I, @func : T -> U)
      @ended = false
    end

    def next
      return stop if @ended
      element = @source.next
      return element if element.is_a?(Stop) || @func.call(element)
      @ended = true
      stop
    end
  end

  # :nodoc:
  #
  # Skips some elements before the first one that it gives, and some between each two.
  class SkipIterator(I, T)
    include Iterator(T)

    def initialize(@source : I, @before_next : Int64, @between : Int64)
    end

    def next
      while @before_next > 0
        @before_next -= 1
        return stop if @source.next.is_a?(Stop)
      end
      @before_next = @between
      @source.next
    end
  end

  # :nodoc:
  class ChainIterator(I, J, T)
    include Iterator(T)

    def initialize(@first : I, @second : J)
      @on_first = true
    end

    def next
      if @on_first
        element = @first.next
        return element unless element.is_a?(Stop)
        @on_first = false
      end
      @second.next
    end
  end

  # :nodoc:
  class CycleIterator(I, T)
    include Iterator(T)

    def initialize(@source : I, @rounds : Int64?)
      @seen = [] of T
      @replaying = false
      @given = 0_i64
    end

    def next
      rounds = @rounds
      return stop if rounds && rounds <= 0
      unless @replaying
        element = @source.next
        return (@seen << element).last unless element.is_a?(Stop)
        @replaying = true
      end
      return stop if @seen.empty? || (rounds && @given // @seen.size + 1 >= rounds)
      @given += 1
      @seen[(@given - 1) % @seen.size]
    end
  end

  # :nodoc:
  class ZipIterator(Sources, T)
    include Iterator(T)

    def initialize(@sources : Sources)
    end

    def next
      Zoisite::Zip.next_row(@sources) { return stop }
    end
  end

  # :nodoc:
  #
  # Gives the members of each array or iterator that the source gives, and any other element as it is.
  class FlatMapIterator(I, T)
    include Iterator(T)

    @read_inner : Proc(T | Stop)?

    def initialize(@source : I)
    end

    def next
      while true
        if read_inner = @read_inner
          member = read_inner.call
          return member unless member.is_a?(Stop)
          @read_inner = nil
        end
        element = @source.next
        return element unless element.is_a?(Array) || element.is_a?(Iterator)
        @read_inner = reader_of(element.each)
      end
    end

    private def reader_of(iterator)
      Proc(T | Stop).new { iterator.next.as(T | Stop) }
    end
  end

  # :nodoc:
  class FlattenIterator(T)
    include Iterator(T)

    # One for each level of nesting that is open. A reader gives `Unset` when it has opened another level.
    @readers = [] of Proc(T | Stop | Zoisite::Unset)

    def initialize(source)
      descend(source)
    end

    def next
      while reader = @readers.last?
        element = reader.call
        if element.is_a?(Stop)
          @readers.pop
        elsif !element.is_a?(Zoisite::Unset)
          return element
        end
      end
      stop
    end

    private def descend(iterator) : Zoisite::Unset
      @readers << Proc(T | Stop | Zoisite::Unset).new do
        element = iterator.next
        (element.is_a?(Array) || element.is_a?(Iterator) ? descend(element.each) : element).as(T | Stop | Zoisite::Unset)
      end
      Zoisite::Unset.new
    end
  end
end
