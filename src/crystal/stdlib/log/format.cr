class Log
  class_property(progname : String) { File.basename(PROGRAM_NAME) }

  module Formatter
    abstract def format(entry : Log::Entry, io : IO)

    def self.new(&proc : (Log::Entry, IO) ->) : Formatter
      ProcFormatter.new(proc)
    end
  end

  # :nodoc:
  struct ProcFormatter
    include Formatter

    def initialize(@proc : (Log::Entry, IO) ->)
    end

    def format(entry : Log::Entry, io : IO) : Nil
      @proc.call(entry, io)
    end
  end

  # A subclass is itself a formatter. Its `run` writes the parts of an entry with these methods.
  abstract struct StaticFormatter
    macro inherited
      extend ::Log::Formatter
    end

    def self.format(entry : Log::Entry, io : IO) : Nil
      new(entry, io).run
    end

    def initialize(@entry : Log::Entry, @io : IO)
    end

    abstract def run

    def string(str) : Nil
      @io << str
    end

    def timestamp : Nil
      @entry.timestamp.to_rfc3339(@io, fraction_digits: 6)
    end

    def message : Nil
      @io << @entry.message
    end

    def severity : Nil
      @io << @entry.severity.label.rjust(6)
    end

    def progname : Nil
      @io << Log.progname
    end

    def pid(*, before = '#', after = nil) : Nil
      @io << before << Process.pid << after
    end

    {% for part in %w(source data context) %}
      def {{ part.id }}(*, before = nil, after = nil) : Nil
        @io << before << @entry.{{ part.id }} << after unless @entry.{{ part.id }}.empty?
      end
    {% end %}

    def exception(*, before = '\n', after = nil) : Nil
      @entry.exception.try { |error| @io << before << error.inspect_with_backtrace << after }
    end
  end

  # Defines a `StaticFormatter` from a string whose interpolations call its methods.
  macro define_formatter(name, pattern)
    struct {{ name }} < ::Log::StaticFormatter
      def run
        {% for piece in pattern.is_a?(StringInterpolation) ? pattern.expressions : [pattern] %}
          {% if piece.is_a?(StringLiteral) %}
            string({{ piece }})
          {% else %}
            {{ piece }}
          {% end %}
        {% end %}
      end
    end
  end

  define_formatter ShortFormat,
    "#{timestamp} #{severity} - #{source(after: ": ")}#{message}#{data(before: " -- ")}#{context(before: " -- ")}#{exception}"
end
