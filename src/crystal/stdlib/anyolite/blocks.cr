module Anyolite
  # :nodoc:
  # Crystal blocks in calls to Ruby. Ruby may keep one, so it must be captured, and a captured block cannot
  # `break`. The user's block is therefore given to `once`, inside the captured one, where a `break` ends `once`.
  module Blocks
    # The value of a block that did not break.
    struct Finished(T)
      getter value : T

      def initialize(@value : T)
      end
    end

    # Tells one call's `break` from another's.
    class Target
    end

    def self.once(&)
      Finished.new(yield)
    end

    def self.once(first, *rest, &)
      Finished.new(yield first, *rest)
    end

    # Gives the call's result, or the value of a `break`.
    def self.call(crossing, operation : String, operands : Tuple, arity : Int32, has_splat : Bool, &block : Array(RbRef) -> U) forall U
      target = Target.new
      running = true
      broken = nil
      result = nil
      given = ->(items : Array(RbRef)) do
        outcome = block.call(items)
        if outcome.is_a?(Finished)
          outcome.value
        else
          raise RbError.new("break from a Crystal block whose call has ended", "LocalJumpError") unless running
          broken = {outcome}
          leave(target)
        end
      end
      begin
        until_left(target, -> { result = {crossing.perform(operation, {*operands, {given, arity, has_splat}})}; nil })
      ensure
        running = false
      end
      (result || broken).not_nil![0]
    end

    # Unwinds both languages as far as the `until_left` of this target.
    @[Native("anyolite.leave")]
    private def self.leave(target : Target) : NoReturn
    end

    @[Native("anyolite.untilLeft", suspends: true)]
    private def self.until_left(target : Target, body : Proc(Nil)) : Nil
    end
  end
end
