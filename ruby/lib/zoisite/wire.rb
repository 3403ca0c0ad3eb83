# frozen_string_literal: true

require "io/wait"
require "json"
require_relative "child"
require_relative "line_reader"

module Zoisite
  # Whole messages to and from one bridge process. Only the `wait_` methods and `stop` ever block.
  #
  # It refers to nothing of the bridge's objects, so holding it in order to end the process keeps none of them alive.
  class Wire
    # Ruby's own $stdout or $stderr is broken, which says nothing about the bridge.
    class OutputFailed < StandardError; end

    SHORT_LINE_BYTES = 200
    MESSAGE_START = '{"jsonrpc":"2.0",'.b.freeze
    # A piece of a long binary value. Both sides write it exactly so, which spares the JSON parser megabytes.
    PIECE = /\A\{"jsonrpc":"2\.0","method":"attach","params":\{"id":(\d+),"data":"/n
    PIECE_START = '{"jsonrpc":"2.0","method":"attach",'.b.freeze
    PIECE_BYTES = 3 * 64 * 1024
    PEER_TAG = '"$peer"'.b.freeze

    # The long binary values that have come, by id, until the message that uses them is decoded.
    attr_reader :attachments
    attr_reader :child

    def self.each_piece(id, bytes)
      (0...bytes.bytesize).step(PIECE_BYTES) do |start|
        line = String.new(%(#{PIECE_START}"params":{"id":#{id},"data":"), capacity: (PIECE_BYTES * 4 / 3) + 100)
        yield [bytes.byteslice(start, PIECE_BYTES)].pack("m0", buffer: line) << %("}}\n)
      end
    end

    def initialize(child)
      @child = child
      @reader = LineReader.new(child.output)
      @unsent = []
      @attachments = {}
    end

    def flushed? = @unsent.empty?
    def wait_writable(seconds) = @child.input.wait_writable(seconds)
    def wait_readable(seconds) = @reader.line? || @child.output.wait_readable(seconds)

    # Writes what the pipe takes, and keeps the rest for the next `write`.
    def write(text = nil)
      @unsent << text if text
      while (first = @unsent.first)
        count = @child.input.write_nonblock(first, exception: false)
        return if count == :wait_writable

        count == first.bytesize ? @unsent.shift : @unsent[0] = first.byteslice(count..)
      end
    end

    # The next message, or nil if there is none yet. One that names Ruby's objects is yielded first.
    def read
      line = message_in(@reader.next_line) or return
      return attach(line) if line.start_with?(PIECE_START)

      names_peers = line.include?(PEER_TAG)
      message = parse(line.force_encoding(Encoding::UTF_8))
      yield message if names_peers && block_given?
      message
    rescue JSON::ParserError
      raise unless @torn
    end

    # After a read or write that was cut short, half a line may be on its way in either direction.
    def start_afresh
      @torn = true
      @unsent.replace(["\n"])
    end

    def print_output(params)
      text = params["bytes"]&.unpack1("m0")&.force_encoding(Encoding::UTF_8) || params["text"]
      return $stdout.write(text) if params["stream"] == "stdout"

      @child.note_stderr(text)
      $stdout.flush
      $stderr.write(text)
    rescue IOError, SystemCallError
      raise OutputFailed
    end

    # Ends the process in good order, and prints what the library's `at_exit` hooks print.
    def stop
      return unless @child.running?

      print_last_output
      @child.stop
    end

    private

    # Whatever else in the process prints, such as a preloaded agent, is kept with its stderr.
    def message_in(line)
      return line if line.nil? || line.start_with?(MESSAGE_START)

      start = line.index(MESSAGE_START)
      @child.note_stderr(start ? line.byteslice(0, start) : "#{line}\n")
      start && line.byteslice(start..)
    end

    def attach(line)
      start = PIECE.match(line.byteslice(0, SHORT_LINE_BYTES)) or raise JSON::ParserError, "a broken attachment"
      # Base64 ends at the quote, which the lenient decoder skips.
      (@attachments[Integer(start[1])] ||= String.new) << line.unpack1("m", offset: start.end(0))
      nil
    end

    # Options slow the parser down, and a short line cannot reach its default nesting limit.
    def parse(line) = line.bytesize < SHORT_LINE_BYTES ? JSON::Parser.new(line).parse : JSON::Parser.new(line, max_nesting: false).parse

    def print_last_output
      @child.input.close
      while wait_readable(Child::EXIT_GRACE_SECONDS)
        message = read
        print_output(message["params"]) if message && message["method"] == "output"
      end
    rescue IOError, SystemCallError, JSON::ParserError, OutputFailed
      nil # There is no more.
    end
  end
end
