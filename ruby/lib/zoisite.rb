# frozen_string_literal: true

require_relative "zoisite/bridge"
require_relative "zoisite/version"

# Crystal types as Ruby classes. These functions share one bridge, which starts at the first of them.
module Zoisite
  private_constant :Child, :Codec, :Connection, :Definer, :ExceptionClass, :Executable, :Failures, :Handles, :LineReader, :Objects,
                   :OpenConnections, :Peers, :Proxies, :RemoteObject, :ServeFlags, :Session, :Supervisor

  @shared = Bridge.new

  class << self
    # Runs Crystal files as one program, and defines its types, constants and top-level methods here.
    def load(*paths) = shared.load(*paths, define: true)

    # As `load`, for Crystal source text.
    def load_source(source) = shared.load_source(source, define: true)

    # Runs Crystal code against the latest program, and gives its value.
    def eval(source, language: :crystal) = shared.eval(source, language:)

    def stats = @shared.stats

    # Starts a new process and loads the same libraries into it. Classes work on; older objects do not.
    def restart
      @shared.restart
      nil
    end

    # Ends the process. The next `load` or `eval` starts another, with the same libraries.
    def close = @shared.close

    # A private bridge, which defines nothing. With a block it is closed afterwards.
    def open(*paths, **options)
      bridge = Bridge.new(**options)
      paths.empty? ? bridge.restart : bridge.load(*paths)
      return kept = bridge unless block_given?

      yield bridge
    ensure
      bridge&.close unless kept
    end

    private

    def shared = @shared.__send__(:reopen)
  end
end
