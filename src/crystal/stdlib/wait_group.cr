# Waits for a number of fibers to finish.
class WaitGroup
  @count : Int32
  @waiters : Zoisite::Waiters = Zoisite::Waiters.new

  # Yields a new group, then waits for it.
  def self.wait(&) : Nil
    group = new
    yield group
    group.wait
  end

  def initialize(n : Int32 = 0)
    @count = n
  end

  # Runs the block in a fiber that this group waits for.
  def spawn(*, name : String? = nil, &block) : Fiber
    add
    ::spawn(name: name) do
      block.call
    ensure
      done
    end
  end

  def add(n : Int32 = 1) : Nil
    check_count
    @count += n
    return if @count > 0
    @waiters.wake_all
    check_count
  end

  def done : Nil
    add(-1)
  end

  def wait : Nil
    if @count > 0
      @waiters.wait
      raise RuntimeError.new("Positive WaitGroup counter (early wake up?)") if @count > 0
    end
    check_count
  end

  private def check_count : Nil
    raise RuntimeError.new("Negative WaitGroup counter") if @count < 0
  end
end
