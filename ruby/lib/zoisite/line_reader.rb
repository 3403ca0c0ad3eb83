# frozen_string_literal: true

module Zoisite
  # Cuts what a pipe gives into lines. Unlike `IO#gets` it does not wait as it reads, so an interruption can be kept out of that.
  class LineReader
    CHUNK_BYTES = 256 * 1024
    NEWLINE = "\n".b.freeze
    # Going to sleep and waking takes longer than a short call. So the pipe is first polled, for some tens of microseconds.
    POLLS = 40
    # After polling in vain, this many waits go without.
    WAITS_UNPOLLED = 16

    def initialize(pipe)
      @pipe = pipe
      @chunk = String.new(capacity: CHUNK_BYTES)
      @unread = nil
      @searched = @unpolled = 0
    end

    # Whether there is something to read within the time.
    def wait(seconds) = (@unread && line_end) || polled? || @pipe.wait_readable(seconds)

    # The next line as bytes, with its newline, or nil if it has not all come. It must follow a `wait`.
    def next_line
      unless @unread && line_end
        chunk = @pipe.readpartial(CHUNK_BYTES, @chunk).force_encoding(Encoding::BINARY)
        # Most reads are of one whole line, which then stays in the buffer until the next.
        return chunk if !@unread && chunk.index(NEWLINE) == chunk.bytesize - 1

        (@unread ||= String.new) << chunk
      end
      cut_line
    end

    private

    def polled?
      return false if (@unpolled -= 1) >= 0 || Fiber.scheduler

      polls = POLLS
      polls -= 1 until polls.zero? || @pipe.wait_readable(0)
      @unpolled = polls.zero? ? WAITS_UNPOLLED : 0
      polls.positive?
    end

    def cut_line
      stop = line_end or return
      @searched = 0
      line = @unread.byteslice(0, stop + 1)
      @unread = stop + 1 < @unread.bytesize ? @unread.byteslice(stop + 1, @unread.bytesize) : nil
      line
    end

    def line_end
      return if @searched >= @unread.bytesize

      stop = @unread.index(NEWLINE, @searched)
      @searched = stop || @unread.bytesize
      stop
    end
  end
end
