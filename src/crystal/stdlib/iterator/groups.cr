# Iterators that gather neighbouring elements. Given a buffer, they give it each time instead of a new array.
module Iterator(T)
  # :nodoc:
  class SliceIterator(I, Group)
    include Iterator(Group)

    def initialize(@source : I, @count : Int32, @buffer : Group?)
    end

    def next
      group = @buffer.try(&.clear) || Group.new
      @count.times do
        element = @source.next
        break if element.is_a?(Stop)
        group << element
      end
      group.empty? ? stop : group
    end
  end

  # :nodoc:
  class ConsIterator(I, Window)
    include Iterator(Window)

    def initialize(@source : I, @count : Int32, @window : Window, @reuse : Bool)
    end

    def next
      while true
        element = @source.next
        return element if element.is_a?(Stop)
        @window.shift if @window.size == @count
        @window << element
        return @reuse ? @window : @window.dup if @window.size == @count
      end
    end
  end

  # :nodoc:
  class SliceAfterIterator(I, T, B)
    include Iterator(Array(T))

    def initialize(@source : I, @buffer : Array(T)?, @ends_slice : T -> B)
    end

    def next
      element = @source.next
      return element if element.is_a?(Stop)
      slice = @buffer.try(&.clear) || [] of T
      until element.is_a?(Stop)
        slice << element
        break if @ends_slice.call(element)
        element = @source.next
      end
      slice
    end
  end

  # :nodoc:
  class SliceWhenIterator(I, T, B)
    include Iterator(Array(T))

    def initialize(@source : I, @buffer : Array(T)?, @splits : T, T -> B)
      @held = [] of T # the element that ended the last slice, if any
    end

    def next
      previous = @held.pop { @source.next }
      return previous if previous.is_a?(Stop)
      slice = (@buffer.try(&.clear) || [] of T) << previous
      until (element = @source.next).is_a?(Stop)
        break @held << element if @splits.call(slice.last, element)
        slice << element
      end
      slice
    end
  end
end
