# frozen_string_literal: true

module Zoisite
  # Queue and SizedQueue, for threads that are switched only where they wait.
  module VM
    class Thread
      # Hands items to threads in the order that they asked.
      class Queue
        include SharedState

        def initialize(items = [])
          raise TypeError, "can't convert #{items.class} into Array" unless items.respond_to?(:to_a)

          @items = items.to_a.dup
          @takers = WaitList.new
        end

        def push(item)
          raise ClosedQueueError, "queue closed" if closed?

          @items << item
          @takers.wake_first
          self
        end
        alias << push
        alias enq push

        def pop(non_block = false, timeout: nil) # rubocop:disable Style/OptionalBooleanParameter
          deadline = deadline_for(non_block, timeout)
          raise ThreadError, "queue empty" if non_block && empty?

          @items.shift if @takers.wait_until(deadline) { !@items.empty? || closed? }
        end
        alias shift pop
        alias deq pop

        def close
          @closed = true
          tap { @takers.wake_all }
        end

        def clear = tap { @items.clear }
        def closed? = @closed == true
        def empty? = @items.empty?
        def num_waiting = @takers.size
        def length = @items.size
        alias size length

        private

        def deadline_for(non_block, timeout)
          raise ArgumentError, "can't set a timeout if non_block is enabled" if non_block && timeout

          Interval.deadline(timeout)
        end
      end

      # Makes `push` wait for room.
      class SizedQueue < Queue
        attr_reader :max

        def initialize(max)
          super()
          @givers = WaitList.new
          self.max = max
        end

        def max=(max)
          raise ArgumentError, "queue size must be positive" unless max.positive?

          @max = max
          @givers.wake_first
        end

        def push(item, non_block = false, timeout: nil) # rubocop:disable Style/OptionalBooleanParameter
          deadline = deadline_for(non_block, timeout)
          raise ThreadError, "queue full" if non_block && size >= max && !closed?

          super(item) if @givers.wait_until(deadline) { size < max || closed? }
        end
        alias << push
        alias enq push

        def pop(...)
          super
        ensure
          @givers.wake_first
        end
        alias shift pop
        alias deq pop

        def close = super.tap { @givers.wake_all }
        def clear = super.tap { @givers.wake_first }
        def num_waiting = super + @givers.size
      end
    end

    %i[Queue SizedQueue].each { |name| Object.const_set(name, Thread.const_get(name)) }
  end
end
