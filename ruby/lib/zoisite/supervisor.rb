# frozen_string_literal: true

require "monitor"
require_relative "open_connections"
require_relative "proxies"
require_relative "session"

module Zoisite
  # Keeps a process behind one bridge and its proxies.
  #
  # It remembers the requests that gave Ruby its classes and constants, and repeats them in a new process
  # after a fork, or after an interrupted call that had to be killed.
  class Supervisor
    Remembered = Struct.new(:name, :params, :proxies)
    AS_JSON = :itself.to_proc

    def initialize(arguments)
      @arguments = arguments
      @lock = Monitor.new
      @proxies = Proxies.new(self)
      @journal = []
      @named = {}
    end

    def pid = @session&.connection&.pid
    def closed? = @session.nil? || @session.closed?

    # Does not wait for the lock, which a call that is stuck would hold.
    def close
      @session&.connection&.close
      nil
    end

    def reopen = @lock.synchronize { start if closed? }

    def session
      return @session if @session&.connection&.ready?

      @lock.synchronize do
        @session&.connection&.await_recovery
        start if @session.nil? || @session.connection.replaceable?
        @session
      end
    end

    def load(params, define)
      @lock.synchronize do
        names, = remembered("load", params)
        @named.clear
        @proxies.define_top_level(names) if define
        names
      end
    end

    def constant(name)
      @lock.synchronize do
        params = { "name" => name }
        json = session.request("constant", AS_JSON) { params }
        @named[name] ||= @journal << Remembered.new("constant", params, []) if json.is_a?(Hash) && json.key?("$type")
        session.codec.decode(json)
      end
    end

    def forward(receiver, name, args, keywords, block) = session.call(receiver, name, args, keywords, block)

    # Makes `proxy` stand for the object that the call gives.
    def construct(proxy, receiver, name, *arguments)
      current = session
      current.call(receiver, name, *arguments, ->(json) { current.objects.adopt(proxy, json) })
    end

    # Gives the JSON of the result, and a list for the proxies in it that are to outlast the process.
    def remembered(name, params)
      json = session.request(name, AS_JSON) { params }
      @journal << (entry = Remembered.new(name, params, []))
      [json, entry.proxies]
    end

    private

    def start
      @session = Session.new(Child.new(@arguments), @proxies, @lock)
      OpenConnections.add(@session.connection)
      @session.request("hello") { { "types" => true } }
      @journal.each { |entry| repeat(entry) }
      started = true
    ensure
      close unless started
    end

    def repeat(entry)
      json = @session.request(entry.name, AS_JSON) { entry.params }
      Codec.refs_in(json).zip(entry.proxies) { |id, proxy| @session.objects.handles.rebind(proxy, id) }
    rescue StaleHandle
      nil # A type that only ever arrived with a value, and will again.
    rescue CompileError => e
      # Otherwise one deleted file would keep every other library from coming back.
      @journal = @journal.reject { |other| other.equal?(entry) }
      warn "zoisite: a library could not be loaded again in the new bridge: #{e.message}"
    end
  end
end
