# One occasion of the current fiber waiting. Whatever finishes it first decides its outcome.
struct Zoisite::Wait
  @handle : Opaque

  def initialize
    @handle = Wait.open
  end

  def pending? : Bool
    Wait.pending?(@handle)
  end

  def finish(outcome : Int32 = 0) : Nil
    Wait.finish(@handle, outcome)
  end

  def finish_after(seconds : Float64, outcome : Int32) : Nil
    Wait.finish_after(@handle, seconds, outcome)
  end

  # Suspends the fiber until the wait is finished.
  def outcome : Int32
    outcome = Wait.await(@handle)
    outcome < 0 ? raise Fiber::DeadlockError.new("Deadlock: every fiber is waiting, so none can go on") : outcome
  end

  def pause(seconds : Float64) : Nil
    finish_after(seconds, 0)
    outcome
  end

  @[Native("fibers.newWait", context: true)]
  protected def self.open : Opaque
  end

  @[NativeCode("$0.pending")]
  protected def self.pending?(handle : Opaque) : Bool
  end

  @[NativeCode("$0.scheduler.finish($0, $1)")]
  protected def self.finish(handle : Opaque, outcome : Int32) : Nil
  end

  @[NativeCode("$0.scheduler.finishAfter($0, $1 * 1000, $2)")]
  protected def self.finish_after(handle : Opaque, seconds : Float64, outcome : Int32) : Nil
  end

  @[Primitive(:suspend)]
  protected def self.await(handle : Opaque) : Int32
  end
end

# Fibers that wait for the same thing, in order of arrival.
class Zoisite::Waiters
  @waits : Deque(Wait) = Deque(Wait).new

  def wait : Nil
    wait = Wait.new
    @waits << wait
    wait.outcome
  end

  def wake_one : Nil
    while wait = @waits.shift?
      return wait.finish if wait.pending?
    end
  end

  def wake_all : Nil
    @waits.each(&.finish)
    @waits.clear
  end
end
