# Signals to other processes, and to this one.
class Process
  def self.ppid : Int64
    parent_id.to_i64
  end

  def self.signal(signal : Signal, pid : Int) : Nil
    raise RuntimeError.from_errno("kill") unless send_signal(pid.to_i64, signal.to_s)
  end

  def self.exists?(pid : Int) : Bool
    send_signal(pid.to_i64, nil) || Errno.value.eperm?
  end

  # Handles an interrupt, a hang-up and a request to terminate.
  def self.on_terminate(&handler : ExitReason ->) : Nil
    {Signal::INT, Signal::HUP, Signal::TERM}.each do |signal|
      signal.trap { |caught| handler.call(Status.new(caught.value).exit_reason) }
    end
  end

  def self.on_interrupt(&handler : ->) : Nil
    Signal::INT.trap { handler.call }
  end

  def self.ignore_interrupts! : Nil
    Signal::INT.ignore
  end

  def self.restore_interrupts! : Nil
    Signal::INT.reset
  end

  # Until it has been waited for, a child that has ended takes a signal without complaint.
  def signal(signal : Signal) : Nil
    raise RuntimeError.from_os_error("kill", Errno::ESRCH) if @status
    return if terminated? || Process.send_signal(pid, signal.to_s) || Errno.value.esrch?
    raise RuntimeError.from_errno("kill")
  end

  def terminate(*, graceful : Bool = true) : Nil
    signal(graceful ? Signal::TERM : Signal::KILL)
  end

  @[Native("system.parentId", context: true)]
  private def self.parent_id : Int32
  end

  @[Native("system.sendSignal", context: true)]
  protected def self.send_signal(pid : Int64, name : String?) : Bool
  end
end
