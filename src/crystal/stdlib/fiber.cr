require "./fiber/waiting"

# A thread of execution that runs until it waits. Fibers never run at the same time.
class Fiber
  # Raised in the main fiber when it waits for something that no fiber is left to do.
  class DeadlockError < Exception
  end

  @name : String?
  @state : Zoisite::Opaque

  # The fiber does not run until it is enqueued.
  def initialize(@name : String? = nil, &proc : ->)
    @state = uninitialized Zoisite::Opaque
    @state = Fiber.new_state(self, @name, proc)
    Zoisite::Descriptor.let_fibers_run
  end

  # :nodoc:
  def initialize(*, main @state : Zoisite::Opaque)
    @name = "main"
  end

  def self.current : Fiber
    state = current_state
    fiber_of(state) || attach(state, Fiber.new(main: state))
  end

  # Lets every fiber that is ready run.
  def self.yield : Nil
    Zoisite::Waiter.sleep(0.0)
  end

  # Waits until another fiber enqueues this one.
  def self.suspend : Nil
    Zoisite::Waiter.current.suspend
  end

  def name : String?
    @name
  end

  def name=(@name : String?)
  end

  # Makes a new or suspended fiber ready to run.
  def enqueue : Nil
    Fiber.enqueue(@state)
  end

  # Suspends the current fiber and runs this one.
  def resume : Nil
    Fiber.run_next(@state)
    Fiber.suspend
  end

  def running? : Bool
    same?(Fiber.current)
  end

  def resumable? : Bool
    !running?
  end

  def dead? : Bool
    Fiber.dead?(@state)
  end

  def to_s(io : IO) : Nil
    io << "#<Fiber:0x" << object_id.to_s(16)
    io << ": " << @name if @name
    io << '>'
  end

  def inspect(io : IO) : Nil
    to_s(io)
  end

  @[Native("fibers.newFiber", context: true)]
  protected def self.new_state(fiber : Fiber, name : String?, body : ->) : Zoisite::Opaque
  end

  @[Native("fibers.enqueue", context: true)]
  protected def self.enqueue(state : Zoisite::Opaque) : Nil
  end

  @[Native("fibers.runNext", context: true)]
  protected def self.run_next(state : Zoisite::Opaque) : Nil
  end

  @[Native("fibers.isDead")]
  protected def self.dead?(state : Zoisite::Opaque) : Bool
  end

  @[Native("fibers.currentFiber", context: true)]
  private def self.current_state : Zoisite::Opaque
  end

  @[NativeCode("$0.object")]
  private def self.fiber_of(state : Zoisite::Opaque) : Fiber?
  end

  @[NativeCode("$0.object = $1")]
  private def self.attach(state : Zoisite::Opaque, fiber : Fiber) : Fiber
  end
end
