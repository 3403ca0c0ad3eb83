# frozen_string_literal: true

module Zoisite
  # The yields of one call, which the bridge may send many at a time by running ahead of the block.
  #
  # That is right only while nothing else happens in the bridge. So before anything else is sent, what is left is
  # dropped, and the bridge is told to rewind to the yield that the block has reached.
  class Batch
    attr_reader :call

    def initialize(call)
      @call = call
      @received = 0
      @items = []
      @lock = Mutex.new
    end

    def stopped? = @stopped

    def stop
      @lock.synchronize do
        @stopped = true
        @received -= @items.slice!(0..).size
      end
    end

    def rewind_line = +%({"jsonrpc":"2.0","method":"rewind","params":{"request":#{@call.id},"taken":#{stop}}}\n)

    # `items` has the one argument of each yield, or with `spread` the list of them. Taking one is a single step that
    # no other thread can come between, so it must not look like the end.
    def run(block, items, spread)
      items = items.zip if !spread && (spread = !items.all?)
      return unless accept(items)

      if spread
        while (arguments = items.shift) do block.call(*arguments) end
      else
        while (item = items.shift) do block.call(item) end
      end
    end

    private

    def accept(items)
      @lock.synchronize { !@stopped && (@received += (@items = items).size) }
    end
  end
end
