class Log
  # Where entries end up.
  abstract class Backend
    property dispatcher : Dispatcher

    def initialize(dispatch_mode : DispatchMode = :async)
      @dispatcher = Dispatcher.for(dispatch_mode)
    end

    def initialize(@dispatcher : Dispatcher)
    end

    abstract def write(entry : Entry)

    def close : Nil
      @dispatcher.close
    end

    # :nodoc:
    def dispatch(entry : Entry) : Nil
      @dispatcher.dispatch(entry, self)
    end
  end

  class IOBackend < Backend
    property io : IO
    property formatter : Formatter

    def initialize(@io : IO = STDOUT, *, @formatter : Formatter = ShortFormat, dispatcher : Dispatcher::Spec = DispatchMode::Async)
      super(dispatcher)
    end

    def write(entry : Entry) : Nil
      format(entry)
      @io.puts
      @io.flush
    end

    def format(entry : Entry) : Nil
      @formatter.format(entry, @io)
    end
  end

  class MemoryBackend < Backend
    getter entries = [] of Entry

    def initialize
      super(DispatchMode::Direct)
    end

    def write(entry : Entry) : Nil
      @entries << entry
    end
  end

  # Passes entries on to several backends, each with a level of its own unless `level` is set.
  class BroadcastBackend < Backend
    property level : Severity?

    @backends = {} of Backend => Severity

    def initialize
      super(DispatchMode::Direct)
    end

    def append(backend : Backend, level : Severity) : Nil
      @backends[backend] = level
    end

    def write(entry : Entry) : Nil
      @backends.each { |backend, own_level| backend.dispatch(entry) if entry.severity >= (@level || own_level) }
    end

    def close : Nil
      @backends.each_key(&.close)
    end

    # :nodoc:
    def min_level : Severity
      @backends.values.min? || Severity::None
    end

    # :nodoc:
    def single_backend? : {Backend, Severity}?
      @backends.first if @backends.size == 1
    end
  end
end
