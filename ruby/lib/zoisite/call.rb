# frozen_string_literal: true

module Zoisite
  # One request that is under way, and the messages that have come for it. The connection's lock guards it.
  class Call
    # `unanswered` has the ids of the callbacks that it has been handed and owes a reply.
    attr_reader :id, :inbox, :unanswered
    # Who made it, and the fiber scheduler that lets other fibers run there meanwhile.
    attr_reader :thread, :scheduled
    # :unsent, :running, :waiting (the bridge has turned to other work) or :answered.
    attr_accessor :state

    def initialize(id)
      @id = id
      @inbox = []
      @unanswered = []
      @state = :unsent
      @thread = Thread.current
      @scheduled = Fiber.scheduler
    end

    # Whether the bridge may be computing for it at this moment.
    def running? = @state == :running && @unanswered.empty?

    def deliver_reply(message)
      @state = :answered
      @inbox << message
      @signal&.signal
    end

    def deliver_callback(message)
      @unanswered << message["id"]
      @inbox << message
      wake
    end

    def sleep(lock, seconds) = (@signal ||= ConditionVariable.new).wait(lock, seconds)
    def wake = @signal&.signal
  end
end
