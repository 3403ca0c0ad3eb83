class Log
  enum Severity
    Trace
    Debug
    Info
    Notice
    Warn
    Error
    Fatal
    None

    def label : String
      to_s.upcase
    end
  end

  struct Entry
    getter source : String
    getter severity : Severity
    getter message : String
    getter timestamp : Time
    getter context : Metadata
    getter data : Metadata
    getter exception : Exception?

    def initialize(@source : String, @severity : Severity, @message : String, @data : Metadata, @exception : Exception?, *,
                   @timestamp : Time = Time.local)
      @context = Log.context.metadata
    end
  end

  # What a logging block receives, to make an entry that carries data.
  struct Emitter
    # :nodoc:
    getter exception : Exception?

    # :nodoc:
    def initialize(@source : String, @severity : Severity, @exception : Exception?)
    end

    def emit(message : String = "", **data) : Entry
      emit(message, data)
    end

    def emit(message : String, data : Metadata | Hash | NamedTuple) : Entry
      Entry.new(@source, @severity, message, Metadata.build(data), @exception)
    end

    def emit(data : Metadata | Hash | NamedTuple) : Entry
      emit("", data)
    end
  end
end
