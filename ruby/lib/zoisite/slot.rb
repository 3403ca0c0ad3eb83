# frozen_string_literal: true

require "monitor"
require_relative "session"

module Zoisite
  # One place in a bridge's pool. It keeps a process there that has the bridge's programs: after a death a new one,
  # and after a fork a copy of the parent's.
  class Slot
    FEATURES = { "types" => true, "programs" => true, "overlap" => true, "packed" => true, "records" => true, "regexes" => "ruby" }.freeze
    # How long a fork waits for a bridge that is busy with the calls of other threads.
    FORK_PATIENCE_SECONDS = 5
    Snapshot = Struct.new(:objects, :state, :uses)

    attr_reader :supervisor
    # How many calls are under way. Like the count of all there have been, it only guides choices, so it takes no lock.
    attr_reader :load

    def initialize(supervisor, arguments, first)
      @supervisor = supervisor
      @arguments = arguments
      @first = first
      @lock = Monitor.new
      @load = @uses = 0
    end

    def pid = @session&.connection&.pid
    def closed? = @session.nil? || @session.closed?

    # Does not wait for the lock, which a load that is stuck would hold.
    def close
      @snapshot = @inherited = nil
      @session&.connection&.close
    end

    # After `close`, the next use starts a process that reads the files anew.
    def reopen = @lock.synchronize { @session = nil if closed? && !@session&.connection&.replaceable? }

    def use
      @load += 1
      @uses += 1
      yield session
    ensure
      @load -= 1 if @load.positive?
    end

    def session
      current = @session
      return current if @list.equal?(@supervisor.programs.list) && current&.connection&.ready?

      @lock.synchronize do
        next @session if @updating

        @session&.connection&.await_recovery
        update
        @session
      end
    end

    # Loads a new program here, and notes what it defined and read.
    def load_new(program)
      @lock.synchronize do
        load_program(session, program, pinned: false)
        @loaded << program.number
      end
    end

    def holds_objects = @supervisor.pool.settle_on(self)
    def serving(&) = @supervisor.pool.nested_in(self, &)
    def will_copy?(objects) = @inherited&.objects.equal?(objects)

    # Several workers are usually forked in a row, and share one snapshot.
    def before_fork
      return @snapshot = @inherited if closed?
      return if @snapshot&.uses == @uses && @load.zero?

      @snapshot = nil
      connection = @session.connection
      state = connection.idle? ? @session.ask("snapshot") : @session.ask_within(FORK_PATIENCE_SECONDS, "snapshot")
      @snapshot = Snapshot.new(@session.objects, state, (@uses if @load.zero?)) if state
    rescue Error, ArgumentError, ThreadError => e
      warn "zoisite: a forked process will not have the bridge's objects: #{e.message}" unless e.is_a?(BridgeClosed)
    end

    def after_fork
      @inherited = @snapshot
      @snapshot = @updating = nil
      @lock = Monitor.new
      @load = 0
    end

    private

    def sandboxed? = @arguments.include?("--sandbox")

    def update
      @updating = true
      list = @supervisor.programs.list
      @session.nil? || @session.connection.replaceable? ? start(list) : (catch_up(list, pinned: true) unless @session.closed?)
      @list = list
    ensure
      @updating = false
    end

    # A snapshot is used once: after a later death, objects must not come back as they were at the fork.
    def start(list)
      pinned = !(@first && @session.nil?)
      snapshot = @inherited
      @list = @snapshot = @inherited = nil
      @loaded = []
      @session = Session.new(Child.new(@arguments, spooling: !sandboxed?), snapshot&.objects || Objects.new(self), sandboxed?)
      greet
      catch_up(list, pinned:)
      restore(snapshot) if snapshot
      list.each { |program| @supervisor.programs.proxies(program.number).rebind_constants(@session) } if @first
      started = true
    ensure
      @session&.connection&.give_up("it could not be started") unless started
    end

    def greet
      # A guest that could lend a block its methods would get the arguments of the block's own calls.
      @session.greet(FEATURES.merge("scopes" => !sandboxed?))
    rescue ArgumentError => e
      raise BridgeMissing, "the zoisite bridge is older than the gem (#{e.message}): update it, or unset ZOISITE_BIN"
    end

    def restore(snapshot)
      @session.objects.peers.keep_only(@session.ask("restore", { "state" => snapshot.state })["peers"])
    end

    def catch_up(list, pinned:)
      dropped = @loaded - list.map(&:number)
      @loaded -= dropped
      @session.ask("unload", { "programs" => dropped }) unless dropped.empty?
      list.each do |program|
        next if @loaded.include?(program.number)

        @loaded << program.number
        load_again(program, pinned)
      end
    end

    def load_again(program, pinned)
      load_program(@session, program, pinned:)
    rescue CompileError => e
      # Otherwise one deleted file would keep every other library from coming back.
      @supervisor.programs.remove(program)
      warn "zoisite: a library could not be loaded again in the new bridge: #{e.message}"
    end

    def load_program(session, program, pinned:)
      result = session.ask("loadProgram",
                           { "program" => program.number, "load" => program.params, "inputs" => (program.inputs if pinned) }.compact)
      program.names, program.inputs = result.values_at("names", "inputs") unless pinned
    end
  end
end
