# :nodoc:
#
# One side of passing a value. A transfer that ends without being done met a closed channel.
class Channel::Transfer(T)
  @value : T
  @done : Bool = false
  @wait : Zoisite::Wait?
  @outcome : Int32 = 0

  def initialize(@value : T)
  end

  def initialize
    @value = uninitialized T
  end

  def value : T
    @value
  end

  def done? : Bool
    @done
  end

  def fill(@value : T) : Nil
    @done = true
  end

  def drain : T
    @done = true
    @value
  end

  # False once another branch of its `select` has been taken.
  def waiting? : Bool
    !!@wait.try(&.pending?)
  end

  def wake : Nil
    @wait.try(&.finish(@outcome))
  end

  def enlist(queue : Deque(Channel::Transfer(T)), @wait : Zoisite::Wait, @outcome : Int32) : Nil
    queue << self
  end

  def wait_in(queue : Deque(Channel::Transfer(T))) : Nil
    wait = Zoisite::Wait.new
    enlist(queue, wait, 0)
    wait.outcome
  end
end

# :nodoc:
#
# A branch of a `select` has `attempt`, `enlist`, `withdraw` and `result`.
struct Channel::SendAction(T)
  def initialize(@channel : Channel(T), @transfer : Channel::Transfer(T))
  end

  def attempt : Bool
    @channel.offer(@transfer)
  end

  def enlist(wait : Zoisite::Wait, index : Int32) : Nil
    @transfer.enlist(@channel.@senders, wait, index)
  end

  def withdraw : Nil
    @channel.@senders.delete(@transfer) unless @transfer.done?
  end

  def result : Nil
    raise Channel::ClosedError.new unless @transfer.done?
  end
end

# :nodoc:
module Channel::Receiving
  def attempt : Bool
    @channel.take(@transfer)
  end

  def enlist(wait : Zoisite::Wait, index : Int32) : Nil
    @transfer.enlist(@channel.@receivers, wait, index)
  end

  def withdraw : Nil
    @channel.@receivers.delete(@transfer) unless @transfer.done?
  end
end

# :nodoc:
struct Channel::StrictReceiveAction(T)
  include Channel::Receiving

  def initialize(@channel : Channel(T), @transfer : Channel::Transfer(T))
  end

  def result : T
    @transfer.done? ? @transfer.value : raise Channel::ClosedError.new
  end
end

# :nodoc:
struct Channel::LooseReceiveAction(T)
  include Channel::Receiving

  def initialize(@channel : Channel(T), @transfer : Channel::Transfer(T))
  end

  def result : T?
    @transfer.value if @transfer.done?
  end
end

# The `timeout` branch of a `select`.
struct Channel::TimeoutAction
  def initialize(@timeout : Time::Span)
  end

  def attempt : Bool
    false
  end

  def enlist(wait : Zoisite::Wait, index : Int32) : Nil
    wait.finish_after(@timeout.total_seconds, index)
  end

  def withdraw : Nil
  end

  def result : Nil
  end
end
