require "../spec/dsl"
require "../log"

class Log
  # Collects what the block logs, to be checked.
  def self.capture(source : String = "*", level : Severity = :trace, *, builder : Builder = Log.builder, &) : EntriesChecker
    backend = MemoryBackend.new
    builder.bind(source, level, backend)
    begin
      EntriesChecker.new(backend.entries).tap { |checker| yield checker }
    ensure
      builder.unbind(source, level, backend)
    end
  end

  def self.capture(level : Severity, *, builder : Builder = Log.builder, &) : EntriesChecker
    capture("*", level, builder: builder) { |checker| yield checker }
  end

  # Uses up captured entries in order: `check` skips to the first that matches, and `next` skips none.
  class EntriesChecker
    getter! entry : Entry

    def initialize(@entries : Array(Entry))
    end

    def check(description : _, file : String = __FILE__, line : Int32 = __LINE__, & : Entry -> Bool) : self
      while candidate = @entries.shift?
        return matched(candidate) if yield candidate
      end
      fail("No matching entries found expected #{description}", file, line)
    end

    def check(level : Severity, message : String | Regex, file : String = __FILE__, line : Int32 = __LINE__) : self
      check(description(level, message), file, line) { |candidate| candidate.severity == level && message === candidate.message }
    end

    def next(description wanted : _, file : String = __FILE__, line : Int32 = __LINE__, & : Entry -> Bool) : self
      candidate = @entries.shift? || fail("No entries found, expected #{wanted}", file, line)
      return matched(candidate) if yield candidate
      fail("No matching entries found, expected #{wanted}, but got #{description(candidate.severity, candidate.message)}", file, line)
    end

    def next(level : Severity, message : String | Regex, file : String = __FILE__, line : Int32 = __LINE__) : self
      self.next(description(level, message), file, line) { |candidate| candidate.severity == level && message === candidate.message }
    end

    def empty(file : String = __FILE__, line : Int32 = __LINE__) : self
      @entries.first?.try do |extra|
        first = description(extra.severity, extra.message)
        fail("Expected no entries, but got #{first} in a total of #{@entries.size} entries", file, line)
      end
      clear
    end

    def clear : self
      @entries.clear
      matched(nil)
    end

    private def matched(@entry : Entry?) : self
      self
    end

    private def description(level : Severity, message : String | Regex) : String
      "#{level} #{message.is_a?(Regex) ? "matching" : "with"} #{message.inspect}"
    end
  end
end
