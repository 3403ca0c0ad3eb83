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
      raise NotImplementedError.new("#{label} yields, so only Crystal can implement it: give its block a type, as in `& : String ->`")
    end
  end

  # :nodoc:
  # A block that is yielded to, while an override has it. The call sets `@over` as it ends.
  class Loan
    @over = false
    @leaving = false

    def check : Nil
      raise RbError.new("this block was only lent for the length of the call, which has ended", "LocalJumpError") if @over || @leaving
    end

    def leave : NoReturn
      @leaving = true
      Loan.unwind
    end

    @[Native("anyolite.unwind")]
    def self.unwind : NoReturn
    end
  end

  class Crossing(R)
    # :nodoc:
    # It blocks until some peer overrides the method, so that those which nobody overrides need not be able to wait.
    @[Native("anyolite.callOverride")]
    def self.call_override(crossing : Class, object : Reference, name : String, operands : Tuple, loan : Loan?) : R
    end
  end
end
