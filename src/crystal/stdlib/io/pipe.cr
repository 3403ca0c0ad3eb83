# One end of `IO.pipe`. Reading an empty pipe, or writing more than it holds, lets other fibers run until one of them changes that.
class Zoisite::PipeEnd < IO::FileDescriptor
  def self.pair : {IO::FileDescriptor, IO::FileDescriptor}
    waiters = Waiters.new
    reader = open_reader
    {new(reader, waiters).as(IO::FileDescriptor), new(open_writer(reader), waiters).as(IO::FileDescriptor)}
  end

  @[Native("system.pipeReader")]
  private def self.open_reader : Zoisite::Descriptor
  end

  @[Native("system.pipeWriter")]
  private def self.open_writer(reader : Zoisite::Descriptor) : Zoisite::Descriptor
  end

  def initialize(descriptor : Zoisite::Descriptor, @waiters : Waiters)
    super(descriptor: descriptor)
  end

  def write_utf8_text(text : String | Char) : Nil
    super
    await_room
  end

  def write(slice : Bytes) : Nil
    super
    await_room
  end

  def close : Nil
    super
    @waiters.wake_all
  end

  def read(slice : Bytes) : Int32
    await_input unless slice.empty?
    super
  end

  def read_byte : UInt8?
    await_input
    super
  end

  def peek : Bytes
    await_input
    super
  end

  private def read_raw_through(delimiter : Char, limit : Int32) : String?
    read_bytes_through(delimiter, limit)
  end

  private def read_raw_to_end : String
    String.build { |all| IO.copy(self, all) }
  end

  # A writer that is woken runs only after the read, so it finds the room that the read has made.
  private def await_input : Nil
    until @descriptor.readable?
      @waiters.wait
    end
    @waiters.wake_all
  end

  private def await_room : Nil
    @waiters.wake_all
    while @descriptor.overfull?
      @waiters.wait
    end
  end
end
