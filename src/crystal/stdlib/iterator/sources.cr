# Iterators that produce elements by themselves or read them from a collection.
module Iterator(T)
  # :nodoc:
  struct EmptyIterator(T)
    include Iterator(T)

    def next : T | Stop
      stop
    end
  end

  # :nodoc:
  struct RepeatingIterator(T)
    include Iterator(T)

    def initialize(@element : T)
    end

    def next
      @element
    end
  end

  # :nodoc:
  struct GeneratingIterator(R, T)
    include Iterator(T)

    def initialize(@generator : -> R)
    end

    def next
      @generator.call
    end
  end

  # :nodoc:
  class IndexedIterator(C, T)
    include Iterator(T)

    def initialize(@collection : C, @index : Int32, @direction : Int32)
    end

    def next
      index = @index
      return stop if index < 0 || index >= @collection.size
      @index = index &+ @direction
      @collection.unsafe_fetch(index)
    end
  end

  # :nodoc:
  class IndexIterator(C)
    include Iterator(Int32)

    def initialize(@collection : C)
      @index = 0
    end

    def next
      @index < @collection.size ? (@index += 1) - 1 : stop
    end
  end

  # :nodoc:
  class EntryIterator(K, V)
    include Iterator({K, V})

    def initialize(@hash : Hash(K, V))
      @entry = 0
    end

    def next
      entry = @hash.entry_from(@entry)
      return stop if entry < 0
      @entry = entry &+ 1
      @hash.pair_at(entry)
    end
  end

  # :nodoc:
  class RangeIterator(B, E)
    include Iterator(B)

    @current : B

    def initialize(@range : Range(B, E), @stride : Int32)
      @current = range.begin
      @started = false
    end

    def next
      current = @current
      return stop if current.nil?
      last = @range.end
      (@started ? @stride : 0).times do
        return stop unless last.nil? || current < last
        @current = current = current.succ
      end
      @started = true
      last.nil? || current < last || (!@range.exclusive? && current == last) ? current : stop
    end
  end

  # :nodoc:
  class ReverseRangeIterator(B, E)
    include Iterator(E)

    @current : E
    @pending : Bool # whether @current has yet to be given

    def initialize(@range : Range(B, E))
      @current = range.end
      @pending = !range.exclusive?
    end

    def next
      current = @current
      return stop if current.nil?
      first = @range.begin
      unless @pending
        return stop unless first.nil? || first < current
        @current = current = current.pred
      end
      @pending = false
      first.nil? || first <= current ? current : stop
    end
  end

  # :nodoc:
  class SteppingIterator(T, L, S)
    include Iterator(T)

    @direction : Int32

    def initialize(@current : T, @limit : L, @step : S, @exclusive : Bool)
      @direction = Zoisite::Stepping.direction(current, limit, step)
      @started = false
    end

    def next
      return stop unless Zoisite::Stepping.starts?(@current, @limit, @direction, @exclusive)
      if @started
        return stop unless Zoisite::Stepping.continues?(@current, @limit, @step, @direction, @exclusive)
        @current += @step
      end
      @started = true
      @current
    end

    def sum(initial)
      limit = @limit
      step = @step
      current = @current
      return super unless current.is_a?(Int) && limit.is_a?(Int) && step.is_a?(Int) && initial.is_a?(Int)
      first = self.next
      return initial if first.is_a?(Stop)
      return initial + first if step == 0
      @current = Zoisite::Stepping.last_integer(first, limit, step, @exclusive)
      initial + Zoisite::Stepping.sum(first, @current, step)
    end
  end
end
