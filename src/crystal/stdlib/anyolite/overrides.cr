module Anyolite
  # :nodoc:
  # Tells the compiler that Ruby may subclass the type whose class is *T*.
  struct Wrapped(T)
  end

  # :nodoc:
  # What the compiler puts in front of a method that a Ruby or JavaScript subclass may override.
  module Overrides
    @[NativeCode("($0.$overrides !== undefined && $0.$overrides.takes($0, $1))")]
    def self.takes?(object : Reference, name : String) : Bool
    end

    @[Native("anyolite.missingOverride")]
    def self.missing(object : Reference, label : String) : NoReturn
    end

    def self.cannot_yield(label : String) : NoReturn
      raise NotImplementedError.new("#{label} yields, so only Crystal can implement it: capture its block with `&block`")
    end
  end

  class Crossing(R)
    # :nodoc:
    # It blocks until some peer overrides the method, so that those which nobody overrides need not be able to wait.
    @[Native("anyolite.callOverride")]
    def self.call_override(crossing : Class, object : Reference, name : String, operands : Tuple) : R
    end
  end
end
