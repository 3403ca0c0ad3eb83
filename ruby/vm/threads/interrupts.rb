# frozen_string_literal: true

module Zoisite
  # What a thread is told from outside: `raise`, `kill`, and the alarms behind Timeout. It hears of them when it waits.
  # An alarm also stops code that is busy, since the host then sends a signal.
  module VM
    # Ends a thread from inside one of its Fibers, which a `throw` cannot leave.
    class Kill < Exception; end # rubocop:disable Lint/InheritException

    Alarm = Struct.new(:time, :exception)
    # How far out from interrupted code the guest's own line is looked for.
    FRAMES_TO_A_GUEST = 100

    # The part of Thread that is interrupted.
    class Thread
      class << self
        def handle_interrupt(mask, &)
          Kernel.raise ArgumentError, "block is needed." unless block_given?
          Kernel.raise ArgumentError, "unknown mask signature" unless (mask.values - %i[immediate on_blocking never]).empty?

          current.zoisite_masked(mask, &)
        end

        def pending_interrupt?(kind = nil) = current.pending_interrupt?(kind)
      end

      def raise(*args, **keywords)
        return unless alive?

        zoisite_interrupt(zoisite_exception_from(args, keywords))
        equal?(Thread.current) ? zoisite_deliver : Thread.pass
        nil
      end

      def kill
        return self if !alive? || @zoisite_killed

        Kernel.raise ThreadError, "a fiber of the host cannot be killed" unless @zoisite_body || equal?(Thread.main)

        @zoisite_killed = !equal?(Thread.main)
        zoisite_interrupt(@zoisite_killed ? Kill.new : SystemExit.new)
        zoisite_deliver if equal?(Thread.current)
        self
      end
      alias terminate kill
      alias exit kill

      def pending_interrupt?(kind = nil) = zoisite_pending.any?(kind || Exception)

      def zoisite_interrupt(exception)
        zoisite_pending << exception
        zoisite_wake
      end

      def zoisite_masked(mask)
        begin
          zoisite_masks.push(mask)
          zoisite_deliver
          result = yield
        ensure
          zoisite_masks.pop
        end
        zoisite_deliver
        result
      end

      # Raises the exception in the block, if that is still running at the deadline.
      def zoisite_with_alarm(deadline, exception)
        alarm = Alarm.new(deadline, exception)
        zoisite_change_alarms { zoisite_alarms << alarm }
        yield.tap { zoisite_deliver }
      ensure
        zoisite_change_alarms { zoisite_alarms.reject! { |other| other.equal?(alarm) } }
        zoisite_pending.reject! { |other| other.equal?(exception) }
      end

      def zoisite_next_alarm = @zoisite_alarms&.map(&:time)&.min

      def zoisite_deliver(blocking: false)
        zoisite_ring_alarms if @zoisite_alarms&.any?
        index = @zoisite_pending&.index { |exception| [:immediate, blocking && :on_blocking].include?(zoisite_timing_of(exception)) }
        return unless index

        exception = zoisite_pending.delete_at(index)
        exception.is_a?(Kill) && VM.on_worker? ? throw(self) : Kernel.raise(exception)
      end

      private

      def zoisite_pending = @zoisite_pending ||= []
      def zoisite_masks = @zoisite_masks ||= []
      def zoisite_alarms = @zoisite_alarms ||= []

      def zoisite_killable
        catch(self) do
          zoisite_deliver
          yield
        end
      rescue Kill
        nil
      end

      # It is made as `raise` makes it, but its backtrace will be that of the thread that gets it.
      def zoisite_exception_from(args, keywords)
        return RuntimeError.new("unhandled exception") if args.empty?
        return RuntimeError.new(*args) if args.first.is_a?(String)

        kind, *message = args.first(2)
        Kernel.raise TypeError, "exception class/object expected" unless kind.respond_to?(:exception)

        kind.exception(*message, **keywords.except(:cause)).tap { |exception| exception.set_backtrace(args[2]) if args[2] }
      end

      def zoisite_timing_of(exception)
        kinds = (exception.is_a?(Kill) ? Integer : exception.class).ancestors
        zoisite_masks.reverse_each do |mask|
          kind = kinds.find { |each| mask.key?(each) }
          return mask[kind] if kind
        end
        :immediate
      end

      def zoisite_ring_alarms
        now = Interval.now
        due = zoisite_alarms.select { |alarm| alarm.time <= now }
        return if due.empty?

        zoisite_change_alarms { zoisite_alarms.reject! { |alarm| alarm.time <= now } }
        zoisite_pending.concat(due.map(&:exception))
      end

      def zoisite_change_alarms
        yield
        time = zoisite_next_alarm
        VM.set_alarm(time && (time - Interval.now))
      end
    end

    # The bridge's own code must not be left half way. The host sends the signal again until it finds other code.
    Signal.trap("ALRM") do
      frames = caller_locations(1, FRAMES_TO_A_GUEST) || []
      next if frames.first&.path.nil? || frames.first.path.start_with?(OWN_FILE)

      guest = frames.find { |frame| frame.path && !frame.path.start_with?("<internal:", "/ruby.wasm", OWN_FILE) }
      VM.stop_if_overdue(guest && "#{guest.path}:#{guest.lineno}")
      Thread.current.zoisite_deliver
    end
  end
end
