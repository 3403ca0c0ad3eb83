# Streams, files and the environment.
require "../io/descriptor"
require "../io/file_descriptor"
require "../kernel"

@[Autoload(Errno)]
require "../errno"
@[Autoload(SystemError)]
require "../system_error"
@[Autoload(IO::Error, IO::EOFError, IO::TimeoutError)]
require "../io/error"
@[Autoload(IO::Seek)]
require "../io/seek"
@[Autoload(IO::Memory)]
require "../io/memory"
@[Autoload(Zoisite::ReadIterator)]
require "../io/read_iterator"
@[Autoload(Zoisite::PipeEnd)]
require "../io/pipe"
@[Autoload(ENV)]
require "../env"
@[Autoload(Process)]
require "../process"
