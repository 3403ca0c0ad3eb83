# The end of a program, and the handlers that run before it.

# Handlers run last first, with the exit status and the unhandled exception, if any.
def at_exit(&handler : Int32, Exception? ->) : Nil
  Zoisite.add_exit_handler(handler)
end

def exit(status : Int32 = 0) : NoReturn
  Process.exit(Zoisite.run_exit_handlers(status, nil))
end

def abort(message = nil, status : Int32 = 1) : NoReturn
  STDERR.puts(message) if message
  exit(status)
end

module Zoisite
  @@exit_handlers : Zoisite::Storage(Proc(Int32, Exception?, Nil))?

  def self.add_exit_handler(handler : Proc(Int32, Exception?, Nil)) : Nil
    note_exit_handler
    (@@exit_handlers ||= Zoisite::Storage(Proc(Int32, Exception?, Nil)).empty).push(handler)
  end

  # Gives the status to exit with, which a handler that raises turns into a failure.
  def self.run_exit_handlers(status : Int32, error : Exception?) : Int32
    handlers = @@exit_handlers
    while handlers && handlers.size > 0
      begin
        handlers.pop.call(status, error)
      rescue failure
        STDERR << "Error running at_exit handler: " << failure.message << "\n"
        status = 1 if status == 0
      end
    end
    status
  end

  @[Native("system.noteExitHandler", context: true)]
  private def self.note_exit_handler : Nil
  end

  @[Native("system.exit", context: true)]
  def self.halt(status : Int32) : NoReturn
  end
end
