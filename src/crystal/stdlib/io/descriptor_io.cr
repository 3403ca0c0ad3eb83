# Reading and writing through a descriptor of the runtime's. The includer says how to wait, in `await_input` and `await_room`.
module Zoisite::DescriptorIO
  @descriptor : Zoisite::Descriptor

  def fd : Int32
    @descriptor.number
  end

  def closed? : Bool
    @descriptor.closed?
  end

  def write_utf8_text(text : String | Char) : Nil
    @descriptor.write(encoded_for_output(text.to_s))
    await_room
  end

  def write(slice : Bytes) : Nil
    @descriptor.write(String.new(slice))
    await_room
  end

  def flush : self
    @descriptor.flush
    await_room
    self
  end

  def read(slice : Bytes) : Int32
    raise "Can't write to read-only Slice" if slice.read_only?
    await_input unless slice.empty?
    @descriptor.read(slice.storage, slice.offset, slice.size)
  end

  def read_byte : UInt8?
    await_input
    @descriptor.read_byte
  end

  def peek : Bytes
    await_input
    @descriptor.peek.to_slice
  end

  def sync? : Bool
    @descriptor.sync?
  end

  def sync=(sync : Bool) : Bool
    flush
    @descriptor.sync = sync
  end

  def flush_on_newline? : Bool
    @descriptor.flush_on_newline?
  end

  def flush_on_newline=(flush_on_newline : Bool) : Bool
    @descriptor.flush_on_newline = flush_on_newline
  end

  def read_buffering? : Bool
    true
  end

  def buffer_size : Int32
    DEFAULT_BUFFER_SIZE
  end

  # Reads are always buffered, and a buffer's size only affects speed, so these two settings have no effect.
  def read_buffering=(read_buffering : Bool) : Bool
    read_buffering
  end

  def buffer_size=(size : Int) : Int
    size
  end

  def read_timeout : Time::Span?
    @descriptor.read_timeout.try(&.seconds)
  end

  def write_timeout : Time::Span?
    @descriptor.write_timeout.try(&.seconds)
  end

  # A number is in seconds.
  def read_timeout=(timeout : Time::Span | Number | Nil)
    Zoisite::Descriptor.let_fibers_run
    @descriptor.read_timeout = timeout.try(&.to_f)
    timeout
  end

  def write_timeout=(timeout : Time::Span | Number | Nil)
    @descriptor.write_timeout = timeout.try(&.to_f)
    timeout
  end

  private def read_raw_through(delimiter : Char, limit : Int32) : String?
    await_input unless limit == 0
    line = @descriptor.read_through(delimiter, limit)
    while line && @descriptor.stopped_short?
      await_input
      line += @descriptor.read_through(delimiter, limit - line.bytesize) || ""
    end
    line
  end

  private def read_raw_to_end : String
    all = ""
    loop do
      await_input
      all += @descriptor.read_all
      return all unless @descriptor.stopped_short?
    end
  end
end
