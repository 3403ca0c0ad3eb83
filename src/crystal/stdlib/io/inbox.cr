# What has come from outside the program and waits to be taken, held by the runtime.
class Zoisite::Inbox(T)
  # Gives nil once the inbox is closed. Yields the name of a failure, which is "timeout" if the time runs out.
  def take(seconds : Float64? = nil, & : String -> NoReturn) : T?
    until ready?
      waiter = Zoisite::Waiter.current
      watch(waiter)
      yield "timeout" unless waiter.suspend_for(seconds)
    end
    take_item || take_failure.try { |name| yield name }
  end

  # For an inbox that neither fails nor closes.
  def take : T
    take { |name| raise RuntimeError.from_os_error(nil, Errno.named(name)) }.not_nil!
  end

  @[NativeCode("$0.isReady")]
  def ready? : Bool
  end

  @[NativeCode("$0.watchers.add($1)")]
  private def watch(waiter : Zoisite::Waiter) : Nil
  end

  @[NativeCode("$0.take()")]
  private def take_item : T?
  end

  @[NativeCode("$0.takeFailure()")]
  private def take_failure : String?
  end
end
