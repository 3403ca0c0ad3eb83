# The base of everything that can be raised.
class Exception
  @message : String?
  @cause : Exception?
  @callstack : Zoisite::Opaque?

  def initialize(@message : String? = nil, @cause : Exception? = nil)
  end

  def message : String?
    @message
  end

  # The exception that this one wraps.
  def cause : Exception?
    @cause
  end

  # :nodoc:
  def callstack : Zoisite::Opaque?
    @callstack
  end

  # :nodoc:
  def callstack=(@callstack : Zoisite::Opaque?)
  end

  # :nodoc:
  def callstack=(calls : CallStack)
    @callstack = calls.trace
  end

  # Where this was first raised, innermost call first. Raises if it has not been.
  def backtrace : Array(String)
    backtrace?.not_nil!
  end

  def backtrace? : Array(String)?
    trace = @callstack
    trace ? CallStack.lines_of(trace) : nil
  end

  def to_s(io : IO) : Nil
    io << message
  end

  def inspect(io : IO) : Nil
    io << "#<" << self.class.name << ':' << message << '>'
  end

  def inspect_with_backtrace : String
    String.build { |io| inspect_with_backtrace(io) }
  end

  def inspect_with_backtrace(io : IO) : Nil
    io << message << " (" << self.class.name << ")\n"
    backtrace?.try &.each { |line| io << "  from " << line << '\n' }
    if cause = @cause
      io << "Caused by: "
      cause.inspect_with_backtrace(io)
    end
    io.flush
  end
end

class IndexError < Exception
  def initialize(message : String? = "Index out of bounds")
    super(message)
  end
end

class ArgumentError < Exception
  def initialize(message : String? = "Argument error")
    super(message)
  end
end

class TypeCastError < Exception
  def initialize(message : String? = "Type Cast error")
    super(message)
  end
end

class InvalidByteSequenceError < Exception
  def initialize(message : String? = "Invalid byte sequence in UTF-8 string")
    super(message)
  end
end

class KeyError < Exception
end

class DivisionByZeroError < Exception
  def initialize(message : String? = "Division by 0")
    super(message)
  end
end

class OverflowError < Exception
  def initialize(message : String? = "Arithmetic overflow")
    super(message)
  end
end

class NotImplementedError < Exception
  def initialize(item)
    super("Not Implemented: #{item}")
  end
end

class NilAssertionError < Exception
  def initialize(message : String? = "Nil assertion failed")
    super(message)
  end
end

module Zoisite
  @[Native("core.captureTrace")]
  def self.capture_trace : Opaque
  end

  @[Primitive(:needs_trace)]
  def self.needs_trace?(exception : Exception) : Bool
  end

  @[Native("core.backtraceLines", context: true)]
  def self.backtrace_lines(trace : Opaque) : Storage(String)
  end

  @[Primitive(:raise)]
  def self.unwind(exception : Exception) : NoReturn
  end
end

# Raises *exception*. One that was raised before keeps its backtrace.
def raise(exception : Exception) : NoReturn
  exception.callstack = Zoisite.capture_trace if exception.@callstack.nil? && Zoisite.needs_trace?(exception)
  Zoisite.unwind(exception)
end

def raise(message : String) : NoReturn
  raise Exception.new(message)
end

# The calls that led here, innermost first.
def caller : Array(String)
  Array(String).adopt(Zoisite.backtrace_lines(Zoisite.capture_trace))
end
