require "./headers"

module HTTP
  # :nodoc:
  #
  # The body of a message, read from its connection.
  abstract class Content < IO
    # Whether the sender waits for a `100 Continue`, which the first read sends.
    setter expects_continue : Bool = false
    getter? closed : Bool = false

    def initialize(@io : IO)
    end

    # Whether all of it has been read, so that the connection is at the next message.
    abstract def finished? : Bool

    # How many bytes may be read straight from the connection; none at the end.
    private abstract def stretch : Int32

    # *count* is 0 if the connection has ended.
    private abstract def advance(count : Int32) : Nil

    def read(slice : Bytes) : Int32
      size = slice.empty? ? 0 : Math.min(slice.size, next_stretch)
      return 0 if size == 0
      @io.read(slice[0, size]).to_i32.tap { |count| advance(count) }
    end

    def peek : Bytes?
      size = next_stretch
      return Bytes.empty if size == 0
      bytes = @io.peek || return
      advance(0) if bytes.empty?
      bytes[0, Math.min(size, bytes.size)]
    end

    def write(slice : Bytes) : NoReturn
      raise IO::Error.new("Can't write to #{self.class}")
    end

    def close : Nil
      @closed = true
    end

    private def read_raw_through(delimiter : Char, limit : Int32) : String?
      line = ""
      while line.bytesize < limit && !line.ends_with?(delimiter) && (size = next_stretch) > 0
        piece = @io.gets(delimiter, Math.min(size, limit - line.bytesize)) || ""
        advance(piece.bytesize)
        line += piece
      end
      line unless line.empty? && limit > 0
    end

    private def next_stretch : Int32
      check_open
      if @expects_continue
        @expects_continue = false
        (@io << "HTTP/1.1 100 Continue\r\n\r\n").flush
      end
      stretch
    end
  end

  # :nodoc:
  class FixedLengthContent < Content
    getter read_remaining : UInt64

    @ended : Bool = false

    # Unless it *must_be_whole*, a body just ends where its connection does.
    def initialize(io : IO, length : Int, @must_be_whole : Bool = false)
      super(io)
      @read_remaining = length.to_u64
    end

    def finished? : Bool
      @read_remaining == 0
    end

    private def stretch : Int32
      @ended ? 0 : Math.min(@read_remaining, Int32::MAX.to_u64).to_i32
    end

    private def advance(count : Int32) : Nil
      @ended = count == 0
      raise IO::EOFError.new("The connection ended #{@read_remaining} bytes before the end of the body") if @ended && @must_be_whole
      @read_remaining -= count
    end
  end

  # :nodoc:
  #
  # Ends with the connection.
  class UnknownLengthContent < Content
    @ended : Bool = false

    def finished? : Bool
      false
    end

    private def stretch : Int32
      @ended ? 0 : Int32::MAX
    end

    private def advance(count : Int32) : Nil
      @ended = count == 0
    end
  end

  # :nodoc:
  class ChunkedContent < Content
    # The trailer's fields.
    getter headers : Headers = Headers.new
    getter? finished : Bool = false

    @left_in_chunk : Int32 = 0
    @started : Bool = false

    def initialize(io : IO, *, @max_headers_size : Int32 = MAX_HEADERS_SIZE)
      super(io)
    end

    # The next chunk's size is read only when its bytes are wanted, since the sender may not have it yet.
    private def stretch : Int32
      return @left_in_chunk if @left_in_chunk > 0 || @finished
      invalid("missing line break after a chunk") if @started && !next_line.empty?
      @started = true
      size = next_line.partition(';').first.rstrip
      @left_in_chunk = (size.to_i?(16) if size[0]?.try(&.hex?)) || invalid("invalid chunk size")
      read_trailer if @left_in_chunk == 0
      @left_in_chunk
    end

    private def advance(count : Int32) : Nil
      cut_short if count == 0
      @left_in_chunk -= count
    end

    private def next_line : String
      line = @io.gets('\n', MAX_REQUEST_LINE_SIZE) || cut_short
      return line.chomp if line.ends_with?('\n')
      line.bytesize == MAX_REQUEST_LINE_SIZE ? invalid("invalid chunk size") : cut_short
    end

    private def read_trailer : Nil
      mistake = Message.read_fields(@io, @headers, @max_headers_size) { cut_short }
      raise IO::Error.new("Trailing headers too long") if mistake.try(&.request_header_fields_too_large?)
      invalid("invalid trailer") if mistake
      @finished = true
    end

    private def cut_short : NoReturn
      raise IO::EOFError.new("Invalid HTTP chunked content")
    end

    private def invalid(what : String) : NoReturn
      raise IO::Error.new("Invalid HTTP chunked content: #{what}")
    end
  end
end

require "./message"
