# Streams, files and the environment.
require "../io/descriptor"
require "../io/descriptor_io"
require "../io/file_descriptor"
require "../io/console"
require "../kernel"
require "../exit"

@[Autoload(Errno)]
require "../errno"
@[Autoload(SystemError)]
require "../system_error"
@[Autoload(RuntimeError)]
require "../runtime_error"
@[Autoload(IO::Error, IO::EOFError, IO::TimeoutError)]
require "../io/error"
@[Autoload(IO::Seek)]
require "../io/seek"
@[Autoload(IO::Memory)]
require "../io/memory"
@[Autoload(Zoisite::ReadIterator)]
require "../io/read_iterator"
@[Autoload(Zoisite::WaitingIO)]
require "../io/waiting_io"
@[Autoload(Zoisite::Inbox)]
require "../io/inbox"
@[Autoload(Signal)]
require "../signal"
@[Autoload(Zoisite::PipeEnd)]
require "../io/pipe"
@[Autoload(ENV)]
require "../env"
@[Autoload(Process)]
require "../process"
@[Autoload(Zoisite::Child)]
require "../process/child"
@[Autoload(System)]
require "../system"
@[Autoload(IO::ByteFormat)]
require "../io/byte_format"
@[Autoload(IO::Buffered)]
require "../io/buffered"
@[Autoload(IO::Sized)]
require "../io/sized"
@[Autoload(IO::Delimited)]
require "../io/delimited"
@[Autoload(IO::MultiWriter)]
require "../io/multi_writer"
@[Autoload(IO::Stapled)]
require "../io/stapled"
@[Autoload(IO::Hexdump)]
require "../io/hexdump"
@[Autoload(IO::ARGF)]
require "../io/argf"
@[Autoload(Path)]
require "../path"

# A class with no subclass stands for itself alone. With this one, a variable typed IO::FileDescriptor can hold a File that is loaded later.
abstract class Zoisite::LaterDescriptor < IO::FileDescriptor
end

@[Autoload(File, Zoisite::Files, Zoisite::FileStatus, Zoisite::Wildcards)]
require "../file"
@[Autoload(Dir)]
require "../dir"
@[Autoload(Crystal)]
require "../crystal"
