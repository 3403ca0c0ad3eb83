# frozen_string_literal: true

require_relative "slot"

module Zoisite
  # Chooses the process for a call that names none of the bridge's objects.
  #
  # That is the least busy one, until the caller has been given an object. From then on it stays with that process, so
  # that the objects which one thread makes can be used together.
  class Pool
    attr_reader :size, :slots

    def self.checked_size(size)
      size.is_a?(Integer) && size.positive? ? size : raise(ArgumentError, "pool: expected a positive Integer, not #{size.inspect}")
    end

    def initialize(supervisor, arguments, size)
      @new_slot = ->(first) { Slot.new(supervisor, arguments, first) }
      @slots = []
      @homes = ObjectSpace::WeakMap.new
      @key = :"zoisite_pool_#{object_id}"
      self.size = size
    end

    def size=(size)
      @slots += [@new_slot.call(@slots.empty?)] while @slots.size < Pool.checked_size(size)
      @size = size
    end

    def first = @slots.first

    def choose
      return @slots.first if @size == 1

      Thread.current[@key] || @homes[caller_key] || @slots.first(@size).min_by(&:load)
    end

    def settle_on(slot)
      @homes[caller_key] ||= slot unless @size == 1
    end

    # What a block calls goes to the process that called the block.
    def nested_in(slot)
      return yield if @size == 1

      begin
        outer = Thread.current[@key]
        Thread.current[@key] = slot
        yield
      ensure
        Thread.current[@key] = outer
      end
    end

    private

    def caller_key = Fiber.scheduler && !Fiber.current.blocking? ? Fiber.current : Thread.current
  end
end
