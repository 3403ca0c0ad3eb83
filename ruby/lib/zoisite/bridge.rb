# frozen_string_literal: true

require_relative "serve_flags"
require_relative "supervisor"

module Zoisite
  # Crystal libraries in a process of their own.
  class Bridge
    # `sandbox` is true, or any of time_limit: (seconds), memory_limit_mb:, read:, write: and env:.
    # `flags` are compile-time flags, as `-D` gives them.
    def initialize(sandbox: nil, flags: [])
      @supervisor = Supervisor.new(ServeFlags.for(sandbox, flags))
    end

    # Runs Crystal files as one program, and gives the names that it defined.
    def load(*paths, define: false)
      raise ArgumentError, "expected the path of a Crystal file" if paths.empty?

      @supervisor.load({ "paths" => paths.flatten.map { |path| Codec.text(File.expand_path(path)) } }, define)
    end

    def load_source(source, define: false) = @supervisor.load({ "source" => Codec.text(source), "language" => "crystal" }, define)

    def eval(source, language: :crystal)
      params = { "language" => language.to_s, "source" => Codec.text(source) }
      @supervisor.session.request("eval") { params }
    end

    def constant(name) = @supervisor.constant(name.to_s)

    # Calls a top-level method.
    def call(name, *args, **keywords, &block) = @supervisor.forward(nil, name.to_s, args, keywords, block)

    def stats
      session = @supervisor.session
      counts = session.request("stats") { {} }
      { handles: counts["handles"], peers: session.objects.peers.size, memory_bytes: counts["memoryBytes"], pid: session.connection.pid }
    end

    def closed? = @supervisor.closed?

    # Also ends a call that another thread is stuck in.
    def close = @supervisor.close

    def restart
      close
      reopen
    end

    def inspect = "#<#{self.class} #{closed? ? "closed" : "pid=#{@supervisor.pid}"}>"

    private

    def reopen = tap { @supervisor.reopen }
  end
end
