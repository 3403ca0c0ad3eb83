# frozen_string_literal: true

module Zoisite
  # Cuts what a pipe gives into lines. Unlike `IO#gets` it never waits, so an interruption can be kept out of it.
  class LineReader
    CHUNK_BYTES = 256 * 1024
    NEWLINE = "\n".b.freeze

    def initialize(pipe)
      @pipe = pipe
      @chunk = String.new(capacity: CHUNK_BYTES)
      @unread = nil
      @searched = 0
    end

    def line? = @unread && !line_end.nil?

    # The next line as bytes, with its newline, or nil if it has not all come. The pipe must be readable unless there is a `line?`.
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
