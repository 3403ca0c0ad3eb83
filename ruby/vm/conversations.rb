# frozen_string_literal: true

module Zoisite
  # Serves the requests of a foreign call until it ends. `resume`, `reject`, `take_order` and `abandon` are
  # C functions; `src/ruby-vm/talks.ts` is the other half.
  module VM
    Fiber = ::Fiber

    # The first element of an order.
    RAISE = 0
    YIELD = 1
    SEND = 2
    SEND_BREAKABLE = 3

    # The Fibers of parked talks, by talk.
    @parked = {}

    class << self
      # Resuming gives the one argument to yield, false to yield nothing, or nil if there may be an order to take.
      #
      # Every yield and call from another language runs through here, so it is written for speed: one flat loop,
      # with no block parameter, and no `return` or `break`, which under a `rescue` would be thrown.
      # rubocop:disable Metrics, Lint/RescueException
      def converse(talk)
        step = resume(talk, nil)
        ended = false
        until ended
          begin
            step = resume(talk, yield(step)) while step
            if !step.nil?
              step = resume(talk, yield)
            elsif (order = take_order(talk)).nil? || order[0] == RAISE
              ended = true
            elsif order[0] == YIELD
              step = resume(talk, order.size == 3 ? yield(order[1], order[2]) : yield(*order.drop(1)))
            else
              step = resume(talk, order[0] == SEND ? call_method(order) : serve_rare(talk, order))
            end
          rescue Exception => e
            step = reject(talk, report(e))
          end
        end
        raise_exception(order.drop(1), e) if order
      ensure
        converse(talk) { |*args| yield(*args) } if !ended && abandon(talk)
      end
      # rubocop:enable Metrics, Lint/RescueException

      private

      def serve_rare(talk, order) = order[0] == SEND_BREAKABLE ? call_breakable(order) : switch(talk, order[1])

      # The other language's `break` becomes a real one, which no `rescue` on its way can stop.
      def call_breakable(order)
        _, receiver, name, keywords, block = order
        jump = nil
        result = receiver.__send__(name, *order.drop(5), **keywords.to_h) do |*args|
          block.call(*args)
        rescue Unwind => e
          break jump = e
        end
        jump ? propagate(jump) : result
      end

      def switch(from, to)
        @parked[from] = Fiber.current
        (@parked.delete(to) || new_worker(to)).transfer
      end

      def new_worker(talk) = Fiber.new(blocking: true, storage: nil) { converse(talk) }.tap { |worker| WORKERS[worker] = true }
    end
  end
end

# Takes the order [SEND, receiver, name, keywords, block, *arguments]. Code that is passed to `instance_eval` as a
# String sees its caller's variables and constants, so this stands outside every module and has one unlikely name.
# rubocop:disable Lint/UnderscorePrefixedVariableName
def (Zoisite::VM).call_method(__order)
  return __order[1].__send__(__order[2], *__order.drop(5), **__order[3], &__order[4]) if __order[3]

  case __order.size
  when 5 then __order[1].__send__(__order[2], &__order[4])
  when 6 then __order[1].__send__(__order[2], __order[5], &__order[4])
  else __order[1].__send__(__order[2], *__order.drop(5), &__order[4])
  end
end
# rubocop:enable Lint/UnderscorePrefixedVariableName
