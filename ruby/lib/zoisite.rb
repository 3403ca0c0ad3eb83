# frozen_string_literal: true

require_relative "zoisite/bridge"
require_relative "zoisite/version"

# Crystal types as Ruby classes. These functions share one bridge, which starts at the first of them.
module Zoisite
  private_constant :AppNames, :Batch, :Call, :CallCache, :Child, :Connection, :Decoder, :Definer, :Encoder, :ExceptionClass, :Exceptions,
                   :Executable, :Failures, :Forwarders, :Habits, :Handles, :Lifetimes, :Likeness, :LineReader, :MainRactor, :Namesake,
                   :Objects, :Offer, :Packing, :Peers, :Pool, :Programs, :Proxies, :Records, :RemoteObject, :ServeFlags, :Session, :Slot,
                   :Spool, :StackRoom, :Subclassing, :Supervisor, :Switchboard, :Text, :Type, :Wire

  @shared = Bridge.new

  class << self
    # Yields the Configuration.
    def configure
      pool = bridge.__send__(:supervisor).pool
      yield CONFIGURATION
      pool.size = CONFIGURATION.pool
      nil
    end

    # Runs Crystal files as one program, and defines its types, constants and top-level methods here.
    def load(*paths) = shared.load(*paths, define: true)

    # As `load`, for Crystal source text.
    def load_source(source) = shared.load_source(source, define: true)

    # Runs Crystal code against the latest program, and gives its value.
    def eval(source, language: :crystal, file: nil) = shared.eval(source, language:, file:)

    def stats = bridge.stats

    # Starts a new process and loads the same libraries into it. Classes work on; older objects do not.
    def restart
      bridge.restart
      nil
    end

    # Ends the process. The next `load` or `eval` starts another, with the same libraries.
    def close = bridge.close

    # A private bridge, which defines nothing. With a block it is closed afterwards.
    def open(*paths, **options)
      bridge = Bridge.new(**options)
      CallCache.turn_over unless block_given?
      paths.empty? ? bridge.restart : bridge.load(*paths)
      return kept = bridge unless block_given?

      yield bridge
    ensure
      bridge&.close unless kept
    end

    private

    def bridge
      MainRactor.check
      @shared
    end

    def shared = bridge.__send__(:reopen)
  end
end

require_relative "zoisite/railtie" if defined?(Rails::Railtie)
