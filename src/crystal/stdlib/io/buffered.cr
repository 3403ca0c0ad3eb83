# Adds buffers to an IO that defines the `unbuffered_` methods in place of `read` and `write`.
module IO::Buffered
  getter buffer_size : Int32 = IO::DEFAULT_BUFFER_SIZE
  getter? sync : Bool = false
  property? read_buffering : Bool = true
  property? flush_on_newline : Bool = false

  @unread : Bytes = Bytes.empty
  @unwritten : IO::Memory = IO::Memory.new(0)
  @buffers_in_use : Bool = false

  abstract def unbuffered_read(slice : Bytes)

  abstract def unbuffered_write(slice : Bytes)

  abstract def unbuffered_flush

  abstract def unbuffered_close

  abstract def unbuffered_rewind

  def buffer_size=(value : Int32)
    raise ArgumentError.new("Cannot change buffer_size after buffers have been allocated") if @buffers_in_use && value != @buffer_size
    @buffer_size = value
  end

  def sync=(sync : Bool) : Bool
    flush if sync && !@sync
    @sync = sync
  end

  def read(slice : Bytes) : Int32
    check_open
    return 0 if slice.empty?
    return unbuffered_read(slice).to_i32 if @unread.empty? && (!read_buffering? || slice.size >= @buffer_size // 2)
    count = Math.min(slice.size, peek.size)
    slice.copy_from(@unread[0, count])
    @unread += count
    count
  end

  def peek : Bytes
    check_open
    return @unread unless @unread.empty?
    @buffers_in_use = true
    buffer = Bytes.new(@buffer_size)
    @unread = buffer[0, unbuffered_read(buffer)]
  end

  def write(slice : Bytes) : Nil
    check_open
    return if slice.empty?
    flush if @unwritten.size + slice.size > @buffer_size
    return unbuffered_write(slice) if sync? || slice.size >= @buffer_size
    @buffers_in_use = true
    lines_end = flush_on_newline? ? slice.rindex(0x0A).try(&.succ) : nil
    @unwritten.write(slice[0, lines_end || slice.size])
    return unless lines_end
    flush
    @unwritten.write(slice + lines_end)
  end

  def pos : Int64
    flush
    unbuffered_pos.to_i64 - @unread.size
  end

  def flush : self
    unbuffered_write(@unwritten.to_slice) unless @unwritten.empty?
    @unwritten.clear
    unbuffered_flush
    self
  end

  def close : Nil
    flush unless @unwritten.empty?
  ensure
    unbuffered_close
  end

  def rewind : self
    unbuffered_rewind
    @unread = Bytes.empty
    self
  end

  private def read_raw_through(delimiter : Char, limit : Int32) : String?
    return read_bytes_through(delimiter, limit) unless read_buffering?
    line, found = "", nil
    until found || line.bytesize == limit || peek.empty?
      piece = @unread[0, Math.min(@unread.size, limit - line.bytesize)]
      found = piece.index(delimiter.ord.to_u8)
      count = found ? found + 1 : piece.size
      line += String.new(piece[0, count])
      @unread += count
    end
    line unless line.empty? && limit > 0
  end

  private def unbuffered_pos
    raise IO::Error.new("Unable to pos")
  end
end
