# frozen_string_literal: true

require_relative "process_errors"
require_relative "switchboard"
require_relative "wire"

module Zoisite
  # The life of one bridge process: calls on it, and what becomes of it when one is interrupted or it dies.
  class Connection
    # How long an interrupted call may keep the bridge busy before the process is ended.
    RECOVERY_SECONDS = 1
    BROKEN = [IOError, SystemCallError, JSON::ParserError].freeze

    def initialize(wire, objects)
      @wire = wire
      @switchboard = Switchboard.new(wire, objects)
      @last_id = 0
    end

    def pid = @wire.child.pid
    def closed? = !@ending.nil?
    def ready? = !(@ending || @recovery&.alive?)
    def idle? = @switchboard.idle?

    # Whether it ended without being told to, so that a new process may take its place.
    def replaceable? = @replaceable

    def closed_error = @ending.dup

    # In a forked process, which must leave its parent's bridge alone.
    def disown = end_replaceably(BridgeClosed.new("the bridge belongs to the process that this one was forked from"))

    # Integer#+ and the assignment run with no thread switch between them.
    def new_call = Call.new(@last_id += 1)

    def post(call, text, answering = nil, batch = nil)
      raise closed_error if @ending

      @switchboard.post(call, text, answering, batch) || @switchboard.flush(call)
    rescue *BROKEN => e
      raise died(e)
    rescue Wire::OutputFailed => e
      raise e.cause
    end

    def attach(call, id, bytes)
      raise closed_error if @ending

      @switchboard.spool(id, bytes) || Wire.each_piece(id, bytes) { |piece| post(call, piece) }
    rescue *BROKEN => e
      raise died(e)
    end

    def receive(call, deadline = nil)
      raise closed_error if @ending && call.inbox.empty?

      @switchboard.receive(call, deadline)
    rescue *BROKEN => e
      raise died(e)
    rescue Wire::OutputFailed => e
      raise e.cause
    end

    # For a call that was cut short. It goes on in the bridge, which is watched in case it never stops.
    def abandon(call, watch: true)
      return if @wire.child.disowned?

      @switchboard.forget(call)
      cut_short = call.state == :running || call.state == :waiting
      start_recovery(call) if (@switchboard.torn? || (watch && cut_short)) && !closed?
    rescue *BROKEN
      nil # The next call finds out.
    end

    def await_recovery
      @recovery&.join
    end

    def close(error = BridgeClosed.new("the bridge is closed"))
      if closed?
        @replaceable = false
      else
        @ending = error
        idle? ? @wire.stop : @wire.child.kill
      end
    end

    # Collects the process, and gives the error that says how it ended.
    def died(cause = nil)
      status = @wire.child.stop
      how = cause.is_a?(JSON::ParserError) ? "wrote something that is not JSON" : ending_of(status)
      end_replaceably(BridgeClosed.new("the bridge #{how}", stderr: @wire.child.stderr))
      closed_error
    end

    def give_up(reason)
      end_replaceably(BridgeClosed.new("the bridge was ended because #{reason}"))
      idle? ? @wire.child.stop(grace: 0) : @wire.child.kill
    end

    private

    def ending_of(status)
      return "ended" unless status

      status.exited? ? "exited with status #{status.exitstatus}" : "was killed by signal #{Signal.signame(status.termsig)}"
    end

    def end_replaceably(error)
      return if closed?

      @replaceable = true
      @ending = error
    end

    # In the background, so that Timeout and Ctrl-C take effect at once.
    def start_recovery(interrupted)
      earlier = @recovery
      @recovery = Thread.new do
        earlier&.join
        recover(interrupted) unless closed?
      end
    rescue ThreadError
      nil # Ruby is exiting, and has ended the thread that made the call.
    end

    def recover(interrupted)
      return give_up("a signal interrupted it while other calls were under way") if @switchboard.torn? && !idle?

      @switchboard.mend
      give_up("a call that had been interrupted did not finish") unless responds?(interrupted)
    rescue *BROKEN => e
      died(e)
    rescue Wire::OutputFailed
      retry
    end

    # The bridge takes calls in order. While one that came before is running, or any if the interrupted one has
    # stepped aside, that may be what keeps it busy, and the time has not begun.
    def responds?(interrupted)
      probe = new_call
      @switchboard.post(probe, %({"jsonrpc":"2.0","id":#{probe.id},"method":"hello"}\n))
      loop do
        behind_another = @switchboard.calls.any? do |call|
          call.running? && call.id < (interrupted.state == :waiting ? probe : interrupted).id
        end
        deadline = Process.clock_gettime(Process::CLOCK_MONOTONIC) + RECOVERY_SECONDS
        return true if @switchboard.flush(probe, deadline) && @switchboard.receive(probe, deadline)
        return false unless behind_another
      end
    ensure
      @switchboard.forget(probe)
    end
  end
end
