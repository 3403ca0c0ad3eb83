# frozen_string_literal: true

require "monitor"
require_relative "open_connections"
require_relative "proxies"
require_relative "sandbox_flags"
require_relative "session"

module Zoisite
  # Crystal libraries in a process of their own.
  #
  # A bridge outlasts its process. It remembers the requests that gave Ruby its classes and constants, and
  # repeats them in a new process after a fork, or after an interrupted call that had to be killed.
  class Bridge
    Remembered = Struct.new(:name, :params, :proxies)
    AS_JSON = :itself.to_proc

    # `sandbox` is true, or any of time_limit: (seconds), memory_limit_mb:, read:, write: and env:.
    def initialize(sandbox: nil)
      @flags = SandboxFlags.for(sandbox)
      @lock = Monitor.new
      @proxies = Proxies.new(self)
      @journal = []
      @named = {}
    end

    # Runs Crystal files as one program, and gives the names that it defined.
    def load(*paths, define: false)
      raise ArgumentError, "expected the path of a Crystal file" if paths.empty?

      run_program({ "paths" => paths.map { |path| session.codec.text(File.expand_path(path)) } }, define)
    end

    def load_source(source, define: false)
      run_program({ "source" => session.codec.text(source), "language" => "crystal" }, define)
    end

    def eval(source, language: :crystal)
      current = session
      current.request("eval") { { "language" => language.to_s, "source" => current.codec.text(source) } }
    end

    def constant(name)
      @lock.synchronize do
        params = { "name" => name.to_s }
        json = session.request("constant", AS_JSON) { params }
        @named[params] ||= @journal << Remembered.new("constant", params, []) if json.is_a?(Hash) && json.key?("$type")
        session.codec.decode(json)
      end
    end

    # Calls a top-level method.
    def call(name, *args, **keywords, &block) = forward(nil, name.to_s, args, keywords, block)

    def stats
      current = session
      counts = current.request("stats") { {} }
      { handles: counts["handles"], peers: current.objects.peers.size, memory_bytes: counts["memoryBytes"], pid: current.connection.pid }
    end

    def closed? = @session.nil? || @session.closed?

    # Does not wait for the lock, so it also ends a call that another thread is stuck in.
    def close
      @session&.connection&.close
      nil
    end

    def restart
      close
      reopen
    end

    # Starts a process if there is none.
    def reopen
      @lock.synchronize { start if closed? }
      self
    end

    def inspect = "#<#{self.class} #{closed? ? "closed" : "pid=#{@session.connection.pid}"}>"

    # The rest is for proxies.

    def session
      return @session if @session&.connection&.ready?

      @lock.synchronize do
        @session&.connection&.await_recovery
        start if @session.nil? || @session.connection.replaceable?
        @session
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

    def run_program(params, define)
      @lock.synchronize do
        names, = remembered("load", params)
        @named.clear
        @proxies.define_top_level if define
        names
      end
    end

    def start
      @session = Session.new(Child.new(@flags), @proxies, @lock)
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
