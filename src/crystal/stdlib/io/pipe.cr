# One end of `IO.pipe`. A read that finds the pipe empty lets other fibers run until one of them writes or closes.
class Zoisite::PipeEnd < IO::FileDescriptor
  def self.pair : {IO::FileDescriptor, IO::FileDescriptor}
    changed = Channel(Nil).new(1)
    reader = open_reader
    {new(reader, changed).as(IO::FileDescriptor), new(open_writer(reader), changed).as(IO::FileDescriptor)}
  end

  @[Native("system.pipeReader")]
  private def self.open_reader : Zoisite::Descriptor
  end

  @[Native("system.pipeWriter")]
  private def self.open_writer(reader : Zoisite::Descriptor) : Zoisite::Descriptor
  end

  def initialize(descriptor : Zoisite::Descriptor, @changed : Channel(Nil))
    super(descriptor: descriptor)
  end

  def write_utf8_text(text : String | Char) : Nil
    super
    wake_reader
  end

  def write(slice : Bytes) : Nil
    super
    wake_reader
  end

  def close : Nil
    super
    @changed.close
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

  private def await_input : Nil
    until @descriptor.readable?
      @changed.receive?
    end
  end

  private def wake_reader : Nil
    select
    when @changed.send(nil)
    else
    end
  end
end
