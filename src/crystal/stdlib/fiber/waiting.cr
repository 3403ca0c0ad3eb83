# The current fiber on one occasion of waiting, held by the runtime. Whatever wakes it first decides the outcome.
class Zoisite::Waiter
  @[Native("fibers.newWaiter", context: true)]
  def self.current : Zoisite::Waiter
  end

  @[NativeCode("$0.pending")]
  def pending? : Bool
  end

  @[NativeCode("$0.scheduler.wake($0, $1)")]
  def wake(outcome : Int32) : Nil
  end

  @[NativeCode("$0.scheduler.wakeAfter($0, $1 * 1000, $2)")]
  def wake_after(seconds : Float64, outcome : Int32) : Nil
  end

  # Suspends the fiber until it is woken, and gives the outcome.
  def suspend : Int32
    outcome = Zoisite::Waiter.yield_to_scheduler(self)
    outcome < 0 ? Zoisite::Waiter.deadlock : outcome
  end

  # Gives false if the time runs out first.
  def suspend_for(seconds : Float64?) : Bool
    wake_after(seconds, 1) if seconds
    suspend == 0
  end

  def self.sleep(seconds : Float64) : Nil
    waiter = current
    waiter.wake_after(seconds, 0)
    waiter.suspend
  end

  def self.deadlock : NoReturn
    raise Fiber::DeadlockError.new("Deadlock: every fiber is waiting, so none can go on")
  end

  @[Primitive(:suspend)]
  def self.yield_to_scheduler(waiter : Zoisite::Waiter) : Int32
  end
end

# Fibers that wait for the same thing, in order of arrival.
class Zoisite::Waiters
  @waiters : Deque(Waiter) = Deque(Waiter).new

  def wait : Nil
    waiter = Waiter.current
    @waiters << waiter
    waiter.suspend
  end

  def wake_one : Nil
    while waiter = @waiters.shift?
      return waiter.wake(0) if waiter.pending?
    end
  end

  def wake_all : Nil
    @waiters.each(&.wake(0))
    @waiters.clear
  end
end
