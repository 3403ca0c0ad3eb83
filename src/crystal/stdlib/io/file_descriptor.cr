# An IO over a standard stream, a file or a pipe. The runtime does the buffering.
class IO::FileDescriptor < IO
  @descriptor : Zoisite::Descriptor
  # After `reopen`, the IOs that have this descriptor. The last of them closes it.
  @sharers : Array(IO::FileDescriptor)? = nil

  # Only the standard streams, 0 to 2, can be opened by number.
  def self.new(fd : Int, blocking : Bool? = nil, *, close_on_finalize : Bool = true) : IO::FileDescriptor
    IO::FileDescriptor.new(descriptor: Zoisite::Descriptor.standard(fd.to_i32))
  end

  # :nodoc:
  def initialize(*, @descriptor : Zoisite::Descriptor)
  end

  def fd : Int32
    @descriptor.number
  end

  def write_utf8_text(text : String | Char) : Nil
    @descriptor.write(encoded_for_output(text.to_s))
  end

  def write(slice : Bytes) : Nil
    @descriptor.write(String.new(slice))
  end

  def read(slice : Bytes) : Int32
    raise "Can't write to read-only Slice" if slice.read_only?
    @descriptor.read(slice.storage, slice.offset, slice.size)
  end

  def read_byte : UInt8?
    @descriptor.read_byte
  end

  def peek : Bytes
    @descriptor.peek.to_slice
  end

  def flush : self
    @descriptor.flush
    self
  end

  def fsync(flush_metadata : Bool = true) : Nil
    @descriptor.persist
  end

  def close : Nil
    flush if @sharers && !closed?
    leave_sharers ? (@descriptor = @descriptor.closed_copy) : @descriptor.close
  end

  def closed? : Bool
    @descriptor.closed?
  end

  def tty? : Bool
    @descriptor.terminal?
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

  # Every read and write waits until it is done.
  def blocking : Bool
    true
  end

  # In Crystal too, this changes how a fiber waits and not whether it does.
  def blocking=(value : Bool) : Bool
    value
  end

  def pos : Int64
    @descriptor.position
  end

  def pos=(value : Int)
    seek(value)
    value
  end

  def seek(offset : Int, whence : IO::Seek = IO::Seek::Set) : self
    @descriptor.seek(offset.to_i64, whence)
    self
  end

  # Seeks for the duration of the block.
  def seek(offset : Int, whence : IO::Seek = IO::Seek::Set, &)
    original = pos
    begin
      seek(offset, whence)
      yield
    ensure
      seek(original)
    end
  end

  def rewind : self
    seek(0)
  end

  def info : File::Info
    File::Info.new(@descriptor.status)
  end

  # From now on this IO reads and writes what *other* does.
  def reopen(other : IO::FileDescriptor) : IO::FileDescriptor
    return other if @descriptor.same?(other.@descriptor)
    flush
    @descriptor.close unless leave_sharers || fd <= 2
    @descriptor = other.@descriptor
    @sharers = other.sharers << self
    other
  end

  protected def sharers : Array(IO::FileDescriptor)
    @sharers ||= [self] of IO::FileDescriptor
  end

  # Tells whether others still have the descriptor.
  private def leave_sharers : Bool
    others = @sharers.try(&.reject!(&.same?(self)))
    @sharers = nil
    !others.nil? && !others.empty?
  end

  def read_timeout=(timeout : _)
    {% raise "read_timeout= is not supported by zoisite: a read waits until it is done" %}
  end

  def write_timeout=(timeout : _)
    {% raise "write_timeout= is not supported by zoisite: a write waits until it is done" %}
  end

  def inspect(io : IO) : Nil
    io << "#<IO::FileDescriptor:" << (closed? ? "(closed)" : " fd=#{fd}") << ">"
  end

  def pretty_print(pp : PrettyPrint) : Nil
    pp.text(inspect)
  end

  private def read_raw_through(delimiter : Char, limit : Int32) : String?
    @descriptor.read_through(delimiter, limit)
  end

  private def read_raw_to_end : String
    @descriptor.read_all
  end
end
