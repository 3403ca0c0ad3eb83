# frozen_string_literal: true

module Zoisite
  # Cuts what a pipe gives into lines. Unlike `IO#gets` it never waits, so an interruption can be kept out of it.
  class LineReader
    CHUNK_BYTES = 256 * 1024
    NEWLINE = "\n".b.freeze

    def initialize(pipe)
      @pipe = pipe
      @chunk = String.new(capacity: CHUNK_BYTES)
      @unread = String.new
      @searched = 0
    end

    def line? = !line_end.nil?

    # The next line as bytes, or nil if it has not all come. The pipe must be readable unless there is a `line?`.
    def next_line
      @unread << @pipe.readpartial(CHUNK_BYTES, @chunk) unless line?
      stop = line_end or return
      @searched = 0
      line = @unread.byteslice(0, stop)
      @unread = @unread.byteslice(stop + 1, @unread.bytesize)
      line
    end

    private

    def line_end
      return if @searched >= @unread.bytesize

      stop = @unread.index(NEWLINE, @searched)
      @searched = stop || @unread.bytesize
      stop
    end
  end
end
