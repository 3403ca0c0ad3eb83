# frozen_string_literal: true

require "io/nonblock"
require "io/wait"

module Zoisite
  # Reads lines from a pipe. `IO#gets` would spend more system calls on a short reply than the rest of a call costs.
  class LineReader
    CHUNK_BYTES = 64 * 1024
    NEWLINE = "\n".b.freeze

    def initialize(pipe)
      @pipe = pipe
      # A fiber scheduler needs to be told that a read would block.
      pipe.nonblock = false unless Fiber.scheduler
      @chunk = String.new(capacity: CHUNK_BYTES)
      @unread = String.new
    end

    def wait_readable(seconds) = !@unread.empty? || @pipe.wait_readable(seconds)

    # Raises EOFError at the end, also in the middle of a line.
    def next_line
      searched = 0
      until (stop = @unread.index(NEWLINE, searched))
        searched = @unread.bytesize
        @unread << @pipe.readpartial(CHUNK_BYTES, @chunk)
      end
      line = @unread.byteslice(0, stop)
      @unread = @unread.byteslice(stop + 1, @unread.bytesize)
      line.force_encoding(Encoding::UTF_8)
    rescue IOError => e
      raise EOFError, e.message
    end
  end
end
