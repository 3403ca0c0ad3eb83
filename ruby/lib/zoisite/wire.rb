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
    PIECE_BYTES = 3 * 15 * 1024
    PEER_TAG = '"$peer"'.b.freeze

    # The long binary values that have come, by id, until the message that uses them is decoded.
    attr_reader :attachments
    attr_reader :child
    # Set once the bridge has agreed to it.
    attr_writer :spool

    def self.each_piece(id, bytes)
      opening = %(#{PIECE_START}"params":{"id":#{id},"data":").b
      (0...bytes.bytesize).step(PIECE_BYTES) do |start|
        piece = bytes.byteslice(start, PIECE_BYTES)
        line = [piece].pack("m0", buffer: String.new(opening, capacity: (PIECE_BYTES * 4 / 3) + 100)) << %("}}\n)
        yield line
        # Freed at once, the same memory serves the next piece.
        [piece, line].each(&:clear)
      end
    end

    def initialize(child)
      @child = child
      @input = child.input
      @output = child.output
      @reader = LineReader.new(@output)
      @unsent = []
      @attachments = {}
    end

    def flushed? = @unsent.empty?
    def wait_writable(seconds) = @input.wait_writable(seconds)
    def wait_readable(seconds) = @reader.wait(seconds)

    # Sends an attachment through the spool, if there is one with room.
    def spool?(id, bytes)
      offset = @spool&.put(bytes) or return false
      write(%(#{PIECE_START}"params":{"id":#{id},"spooled":[#{offset},#{bytes.bytesize}]}}\n))
      true
    end

    # Writes what the pipe takes, keeps the rest for the next `write`, and tells whether all has gone.
    def write(text = nil)
      if text && @unsent.empty?
        count = @input.write_nonblock(text, exception: false)
        return true if count == text.bytesize

        text = text.byteslice(count..) unless count == :wait_writable
      end
      @unsent << text if text
      write_unsent
    end

    # The next message, or nil if there is none yet. One that names Ruby's objects is yielded first.
    def read
      line = @reader.next_line or return
      line = without_stray(line) or return unless line.start_with?(MESSAGE_START)
      return attach(line) if line.start_with?(PIECE_START)

      @spool&.shrink
      names_peers = line.include?(PEER_TAG)
      line.force_encoding(Encoding::UTF_8)
      # Options slow the parser down, and a short line cannot reach its default nesting limit.
      message = (line.bytesize < SHORT_LINE_BYTES ? JSON::Parser.new(line) : JSON::Parser.new(line, max_nesting: false)).parse
      yield message if names_peers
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

    def write_unsent
      while (first = @unsent.first)
        count = @input.write_nonblock(first, exception: false)
        return false if count == :wait_writable

        count == first.bytesize ? @unsent.shift : @unsent[0] = first.byteslice(count..)
      end
      true
    end

    # Whatever else in the process prints, such as a preloaded agent, is kept with its stderr.
    def without_stray(line)
      start = line.index(MESSAGE_START)
      @child.note_stderr(start ? line.byteslice(0, start) : line)
      start && line.byteslice(start..)
    end

    def attach(line)
      start = PIECE.match(line.byteslice(0, SHORT_LINE_BYTES)) or return unspool(line)
      # Base64 ends at the quote, which the lenient decoder skips.
      piece = line.unpack1("m", offset: start.end(0))
      (@attachments[Integer(start[1])] ||= String.new) << piece
      piece.clear
      nil
    end

    def unspool(line)
      id, place = JSON.parse(line)["params"].values_at("id", "spooled")
      raise JSON::ParserError, "a broken attachment" unless @spool && place

      @attachments[id] = @spool.take(*place)
      nil
    end

    def print_last_output
      @input.close
      while wait_readable(Child::EXIT_GRACE_SECONDS)
        message = read { nil }
        print_output(message["params"]) if message && message["method"] == "output"
      end
    rescue IOError, SystemCallError, JSON::ParserError, OutputFailed
      nil # There is no more.
    end
  end
end
