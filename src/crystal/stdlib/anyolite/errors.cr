class Exception
  # The frames of both languages, innermost first.
  def backtrace? : Array(String)?
    own = previous_def
    own && foreign_backtrace + own.reject(&.starts_with?("<bridge>"))
  end

  # The frames that it had passed before it last came into Crystal.
  @[Native("anyolite.earlierFrames", context: true)]
  protected def foreign_backtrace : Array(String)
  end
end

module Anyolite
  # An exception from Ruby. If Crystal does not rescue it, the same Ruby exception goes on in Ruby.
  class RbError < Exception
    @class_name : String
    @ref : RbRef?
    @hint : String?

    def initialize(message : String, @class_name : String = "RuntimeError", @ref : RbRef? = nil)
      super(message)
    end

    # The name of the Ruby class.
    def class_name : String
      @class_name
    end

    # What Ruby prints after the message, such as `Did you mean?  unlock`.
    def hint : String?
      @hint
    end

    # The frames below the Crystal code that called Ruby, innermost first.
    def rb_backtrace : Array(String)
      foreign_backtrace
    end

    # The Ruby exception. For an error that the bridge itself raised, it is made on first use.
    def ref : RbRef
      @ref ||= Crossing(RbRef).perform("send_to_class", {@class_name, "new", {message}, nil, nil})
    end

    def inspect_with_backtrace(io : IO) : Nil
      io << message.try(&.chomp) << " (" << @class_name << ")\n"
      @hint.try { |hint| io << hint << '\n' }
      backtrace?.try &.each { |frame| io << "  from " << frame << '\n' }
      if cause = @cause
        io << "Caused by: "
        cause.inspect_with_backtrace(io)
      end
      io.flush
    end
  end

  # Ruby called a method whose body does not compile.
  class CompileError < RbError
    # The compiler's report, with the file, the line and its text.
    getter report : String

    def initialize(message : String, @report : String)
      super(message, "Zoisite::CompileError")
    end

    def inspect_with_backtrace(io : IO) : Nil
      io << "Ruby called a method that does not compile\n" << @report << '\n'
      io.flush
    end
  end

  # A script went past a limit of its interpreter, which is now closed.
  class LimitExceeded < Exception
  end

  class TimeLimitExceeded < LimitExceeded
  end

  class MemoryLimitExceeded < LimitExceeded
  end

  # An `RbRef` was used after `release`, or after its owner let go of the object.
  class StaleHandle < Exception
  end

  # No interpreter is open, or the one that was meant has been closed or has died.
  class InterpreterClosed < Exception
  end

  # :nodoc:
  class ExceptionClass(T)
    def self.raise_new(*args) : NoReturn
      raise T.new(*args)
    end

    # Whether *error* is a *T*, or the Ruby form of one.
    def self.matches?(error : RbRef) : Bool
      return error.is_custom?(T) if error.is_custom?
      {{ ([T] + T.all_subclasses).map(&.stringify) }}.includes?(crystal_class_of(error))
    end

    # As `matches?`, where *T* is generic and any type arguments will do.
    def self.matches_generic?(error : RbRef) : Bool
      matches?(error) || crystal_class_of(error).try(&.partition('(')[0]) == {{ T.stringify.split("(")[0] }}
    end

    private def self.crystal_class_of(error : RbRef) : String?
      return unless error.is_object? && Anyolite.does_obj_respond_to(error, :crystal_class)
      Crossing(String?).perform("send", {error, "crystal_class", nil, nil, nil})
    end
  end

  # Raises Ruby's `RuntimeError`.
  def self.raise_runtime_error(message : String) : NoReturn
    raise RbError.new(message, "RuntimeError")
  end

  # Raises Ruby's `TypeError`.
  def self.raise_type_error(message : String) : NoReturn
    raise RbError.new(message, "TypeError")
  end

  # Raises Ruby's `ArgumentError`.
  def self.raise_argument_error(message : String) : NoReturn
    raise RbError.new(message, "ArgumentError")
  end

  # Raises Ruby's `IndexError`.
  def self.raise_index_error(message : String) : NoReturn
    raise RbError.new(message, "IndexError")
  end

  # Raises Ruby's `RangeError`.
  def self.raise_range_error(message : String) : NoReturn
    raise RbError.new(message, "RangeError")
  end

  # Raises Ruby's `NameError`.
  def self.raise_name_error(message : String) : NoReturn
    raise RbError.new(message, "NameError")
  end

  # Raises Ruby's `ScriptError`.
  def self.raise_script_error(message : String) : NoReturn
    raise RbError.new(message, "ScriptError")
  end

  # Raises Ruby's `NotImplementedError`.
  def self.raise_not_implemented_error(message : String) : NoReturn
    raise RbError.new(message, "NotImplementedError")
  end

  # Raises Ruby's `KeyError`.
  def self.raise_key_error(message : String) : NoReturn
    raise RbError.new(message, "KeyError")
  end
end
