class Log
  enum DispatchMode
    Sync
    Async
    Direct
  end

  # Decides when an entry reaches its backend.
  module Dispatcher
    alias Spec = Dispatcher | DispatchMode

    abstract def dispatch(entry : Entry, backend : Backend)

    def close
    end

    # :nodoc:
    def self.for(mode : DispatchMode) : Dispatcher
      case mode
      in .sync?   then SyncDispatcher.new
      in .async?  then AsyncDispatcher.new
      in .direct? then DirectDispatcher
      end
    end
  end

  # Writes at once.
  module DirectDispatcher
    extend Dispatcher

    def self.dispatch(entry : Entry, backend : Backend) : Nil
      backend.write(entry)
    end
  end

  # Writes at once, one fiber at a time.
  class SyncDispatcher
    include Dispatcher

    @lock = Mutex.new(:unchecked)

    def dispatch(entry : Entry, backend : Backend) : Nil
      @lock.synchronize { backend.write(entry) }
    end
  end

  # Writes from another fiber, or when the buffer fills or is closed. The code that logs never has to wait for a fiber.
  class AsyncDispatcher
    include Dispatcher

    @pending = Deque({Entry, Backend}).new

    def initialize(@buffer_size : Int32 = 2048)
    end

    def dispatch(entry : Entry, backend : Backend) : Nil
      spawn { write_pending } if @pending.empty?
      @pending << {entry, backend}
      write_pending if @pending.size > @buffer_size
    end

    def close : Nil
      write_pending
    end

    private def write_pending : Nil
      while waiting = @pending.shift?
        entry, backend = waiting
        backend.write(entry)
      end
    end
  end
end
