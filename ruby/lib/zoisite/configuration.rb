# frozen_string_literal: true

module Zoisite
  # What `Zoisite.configure` yields.
  class Configuration
    # How many processes the shared bridge may run calls on.
    attr_reader :pool
    # Told of every load and call, as `instrument(event, payload) { ... }`. ActiveSupport::Notifications is one.
    attr_reader :instrumenter

    def initialize
      @pool = 1
      @instrumenter = nil
    end

    def pool=(size)
      @pool = Pool.checked_size(size)
    end

    def instrumenter=(instrumenter)
      unless instrumenter.nil? || instrumenter.respond_to?(:instrument)
        raise ArgumentError, "instrumenter: expected an object with the method `instrument`, not #{instrumenter.inspect}"
      end

      @instrumenter = instrumenter
    end
  end

  CONFIGURATION = Configuration.new
  private_constant :CONFIGURATION
end
