# Passes values between fibers. A send waits for a receiver, unless the buffer has room.
class Channel(T)
  class ClosedError < Exception
    def initialize(msg : String? = "Channel is closed")
      super(msg)
    end
  end

  @capacity : Int32
  @closed : Bool = false
  @buffer : Deque(T) = Deque(T).new
  @senders : Transfers(T) = Transfers(T).new
  @receivers : Transfers(T) = Transfers(T).new

  def initialize(@capacity : Int32 = 0)
  end

  # The next value from whichever channel has one first.
  def self.receive_first(*channels)
    receive_first(channels)
  end

  # :ditto:
  def self.receive_first(channels : Enumerable(Channel))
    actions = channels.map(&.receive_select_action)
    actions[Zoisite.select(actions, false)].result
  end

  # Sends *value* to whichever channel can take it first.
  def self.send_first(value, *channels) : Nil
    send_first(value, channels)
  end

  # :ditto:
  def self.send_first(value, channels : Enumerable(Channel)) : Nil
    actions = channels.map(&.send_select_action(value))
    actions[Zoisite.select(actions, false)].result
  end

  # Wakes every fiber that waits here. Buffered values can still be received. Gives `false` if already closed.
  def close : Bool
    return false if @closed
    @closed = true
    {@senders, @receivers}.each do |queue|
      while transfer = queue.shift_waiting
        transfer.wake
      end
    end
    true
  end

  def closed? : Bool
    @closed
  end

  # This and the two that receive are kept short enough to be inlined, which spares a generator at each call.
  def send(value : T) : self
    transfer = start_sending(value)
    transfer.await
    transfer.done? ? self : fail
  end

  # Raises `ClosedError` once the channel is closed and empty.
  def receive : T
    transfer = start_receiving
    transfer.await
    transfer.done? ? transfer.value : fail
  end

  # Gives `nil` once the channel is closed and empty.
  def receive? : T?
    transfer = start_receiving
    transfer.await
    transfer.done? ? transfer.value : (fail unless @closed)
  end

  def send_select_action(value : T)
    SendAction(T).new(self, Transfer(T).new(value))
  end

  def receive_select_action
    StrictReceiveAction(T).new(self, Transfer(T).new)
  end

  def receive_select_action?
    LooseReceiveAction(T).new(self, Transfer(T).new)
  end

  def inspect(io : IO) : Nil
    to_s(io)
  end

  def pretty_print(pp) : Nil
    pp.text(inspect)
  end

  # :nodoc:
  #
  # Sends without waiting. False if that cannot be done yet.
  def offer(transfer : Transfer(T)) : Bool
    return true if @closed
    if receiver = @receivers.shift_waiting
      receiver.fill(transfer.drain)
      receiver.wake
    elsif @buffer.size < @capacity
      @buffer << transfer.drain
    end
    transfer.done?
  end

  # :nodoc:
  #
  # Receives without waiting. False if that cannot be done yet.
  def take(transfer : Transfer(T)) : Bool
    transfer.fill(@buffer.shift) unless @buffer.empty?
    if sender = @senders.shift_waiting
      transfer.done? ? @buffer.push(sender.drain) : transfer.fill(sender.drain)
      sender.wake
    end
    transfer.done? || @closed
  end

  private def start_sending(value : T) : Transfer(T)
    transfer = Transfer(T).new(value)
    transfer.enlist(@senders, Zoisite::Waiter.current, 0) unless offer(transfer)
    transfer
  end

  private def start_receiving : Transfer(T)
    transfer = Transfer(T).new
    transfer.enlist(@receivers, Zoisite::Waiter.current, 0) unless take(transfer)
    transfer
  end

  private def fail : NoReturn
    @closed ? raise ClosedError.new : Zoisite::Waiter.deadlock
  end
end

require "./channel/actions"
