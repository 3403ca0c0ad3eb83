# frozen_string_literal: true

require_relative "call"

module Zoisite
  # Lets any number of threads and fibers have calls under way on one wire.
  #
  # There is no thread to read the pipe, which would cost every call a switch. A caller that waits reads for all until its own
  # message comes, and then wakes another to go on. The lock is never held while anything waits, and `Timeout` is kept out
  # while it is held, so an interrupted caller loses nobody's message.
  class Switchboard
    UNWINDING = { "code" => -32_004, "message" => "Ruby is leaving this call" }.freeze
    DEADLOCK = %({"jsonrpc":"2.0","method":"deadlock"}\n)
    UNINTERRUPTED = { Object => :never }.freeze
    # How long a full pipe is waited for before looking whether the bridge is itself waiting for us to read.
    STALL_SECONDS = 0.02

    # `objects` takes `pin_peers(message)`, `release_peers(refs)` and `discard(message)`.
    def initialize(wire, objects)
      @wire = wire
      @objects = objects
      @lock = Mutex.new
      @calls = {}
      @sleepers = []
    end

    def calls = @calls.values
    def idle? = @calls.empty?

    # Whether the wire was interrupted after all, as a signal handler can do, so that a message may have been lost.
    def torn? = @torn

    def mend
      @wire.start_afresh if @torn
      @torn = false
    end

    # Sends the request of a call, a part of it, or its reply to the callback `answering`, and tells whether all has gone.
    # A `batch` of its yields stands until anything else is sent.
    def post(call, text, answering = nil, batch = nil)
      exclusively do
        (@calls[call.id] = call).state = :running unless call.state == :answered
        call.unanswered.delete(answering) if answering
        text = with_rewind(call, text) if @batch
        @batch = batch if batch
        @wire.write(text)
      end
    end

    def spool(id, bytes) = exclusively { @wire.spool?(id, bytes) }

    # Waits until the pipe has taken all that was posted. False if the deadline came first.
    def flush(call, deadline = nil)
      until @wire.flushed?
        return false if deadline && deadline <= now

        @wire.wait_writable(STALL_SECONDS) ? exclusively { @wire.write } : await(call, now)
      end
      true
    end

    # The next message for a call, or nil if the deadline came first.
    def receive(call, deadline = nil)
      inbox = call.inbox
      await(call, deadline) if inbox.empty?
      inbox.shift
    end

    # Forgets a call that was cut short. Its callbacks are unwound, now and as they come.
    def forget(call)
      exclusively do
        @calls.delete(call.id)
        step_down(call)
        call.inbox.each { |message| @objects.discard(message) }
        call.unanswered.reverse_each { |id| unwind(id) }
      end
    end

    private

    def now = Process.clock_gettime(Process::CLOCK_MONOTONIC)

    def exclusively
      Thread.handle_interrupt(UNINTERRUPTED) do
        @lock.synchronize do
          result = yield
          whole = true
          result
        ensure
          @torn = true unless whole
        end
      end
    end

    def with_rewind(call, text)
      return text if @batch.call.equal?(call) && !@batch.stopped?

      rewind = @batch.rewind_line
      @batch = nil
      rewind << text
    end

    def await(call, deadline)
      @lock.synchronize { @reader ? wait_for_turn(call, deadline) : (@reader = call if call.inbox.empty?) }
      while @reader == call && @wire.wait_readable(deadline && [deadline - now, 0].max)
        output = exclusively { read_for(call) }
        @wire.print_output(output) if output
      end
    ensure
      exclusively { step_down(call) } if @reader == call || !@sleepers.empty?
    end

    # Sleeps until this call has a message or is the one to read.
    def wait_for_turn(call, deadline)
      while @reader && call.inbox.empty? && !(deadline && deadline <= now)
        @sleepers << call
        call.sleep(@lock, deadline && [deadline - now, 0].max)
        @sleepers.delete(call)
      end
      @reader = call if @reader.nil? && call.inbox.empty?
    end

    def step_down(call)
      @reader = nil if @reader == call
      return if @sleepers.empty?

      @sleepers.delete(call)
      @sleepers.first&.wake unless @reader
    end

    # Gives the params of any output, which is printed with the lock free.
    def read_for(reader)
      message = @wire.read { |naming_peers| @objects.pin_peers(naming_peers) } or return
      params = message["params"]
      case message["method"]
      when nil then route_reply(message, reader)
      when "output" then return params
      when "release" then @objects.release_peers(params["refs"])
      when "waiting" then @calls[params["id"]]&.then { |call| call.state = :waiting if call.state == :running }
      when "stalled" then @wire.write(DEADLOCK) if deadlocked?
      else route_callback(message, reader)
      end
      step_down(reader) unless reader.inbox.empty?
      nil
    end

    # No call can go on unless another wakes it. That is a deadlock only if no thread or fiber is left to make one.
    def deadlocked?
      waiting = calls.select { |call| call.unanswered.empty? }
      waiting.none?(&:scheduled) && (Thread.list - waiting.map(&:thread)).all? { |thread| thread.name == Child::THREAD_NAME }
    end

    # A limit that was hit between calls has no id, and concerns whoever hears of it.
    def route_reply(message, reader)
      call = @calls.delete(message["id"]) || (@calls.delete(reader.id) if message.dig("error", "data", "limit"))
      return @objects.discard(message) unless call

      @batch = nil if @batch&.call == call
      call.deliver_reply(message)
    end

    # A callback runs on the thread of the call that led to it. If that is busy with another, or there is none, the reader takes it.
    def route_callback(message, reader)
      cause = message["params"]["during"]
      call = cause ? @calls[cause] : reader
      return (call.unanswered.empty? ? call : reader).deliver_callback(message) if call

      @objects.discard(message)
      unwind(message["id"])
    end

    def unwind(id)
      line = %({"jsonrpc":"2.0","id":#{id},"error":#{JSON.generate(UNWINDING)}}\n)
      @wire.write(@batch ? with_rewind(nil, line) : line)
    end
  end
end
