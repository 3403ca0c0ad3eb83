# Lets one fiber at a time into a stretch of code that may wait.
class Mutex
  # What happens when the fiber that holds the lock takes it again: an error, a count, or a deadlock.
  enum Protection
    Checked
    Reentrant
    Unchecked
  end

  @protection : Protection
  @owner : Fiber?
  @depth : Int32 = 0
  @waiters : Zoisite::Waiters = Zoisite::Waiters.new

  def initialize(@protection : Protection = :checked)
  end

  def lock : Nil
    fiber = Fiber.current
    if @owner == fiber && !@protection.unchecked?
      raise "Attempt to lock a mutex recursively (deadlock)" if @protection.checked?
    else
      while @owner
        @waiters.wait
      end
    end
    @owner = fiber
    @depth += 1
  end

  def unlock : Nil
    unless @protection.unchecked?
      raise "Attempt to unlock a mutex which is not locked" unless @owner
      raise "Attempt to unlock a mutex locked by another fiber" unless @owner == Fiber.current
    end
    @depth = Math.max(@depth - 1, 0)
    return if @depth > 0
    @owner = nil
    @waiters.wake_one
  end

  def synchronize(&)
    lock
    begin
      yield
    ensure
      unlock
    end
  end
end
