# An IO over a standard stream, a file or a pipe. The runtime does the buffering.
class IO::FileDescriptor < IO
  include Zoisite::DescriptorIO

  # After `reopen`, the IOs that have this descriptor. The last of them closes it.
  @sharers : Array(IO::FileDescriptor)? = nil

  # Only the standard streams, 0 to 2, can be opened by number.
  def self.new(fd : Int, blocking : Bool? = nil, *, close_on_finalize : Bool = true) : IO::FileDescriptor
    IO::FileDescriptor.new(descriptor: Zoisite::Descriptor.standard(fd.to_i32))
  end

  # :nodoc:
  def initialize(*, @descriptor : Zoisite::Descriptor)
  end

  def fsync(flush_metadata : Bool = true) : Nil
    @descriptor.persist
  end

  def close : Nil
    flush if @sharers && !closed?
    leave_sharers ? (@descriptor = @descriptor.closed_copy) : @descriptor.close
  end

  def tty? : Bool
    @descriptor.terminal?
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
    share_with(other)
    Zoisite::Descriptor.let_fibers_run
    other
  end

  protected def share_with(other : IO::FileDescriptor) : Nil
    @sharers = other.sharers << self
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

  def inspect(io : IO) : Nil
    io << "#<IO::FileDescriptor:" << (closed? ? "(closed)" : " fd=#{fd}") << ">"
  end

  def pretty_print(pp : PrettyPrint) : Nil
    pp.text(inspect)
  end

  # :nodoc:
  #
  # Another IO over the same descriptor, which stays open until both are closed.
  def duplicate : IO::FileDescriptor
    IO::FileDescriptor.new(descriptor: @descriptor).tap(&.share_with(self))
  end

  # Only a program with fibers sets the proc, so in any other nothing that reads has to be a generator.
  private def await_input : Nil
    Zoisite::Descriptor.input_waiter.try(&.call(@descriptor)) unless @descriptor.readable?
  end

  private def await_room : Nil
  end
end
