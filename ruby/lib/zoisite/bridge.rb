# frozen_string_literal: true

require_relative "configuration"
require_relative "serve_flags"
require_relative "supervisor"

module Zoisite
  # Crystal libraries in a process of their own.
  class Bridge
    # `sandbox` is true, or any of time_limit: (seconds), memory_limit_mb:, read:, write: and env:.
    # `flags` are compile-time flags, as `-D` gives them. `pool` is how many processes may run its calls.
    def initialize(sandbox: nil, flags: [], pool: 1)
      MainRactor.check
      @supervisor = Supervisor.new(ServeFlags.for(sandbox, flags), pool, CONFIGURATION)
    end

    # Runs Crystal files as one program, and gives the names that it defined.
    def load(*paths, define: false) = load_files(paths, define:).names.dup

    def load_source(source,
                    define: false)
      supervisor.load({ "source" => Text.checked(source), "language" => "crystal" }, define:).names.dup
    end

    # `file` is the name of Ruby code in backtraces.
    def eval(source, language: :crystal, file: nil)
      params = { "language" => language.to_s, "source" => Text.checked(source) }
      params["file"] = Text.checked(File.path(file)) if file
      supervisor.on_first { |session| session.request("eval") { params } }
    end

    def constant(name) = supervisor.on_first { |session| session.request("constant") { { "name" => name.to_s } } }

    # Calls a top-level method.
    def call(name, *args, **keywords, &block) = supervisor.forward(nil, name.to_s, args, keywords, block)

    # The counts are those of all the pool's processes together.
    def stats
      supervisor.drop_unused
      first, *others = supervisor.pool.slots
      each = [first, *others.reject(&:closed?)].map { |slot| stats_of(slot.session) }
      each.reduce { |sum, more| sum.merge(more) { |key, ours, theirs| key == :pid ? ours : ours + theirs } }
    end

    def closed? = supervisor.pool.slots.all?(&:closed?)

    # Also ends a call that another thread is stuck in.
    def close
      supervisor.close
      nil
    end

    def restart
      close
      reopen
    end

    def inspect = "#<#{self.class} #{closed? ? "closed" : "pid=#{supervisor.pool.first.pid}"}>"

    # A Ractor would freeze all that this leads to.
    def freeze = self

    private

    def supervisor
      MainRactor.check
      @supervisor
    end

    def load_files(paths, **options)
      raise ArgumentError, "expected the path of a Crystal file" if paths.empty?

      supervisor.load({ "paths" => paths.flatten.map { |path| Text.checked(File.expand_path(path)) } }, **options)
    end

    def stats_of(session)
      counts = session.ask("stats")
      { handles: counts["handles"], peers: session.objects.peers.size, memory_bytes: counts["memoryBytes"], pid: session.connection.pid }
    end

    def reopen
      supervisor.reopen
      supervisor.on_first { self }
    end
  end
end
