# Locks and condition variables for fibers.
module Sync
  class Error < Exception
    class Deadlock < Error
    end
  end

  # What happens when the fiber that holds a lock takes it again: a deadlock, an error, or a count.
  enum Type
    Unchecked
    Checked
    Reentrant
  end

  # What a `ConditionVariable` can release while it waits. An includer has `while_released`.
  module Lockable
  end

  # A lock that any number of readers can hold, or one writer.
  class RWLock
    include Lockable

    @readers : Int32 = 0
    @writer : Fiber?
    @depth : Int32 = 0
    @waiters : Zoisite::Waiters = Zoisite::Waiters.new

    def initialize(@type : Type = :checked)
    end

    def read(& : -> U) : U forall U
      lock_read
      begin
        yield
      ensure
        unlock_read
      end
    end

    def write(& : -> U) : U forall U
      lock_write
      begin
        yield
      ensure
        unlock_write
      end
    end

    def try_lock_read? : Bool
      @readers += 1 unless @writer
      @writer.nil?
    end

    def lock_read : Nil
      until try_lock_read?
        @waiters.wait
      end
    end

    def unlock_read : Nil
      raise Error.new("Can't unlock a lock that isn't locked for reading") if @readers == 0
      @waiters.wake_all if (@readers -= 1) == 0
    end

    def try_lock_write? : Bool
      return false unless @writer ? @type.reentrant? && @writer == Fiber.current : @readers == 0
      @writer = Fiber.current
      @depth += 1
      true
    end

    def lock_write : Nil
      raise Error::Deadlock.new("Can't lock recursively") if @type.checked? && @writer == Fiber.current
      until try_lock_write?
        @waiters.wait
      end
    end

    def unlock_write : Nil
      unless @writer
        message = "Can't unlock a lock that isn't locked"
        raise @type.unchecked? ? RuntimeError.new(message) : Error.new(message)
      end
      raise Error.new("Can't unlock a lock that another fiber holds") unless @type.unchecked? || @writer == Fiber.current
      return if (@depth -= 1) > 0
      @writer = nil
      @waiters.wake_all
    end

    # :nodoc:
    def while_released(&) : Nil
      depth = @depth
      if @readers > 0
        unlock_read
        yield
        lock_read
      else
        Math.max(depth, 1).times { unlock_write }
        yield
        depth.times { lock_write }
      end
    end
  end

  # A lock that one fiber holds at a time.
  class Mutex
    include Lockable

    def initialize(type : Type = :checked)
      @lock = RWLock.new(type)
    end

    def synchronize(& : -> U) : U forall U
      @lock.write { yield }
    end

    def lock : Nil
      @lock.lock_write
    end

    def unlock : Nil
      @lock.unlock_write
    end

    # :nodoc:
    def while_released(&) : Nil
      @lock.while_released { yield }
    end
  end

  # A value that one fiber at a time can reach.
  class Exclusive(T)
    include Lockable

    def initialize(@value : T, type : Type = :checked)
      @lock = RWLock.new(type)
    end

    def lock(& : T -> U) : U forall U
      @lock.write { yield @value }
    end

    def replace(& : T -> T) : Nil
      lock { |value| @value = yield value }
    end

    def get : T
      lock(&.itself)
    end

    def set(value : T) : Nil
      replace { value }
    end

    def unsafe_get : T
      @value
    end

    def unsafe_set(@value : T) : T
      value
    end

    # :nodoc:
    def while_released(&) : Nil
      @lock.while_released { yield }
    end
  end

  # A value that many fibers can read at once, or one can change.
  class Shared(T) < Exclusive(T)
    def shared(& : T -> U) : U forall U
      @lock.read { yield @value }
    end

    def get : T
      shared(&.itself)
    end
  end

  # Lets fibers that hold a lock wait, without it, until they are signalled.
  class ConditionVariable
    @waiters : Zoisite::Waiters = Zoisite::Waiters.new

    def initialize(@lock : Lockable)
    end

    def wait : Nil
      @lock.while_released { @waiters.wait }
    end

    def signal : Nil
      @waiters.wake_one
    end

    def broadcast : Nil
      @waiters.wake_all
    end
  end
end
