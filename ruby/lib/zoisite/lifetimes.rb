# frozen_string_literal: true

require_relative "main_ractor"

module Zoisite
  # Ties every bridge process to the Ruby process that started it, and to the session that uses it.
  module Lifetimes
    @wires = {}.compare_by_identity
    @connections = ObjectSpace::WeakMap.new
    @supervisors = ObjectSpace::WeakMap.new

    class << self
      # The process ends when the session is collected, which at the latest is after every `at_exit` hook.
      def tie(wire, session)
        @wires.keys.each { |other| @wires.delete(other) unless other.child.running? } # rubocop:disable Style/HashEachMethods
        @wires[wire] = true
        @connections[session.connection] = true
        ObjectSpace.define_finalizer(session, closer(wire))
      end

      def tell_of_forks(supervisor) = @supervisors[supervisor] = supervisor

      def forking
        return yield unless MainRactor.current?

        supervisors = @supervisors.keys
        supervisors.each(&:before_fork)
        pid = yield
        if pid.zero?
          @wires.each_key { |wire| wire.child.disown }
          @connections.each_key(&:disown)
          supervisors.each(&:after_fork)
        end
        pid
      end

      private

      # A finalizer may not take a lock, and by the time that Ruby exits it may not start a thread.
      def closer(wire)
        proc do
          Thread.new { wire.stop } if wire.child.running?
        rescue ThreadError
          stop_at_exit(wire)
        end
      end

      def stop_at_exit(wire)
        wire.stop
      rescue ThreadError
        nil # The lifeline ends it.
      end
    end

    # Every kind of fork but Process.daemon passes through Process._fork.
    module ForkHook
      def _fork = Lifetimes.forking { super() }
      def daemon(*) = Lifetimes.forking { super }
    end
    Process.singleton_class.prepend(ForkHook)
  end
end
