# frozen_string_literal: true

require_relative "process_errors"

module Zoisite
  # Ruby exceptions to the protocol's errors and back.
  class Failures
    RAISED = -32_000
    COMPILE_ERROR = -32_001
    STALE_HANDLE = -32_002
    LIMIT = -32_003
    INVALID_PARAMS = -32_602
    LIMIT_ERRORS = { "time" => TimeLimitExceeded, "memory" => MemoryLimitExceeded }.freeze
    FRAMES_SENT = 100
    # Frames of the gem itself, which would only be noise between the user's own.
    OWN_FRAME = %r{/lib/zoisite(/\w+)?\.rb:}
    # Lets the bridge know its own exception when a block passes it back.
    ORIGIN = :@__zoisite_origin

    # Answers the getters of a Crystal exception. Singleton methods would keep the exception from being marshalled.
    module Getters
      def self.add(name)
        return if method_defined?(name) || Exception.method_defined?(name)

        define_method(name) { @crystal_fields.fetch(name) { super() } }
      end
    end

    def initialize(connection, decoder, sandboxed)
      @sandboxed = sandboxed
      @connection = connection
      @decoder = decoder
    end

    def encode(exception, encoder)
      pid, token = exception.instance_variable_get(ORIGIN)
      data = { "language" => "ruby", "class" => exception.class.to_s,
               "backtrace" => (exception.backtrace || []).first(FRAMES_SENT).grep_v(OWN_FRAME).map { |frame| Text.readable(frame) } }
      own = Handles.of(exception)&.home&.session&.connection.equal?(@connection)
      data.update(own ? { "language" => "crystal", "exception" => encoder.object(exception) } : { "exception" => encoder.peer(exception) })
      data["token"] = token if pid == @connection.pid
      { "code" => RAISED, "message" => Text.readable(exception.message.to_s), "data" => data }
    end

    def decode(error)
      data = error["data"] || {}
      return @connection.died if data["status"]
      return past_limit(error["message"], data["limit"]) if data["limit"]
      return @decoder.decode(data["exception"]) if data["exception"]&.key?("$peer")

      exception = build(error["code"], error["message"], data)
      define_getters(exception, data["fields"]) if data["fields"]
      exception.instance_variable_set(ORIGIN, [@connection.pid, data["token"]]) if data["token"]
      data["cause"] ? with_cause(exception, decode(data["cause"])) : exception
    end

    private

    # Only raising gives an exception a cause.
    def with_cause(exception, cause)
      raise exception, cause: (cause if Exception === cause)
    rescue Exception # rubocop:disable Lint/RescueException
      exception
    end

    def build(code, message, data)
      case code
      when RAISED then foreign_error(message, data)
      when COMPILE_ERROR then compile_error(message, data["diagnostics"].map { |entry| entry.transform_keys(&:to_sym) })
      when STALE_HANDLE then StaleHandle.new(message)
      when LIMIT, INVALID_PARAMS then ArgumentError.new(message)
      else Error.new(message)
      end
    end

    # Its backtrace runs from the foreign frames on into the Ruby caller.
    def foreign_error(message, data)
      own = @decoder.decode(data["exception"]&.merge("message" => message))
      error = Exception === own ? own : ExceptionClass.named(data["rubyClass"], untrusted: @sandboxed).exception(message)
      error.extend(ForeignError) unless ForeignError === error
      error.instance_variable_set(:@crystal_class, data["class"])
      error.set_backtrace(data["backtrace"] + caller.grep_v(OWN_FRAME))
      error
    end

    # An error page shows the source of the first frame.
    def compile_error(message, diagnostics)
      places = diagnostics.select { |entry| entry[:severity] == "error" && entry[:file] && entry[:line] }
      frames = places.first(1).map { |entry| "#{entry[:file]}:#{entry[:line]}:in `compile'" }
      CompileError.new(message, diagnostics:).tap { |error| error.set_backtrace(frames + caller.grep_v(OWN_FRAME)) }
    end

    def define_getters(exception, fields)
      exception.extend(Getters).instance_variable_set(:@crystal_fields, fields.transform_values { |json| @decoder.decode(json) })
      fields.each_key { |name| Getters.add(name) }
    end

    def past_limit(message, limit)
      @connection.close(LIMIT_ERRORS.fetch(limit).new(message))
      @connection.closed_error
    end
  end
end
