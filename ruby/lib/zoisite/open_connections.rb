# frozen_string_literal: true

module Zoisite
  # Ties every bridge process to the life of the Ruby process that started it.
  module OpenConnections
    @connections = []

    class << self
      def add(connection)
        @connections = @connections.reject(&:closed?) << connection
      end

      def disown_all = @connections.each(&:disown)
      def close_all = @connections.each(&:close)
    end

    # Every kind of fork but Process.daemon passes through Process._fork.
    module ForkHook
      def _fork
        super.tap { |pid| OpenConnections.disown_all if pid.zero? }
      end

      def daemon(*)
        super.tap { OpenConnections.disown_all }
      end
    end
    Process.singleton_class.prepend(ForkHook)

    # A finalizer runs after every `at_exit` hook, where test runners do all their work.
    ObjectSpace.define_finalizer(@until_exit = Object.new, proc { close_all })
  end
end
