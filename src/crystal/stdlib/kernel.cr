# The standard streams, the arguments, and the top-level methods that use them.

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

module Zoisite
  @[Native("system.commandArguments", context: true)]
  def self.command_arguments : Zoisite::Storage(String)
  end

  @[Native("system.programName", context: true)]
  def self.program_name : String
  end
end

# Runs *command* in a shell that shares the program's streams, and sets `$?`.
def system(command : String, args : Enumerable(String)? = nil) : Bool
  status = Process.run(command, args, shell: true, input: :inherit, output: :inherit, error: :inherit)
  $? = status
  status.success?
end

# The output of *command*, run in a shell. Sets `$?`.
def `(command : String) : String
  shell = Process.new(command, shell: true, input: :inherit, output: :pipe, error: :inherit)
  printed = shell.output.gets_to_end
  $? = shell.wait
  printed
end
