# How a pipe or a socket waits: other fibers run meanwhile, and a time-out raises.
module Zoisite::WaitingIO
  def self.await_input(descriptor : Zoisite::Descriptor) : Nil
    until descriptor.readable?
      waiter = Waiter.current
      descriptor.watch_input(waiter)
      raise IO::TimeoutError.new("Read timed out") unless waiter.suspend_for(descriptor.read_timeout)
    end
  end

  private def await_input : Nil
    await_input_or_fail unless @descriptor.has_input?
  end

  private def await_room : Nil
    await_room_or_fail unless @descriptor.written?
  end

  private def await_input_or_fail : Nil
    WaitingIO.await_input(@descriptor)
    @descriptor.read_failure.try { |name| raise transfer_error("read", name) }
  end

  private def await_room_or_fail : Nil
    while @descriptor.full?
      waiter = Waiter.current
      @descriptor.watch_room(waiter)
      raise IO::TimeoutError.new("Write timed out") unless waiter.suspend_for(@descriptor.write_timeout)
    end
    check_open
    @descriptor.take_write_failure.try { |name| raise transfer_error("write", name) }
  end

  private def transfer_error(call : String, errno_name : String) : IO::Error
    IO::Error.from_os_error("#{call} (#{inspect})", Errno.named(errno_name), target: inspect)
  end
end

# What only the descriptor of a pipe or a socket has, or needs.
class Zoisite::Descriptor
  @[NativeCode("$0.watchInput($1)")]
  def watch_input(waiter : Zoisite::Waiter) : Nil
  end

  @[NativeCode("$0.writers.add($1)")]
  def watch_room(waiter : Zoisite::Waiter) : Nil
  end

  # Whether a read would neither wait nor fail.
  @[NativeCode("($0.isReadable() && $0.readFailure === null)")]
  def has_input? : Bool
  end

  @[NativeCode("$0.readFailure")]
  def read_failure : String?
  end

  @[NativeCode("$0.isWritten")]
  def written? : Bool
  end

  @[NativeCode("$0.isFull")]
  def full? : Bool
  end

  @[NativeCode("$0.takeWriteFailure()")]
  def take_write_failure : String?
  end

  @[NativeCode("$0.readers.wakeAll()")]
  def wake_readers : Nil
  end
end
