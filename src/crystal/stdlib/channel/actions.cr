# :nodoc:
#
# One side of passing a value. A transfer that ends without being done met a closed channel.
class Channel::Transfer(T)
  @value : T
  @done : Bool = false
  @waiter : Zoisite::Waiter?
  @outcome : Int32 = 0
  property previous : Channel::Transfer(T)?
  property following : Channel::Transfer(T)?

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
    !!@waiter.try(&.pending?)
  end

  def wake : Nil
    @waiter.try(&.wake(@outcome))
  end

  def enlist(queue : Channel::Transfers(T), @waiter : Zoisite::Waiter, @outcome : Int32) : Nil
    queue << self
  end

  # Suspends the fiber, if the transfer had to enlist.
  def await : Nil
    waiter = @waiter
    Zoisite::Waiter.yield_to_scheduler(waiter) if waiter
  end
end

# :nodoc:
#
# The transfers that wait on one side of a channel, in order of arrival. They are linked, so that waiting allocates nothing more.
class Channel::Transfers(T)
  @first : Channel::Transfer(T)?
  @last : Channel::Transfer(T)?

  def <<(transfer : Channel::Transfer(T)) : Nil
    last = transfer.previous = @last
    last ? (last.following = transfer) : (@first = transfer)
    @last = transfer
  end

  def shift_waiting : Channel::Transfer(T)?
    while transfer = @first
      delete(transfer)
      return transfer if transfer.waiting?
    end
  end

  def delete(transfer : Channel::Transfer(T)) : Nil
    previous, following = transfer.previous, transfer.following
    return unless previous || transfer.same?(@first)
    previous ? (previous.following = following) : (@first = following)
    following ? (following.previous = previous) : (@last = previous)
    transfer.previous = transfer.following = nil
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

  def enlist(waiter : Zoisite::Waiter, index : Int32) : Nil
    @transfer.enlist(@channel.@senders, waiter, index)
  end

  def withdraw : Nil
    @channel.@senders.delete(@transfer)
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

  def enlist(waiter : Zoisite::Waiter, index : Int32) : Nil
    @transfer.enlist(@channel.@receivers, waiter, index)
  end

  def withdraw : Nil
    @channel.@receivers.delete(@transfer)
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

  def enlist(waiter : Zoisite::Waiter, index : Int32) : Nil
    waiter.wake_after(@timeout.total_seconds, index)
  end

  def withdraw : Nil
  end

  def result : Nil
  end
end
