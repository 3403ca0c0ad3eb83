# The helpers with which hosts written for Anyolite reach past `RbRef`. There is no C interface here, so a raw value
# is an `RbRef`, and a raw interpreter is the `RbInterpreter`.
module Anyolite
  class RbRef
    # Holds the same value, and is released on its own.
    def self.new(value : RbRef) : RbRef
      Crossing(RbRef).ask("same", {value})
    end
  end

  class RbInterpreter
    def to_unsafe : RbInterpreter
      self
    end
  end

  module RbCore
    alias RbValue = RbRef

    def self.rb_inspect(rb : RbInterpreter, value : RbValue) : RbValue
      Crossing(RbRef).perform("send", {value, "inspect", nil, nil, nil})
    end

    def self.get_rb_fixnum(value : RbValue) : Int64
      Crossing(Int64).ask("same", {value})
    end

    def self.get_rb_float(value : RbValue) : Float64
      Crossing(Float64).ask("same", {value})
    end

    # The exception that `-D anyolite_legacy` last printed in place of raising it, or Ruby's nil.
    def self.get_last_rb_error(rb : RbInterpreter) : RbValue
      Crossing(RbRef).perform("raise_last_error", {rb.anchor})
    rescue error : RbError
      rb.as_current { error.ref }
    end

    def self.clear_last_rb_error(rb : RbInterpreter) : Nil
      Crossing(Nil).perform("clear_last_error", {rb.anchor})
    end

    # Each value is held by its `RbRef`, so there is no arena to save.
    def self.rb_gc_arena_save(rb : RbInterpreter) : Int32
      0
    end

    def self.rb_gc_arena_restore(rb : RbInterpreter, index : Int) : Nil
    end

    # Resumes a Ruby Fiber with the first *argc* values of *argv*.
    def self.rb_fiber_resume(rb : RbInterpreter, fiber : RbValue, argc : Int, argv : Indexable | Pointer) : RbValue
      Crossing(RbRef).perform("send", {fiber, "resume", Array.new(argc) { |index| argv[index] }, nil, nil})
    end
  end

  module RbCast
    def self.return_value(rb : RbInterpreter, value : T) : RbCore::RbValue forall T
      rb.as_current { Anyolite.create_rb_ref(value) }
    end

    def self.cast_to_string(rb : RbInterpreter, value : RbCore::RbValue) : String
      Crossing(String).ask("same", {value})
    end

    def self.check_for_true(value : RbCore::RbValue) : Bool
      value.is_bool? && Crossing(Bool).ask("same", {value})
    end

    def self.check_for_false(value : RbCore::RbValue) : Bool
      value.is_bool? && !check_for_true(value)
    end

    {% for kind in %w(nil bool fixnum float string symbol array hash) %}
      def self.check_for_{{ kind.id }}(value : RbCore::RbValue) : Bool
        value.is_{{ kind.id }}?
      end
    {% end %}
  end

  module Macro
    macro convert_from_ruby_to_crystal(rb, value, type, context = nil)
      ::Anyolite.cast_to_crystal({{ value }}, {{ type }}, {{ context }})
    end
  end
end
