# The standard streams, the top-level methods that use them, and the end of a program.

STDIN  = IO::FileDescriptor.new(descriptor: Zoisite::Descriptor.standard(0))
STDOUT = IO::FileDescriptor.new(descriptor: Zoisite::Descriptor.standard(1))
STDERR = IO::FileDescriptor.new(descriptor: Zoisite::Descriptor.standard(2))

PROGRAM_NAME = Zoisite.program_name
ARGV         = Array(String).adopt(Zoisite.command_arguments)
ARGF         = IO::ARGF.new(ARGV, STDIN)
EOL          = "\n"

def gets(*args, **options) : String?
  STDIN.gets(*args, **options)
end

def read_line(*args, **options) : String
  STDIN.read_line(*args, **options)
end

def puts(*objects) : Nil
  STDOUT.puts(*objects)
end

def print(*objects) : Nil
  STDOUT.print(*objects)
  STDOUT.flush if STDOUT.tty?
end

def printf(format_string : String, *args) : Nil
  printf(format_string, args)
end

def printf(format_string : String, args : Array | Tuple) : Nil
  print sprintf(format_string, args)
end

def sprintf(format_string : String, *args) : String
  sprintf(format_string, args)
end

def sprintf(format_string : String, args : Array | Tuple) : String
  Zoisite::Formatter.format(format_string, args)
end

def p(object)
  object.inspect(STDOUT)
  STDOUT.puts
  object
end

def p(*objects)
  objects.each { |object| p(object) }
  objects
end

def p(**objects)
  p(objects) unless objects.empty?
end

def pp(object)
  PrettyPrint.format(object, STDOUT, 79)
  STDOUT.puts
  object
end

def pp(*objects)
  objects.each { |object| pp(object) }
  objects
end

def pp(**objects)
  pp(objects) unless objects.empty?
end

# Handlers run last first, with the exit status and the unhandled exception, if any.
def at_exit(&handler : Int32, Exception? ->) : Nil
  Zoisite.add_exit_handler(handler)
end

def exit(status : Int32 = 0) : NoReturn
  Zoisite.halt(Zoisite.run_exit_handlers(status, nil))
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

  @[Native("system.commandArguments", context: true)]
  def self.command_arguments : Zoisite::Storage(String)
  end

  @[Native("system.programName", context: true)]
  def self.program_name : String
  end
end

def system(command : String, args = nil) : Bool
  {% raise "system is not supported: zoisite programs cannot start processes" %}
end

def `(command) : String
  {% raise "a command literal is not supported: zoisite programs cannot start processes" %}
end
