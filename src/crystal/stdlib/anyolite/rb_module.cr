module Anyolite
  # A class or module that exists only in Ruby.
  abstract class RbNamespace
    @ref : RbRef

    # :nodoc:
    def initialize(*, @ref : RbRef)
    end

    # The class or module called *name*, or nil if Ruby has none.
    def self.get_from_ruby_name(rb : RbInterpreter, name : String, under : RbNamespace | Class | Nil = nil) : self?
      found = Crossing(RbRef).perform("find_constant", {rb.anchor, Anyolite.operand(under), name})
      found.is_custom?("Module") ? new(ref: found) : nil
    end

    def to_rb_obj : RbRef
      @ref
    end

    # :ditto:
    def to_unsafe : RbRef
      @ref
    end
  end

  class RbModule < RbNamespace
    # Defines a Ruby module, unless it exists already.
    def self.new(rb : RbInterpreter, name : String, under : RbNamespace | Class | Nil = nil) : RbModule
      new(ref: Crossing(RbRef).perform("define_module", {rb.anchor, Anyolite.operand(under), name, "Module", nil}))
    end
  end

  class RbClass < RbNamespace
    # Defines a Ruby class, unless it exists already.
    def self.new(rb : RbInterpreter, name : String, superclass : RbClass | Class | Nil = nil,
                 under : RbNamespace | Class | Nil = nil) : RbClass
      new(ref: Crossing(RbRef).perform("define_module", {rb.anchor, Anyolite.operand(under), name, "Class", Anyolite.operand(superclass)}))
    end
  end
end
