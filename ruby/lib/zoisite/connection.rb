# frozen_string_literal: true

require "json"
require_relative "child"
require_relative "executable"
require_relative "line_reader"
require_relative "process_errors"

module Zoisite
  # Messages to and from one bridge process. The caller holds the bridge's lock.
  #
  # Traffic goes in turns: we write one message, then read up to the next that needs an answer or is one.
  # The bridge does one thing at a time, so that message is always for the thread whose turn it is. A turn
  # that is cut short leaves the pipes in an unknown state, and no other starts until they are in step again.
  class Connection
    MAX_LINE_BYTES = 128 * 1024 * 1024
    SHORT_LINE_BYTES = 200
    UNWINDING = { "code" => -32_004, "message" => "Ruby is leaving this call" }.freeze
    # How long an abandoned call may run on before the process is ended.
    RECOVERY_SECONDS = 1

    # `listener` takes `on_release(refs)`, `on_copy(request)` and `on_discard(message)`.
    def initialize(child, listener)
      @child = child
      @reader = LineReader.new(child.output)
      @listener = listener
      @generator = JSON::State.new(max_nesting: 0)
      @in_turn = false
    end

    def pid = @child.pid
    def closed? = !@ending.nil?
    def ready? = !(@in_turn || @ending)

    # Whether it ended through no fault of the library, so that a new process may silently take its place.
    def replaceable? = @replaceable

    def closed_error = @ending.dup

    def line_for(message) = within_limit(@generator.generate(message) << "\n")

    # The same as `line_for` of the whole request, with less for the generator to do.
    def request_line(id, method, params)
      within_limit(%({"jsonrpc":"2.0","id":#{id},"method":"#{method}","params":#{@generator.generate(params)}}\n))
    end

    def turn(text)
      @in_turn = true
      @child.input.write(text)
      message = next_message
      @in_turn = false
      message
    rescue EOFError, Errno::EPIPE, JSON::ParserError => e
      raise died(e)
    ensure
      recovery if @in_turn
    end

    def await_recovery
      recovery.join if @in_turn
      @recovery = nil
    end

    def close(error = BridgeClosed.new("the bridge is closed"))
      return if closed?

      @ending = error
      print_last_output unless @in_turn
      @child.stop(grace: @in_turn ? 0 : Child::EXIT_GRACE_SECONDS)
      @in_turn = false
    end

    def disown
      @child.disown
      @in_turn = false
      end_replaceably("the bridge belongs to the process that this one was forked from") unless closed?
    end

    # Collects the process, and gives the error that says how it ended.
    def died(cause = nil)
      @in_turn = false
      status = @child.stop
      how = cause.is_a?(JSON::ParserError) ? "wrote something that is not JSON" : ending_of(status)
      @ending ||= BridgeClosed.new("the bridge #{how}", stderr: @child.stderr)
      closed_error
    end

    private

    def within_limit(line)
      line.bytesize > MAX_LINE_BYTES ? raise(ArgumentError, "the message would be longer than #{MAX_LINE_BYTES} bytes") : line
    end

    def next_message
      message = read_message
      message = read_message while handled?(message)
      message
    end

    # Options slow the parser down, and a short line cannot reach its default nesting limit.
    def read_message
      line = @reader.next_line
      (line.bytesize < SHORT_LINE_BYTES ? JSON::Parser.new(line) : JSON::Parser.new(line, max_nesting: false)).parse
    end

    def handled?(message)
      case message["method"]
      when "output" then print_output(message["params"])
      when "release" then @listener.on_release(message["params"]["refs"])
      when "copy" then @child.input.write(@listener.on_copy(message))
      else return false
      end
      true
    end

    def print_output(params)
      text = params["bytes"]&.unpack1("m0")&.force_encoding(Encoding::UTF_8) || params["text"]
      return $stdout.write(text) if params["stream"] == "stdout"

      @child.note_stderr(text)
      $stdout.flush
      $stderr.write(text)
    end

    # What the library's `at_exit` hooks print.
    def print_last_output
      @child.input.close
      handled?(read_message) while @reader.wait_readable(Child::EXIT_GRACE_SECONDS)
    rescue IOError, SystemCallError, JSON::ParserError
      nil # There is no more.
    end

    def ending_of(status)
      return "ended" unless status

      status.exited? ? "exited with status #{status.exitstatus}" : "was killed by signal #{Signal.signame(status.termsig)}"
    end

    def end_replaceably(reason)
      @ending = BridgeClosed.new(reason)
      @replaceable = true
    end

    # In the background, so that Timeout and Ctrl-C take effect at once.
    def recovery
      @recovery ||= Thread.new do
        drain = Thread.new { skip_to_marker }
        unless drain.join(RECOVERY_SECONDS)&.value
          drain.kill.join
          end_replaceably("the bridge was ended because a call that had been interrupted did not finish") unless closed?
          @child.stop(grace: 0)
        end
        @in_turn = false
      end
    end

    # The interruption may have come in the middle of a line, in either direction, so nothing is assumed:
    # everything is discarded up to the answer to a fresh request, and every callback on the way is unwound.
    def skip_to_marker
      marker = send_marker("\n")
      until (message = next_whole_message)["id"] == marker
        @listener.on_discard(message)
        marker = send_marker(line_for({ "jsonrpc" => "2.0", "id" => message["id"], "error" => UNWINDING })) if message["method"]
      end
      true
    rescue IOError, SystemCallError => e
      died(e)
    end

    def send_marker(prefix)
      marker = "marker #{@markers = @markers.to_i + 1}"
      @child.input.write(prefix + line_for({ "jsonrpc" => "2.0", "id" => marker, "method" => "hello" }))
      marker
    end

    def next_whole_message
      next_message
    rescue JSON::ParserError
      retry
    end
  end
end
