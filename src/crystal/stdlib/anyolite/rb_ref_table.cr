module Anyolite
  # Reports on the handles between the two languages. They are freed without anybody's help.
  module RbRefTable
    # The live handles of both directions. It collects both heaps first, so it is exact but slow.
    def self.number_of_references : Int32
      RbInterpreter.any_open? ? Crossing(Int32).perform("count_references", {nil}) : 0
    end

    def self.inspect(io : IO) : Nil
      io << "Anyolite::RbRefTable(" << number_of_references << " references)"
    end

    # Frees every handle that nothing holds. Those still in use stay valid.
    def self.reset : Nil
      number_of_references
    end

    def self.get_current_interpreter : RbInterpreter
      RbInterpreter.current
    end

    # Raises unless *rb* can be used.
    def self.check_interpreter(rb : RbInterpreter) : Nil
      raise InterpreterClosed.new("this Ruby interpreter is closed") if rb.closed?
    end

    # The key of an object's wrapper: its `rb_ref_id` if it has one, and otherwise its `object_id`.
    def self.get_object_id(value : Reference) : UInt64
      value.responds_to?(:rb_ref_id) ? value.rb_ref_id.to_u64! : value.object_id
    end

    # Whether the object with this key has a live wrapper.
    def self.is_registered?(id : Int) : Bool
      RbInterpreter.any_open? && Crossing(Bool).ask("is_registered", {nil, id})
    end

    # `:logging` reports on standard error each object that is handed to Ruby, and each wrapper that is collected.
    # The others decide what happens when Ruby constructs an object whose `rb_ref_id` is taken:
    # `:replace_conflicting_pointers` gives the id to the new object; failing that, `:pedantic` raises;
    # and where nothing is raised, `:warnings` reports it.
    def self.set_option(option : Symbol) : Nil
      switch_option(option, true)
    end

    def self.unset_option(option : Symbol) : Nil
      switch_option(option, false)
    end

    @[Native("anyolite.isOptionActive", context: true)]
    def self.option_active?(option : Symbol) : Bool
    end

    @[Native("anyolite.switchOption", context: true)]
    private def self.switch_option(option : Symbol, on : Bool) : Nil
    end
  end
end
