# frozen_string_literal: true

module Zoisite
  # Serves the requests of a foreign call until it ends. `resume`, `reject`, `take_order` and `abandon` are
  # C functions; `src/ruby-vm/talks.ts` has them, and the numbers of the orders.
  module VM
    Fiber = ::Fiber

    # The Fibers of parked talks, by talk.
    @parked = {}

    class << self
      # Resuming gives the one argument to yield, false to yield nothing, or nil if there is an order to take.
      # Every yield and call from another language runs through here, so it stays one flat loop.
      # rubocop:disable Metrics, Lint/RescueException, Style/InfiniteLoop, Style/ExplicitBlockArgument
      def converse(talk, &block)
        step = resume(talk, nil)
        while true
          begin
            step = resume(talk, yield(step)) while step
            next step = resume(talk, yield) unless step.nil?

            order = take_order(talk)
            case order.shift
            when 0 then return (ended = order)[0]
            when 1 then break ended = order
            when 2 then step = resume(talk, yield(*order))
            when 3 then step = resume(talk, call_method(*order))
            else step = resume(talk, switch(talk, order[0]))
            end
          rescue Exception => e
            step = reject(talk, report(e))
          end
        end
        raise_exception(ended)
      ensure
        converse(talk, &block) if !ended && abandon(talk)
      end
      # rubocop:enable Metrics, Lint/RescueException, Style/InfiniteLoop, Style/ExplicitBlockArgument

      private

      def call_method(receiver, name, keywords, block, *args)
        keywords ? receiver.__send__(name, *args, **keywords, &block) : receiver.__send__(name, *args, &block)
      end

      def switch(from, to)
        @parked[from] = Fiber.current
        (@parked.delete(to) || Fiber.new(blocking: true) { converse(to) }).transfer
      end
    end
  end
end
