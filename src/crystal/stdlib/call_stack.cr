# The calls that led to where it was made. Error reporters give one to an exception that was never raised.
struct Exception::CallStack
  @@skipped = [] of String

  # Leaves the calls in that file out of every backtrace.
  def self.skip(filename : String) : Nil
    @@skipped << filename
  end

  # :nodoc:
  def self.lines_of(trace : Zoisite::Opaque) : Array(String)
    lines = Array(String).adopt(Zoisite.backtrace_lines(trace))
    @@skipped.each do |file|
      lines.reject! { |line| "/#{file}".ends_with?("/#{line.partition(':')[0]}") }
    end
    lines
  end

  # :nodoc:
  getter trace : Zoisite::Opaque = Zoisite.capture_trace

  def printable_backtrace : Array(String)
    CallStack.lines_of(@trace)
  end
end
