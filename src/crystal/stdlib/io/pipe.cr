# One end of `IO.pipe`, or of a pipe to a child process.
class Zoisite::PipeEnd < IO::FileDescriptor
  include Zoisite::WaitingIO

  def self.pair : {IO::FileDescriptor, IO::FileDescriptor}
    ends = descriptors(duplex: false)
    {new(ends[0]).as(IO::FileDescriptor), new(ends[1]).as(IO::FileDescriptor)}
  end

  # The reading end comes first.
  @[Native("system.pipe")]
  def self.descriptors(duplex : Bool) : Zoisite::Storage(Zoisite::Descriptor)
  end

  def initialize(descriptor : Zoisite::Descriptor)
    super(descriptor: descriptor)
  end

  def duplicate : IO::FileDescriptor
    PipeEnd.new(@descriptor).tap(&.share_with(self))
  end

  # A fiber that waits to read has to learn of it, even if a duplicate keeps the descriptor open.
  def close : Nil
    super
    @descriptor.wake_readers
  end
end
