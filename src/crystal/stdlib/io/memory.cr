# An IO that reads and writes a buffer of bytes.
class IO::Memory < IO
  # A subclass may override `write`, so its text takes the ordinary way there.
  macro inherited
    def write_utf8_text(text : String | Char) : Nil
      write_string(text.to_s.to_slice)
    end
  end

  getter bytesize : Int32
  getter pos : Int32 = 0
  getter? closed : Bool = false

  # The whole buffer, of which `bytesize` bytes are in use.
  @bytes : Bytes
  @resizeable : Bool
  @writeable : Bool

  def self.new(string : String) : self
    new(string.to_slice, writeable: false)
  end

  def initialize(capacity : Int = 64)
    String.check_capacity_in_bounds(capacity)
    @bytes = Bytes.new(capacity)
    @bytesize = 0
    @resizeable = @writeable = true
  end

  # Works on *slice* itself, which cannot grow.
  def initialize(slice : Bytes, writeable : Bool = true)
    @bytes = slice
    @bytesize = slice.size
    @resizeable = false
    @writeable = writeable && !slice.read_only?
  end

  def buffer : Pointer(UInt8)
    @bytes.to_unsafe
  end

  def size : Int32
    @bytesize
  end

  def empty? : Bool
    @bytesize == 0
  end

  def write_utf8_text(text : String | Char) : Nil
    if text.is_a?(Char) && text.ascii? && !@transcoder
      start = claim(1)
      @bytes.unsafe_put(start, text.ord.to_u8!)
      return
    end
    bytes = encoded_for_output(text.to_s)
    start = claim(bytes.bytesize)
    Zoisite::Text.copy(bytes, @bytes.storage, @bytes.offset &+ start)
  end

  def write(slice : Bytes) : Nil
    start = claim(slice.size)
    slice.copy_to(@bytes + start) unless slice.empty?
  end

  def write_byte(byte : UInt8) : Nil
    start = claim(1)
    @bytes.unsafe_put(start, byte)
  end

  # :nodoc:
  #
  # Moves past the next *count* bytes, and gives them to be filled in.
  def bytes_to_write(count : Int32) : Bytes
    start = claim(count)
    Bytes.new(buffer + start, count)
  end

  # :nodoc:
  #
  # Moves past the next *count* bytes, and gives them.
  def bytes_to_read(count : Int32) : Bytes
    if count > remaining
      skip_to_end
      raise IO::EOFError.new
    end
    @pos &+= count
    Bytes.new(buffer + (@pos &- count), count)
  end

  def read(slice : Bytes) : Int32
    count = Math.min(slice.size, remaining)
    slice.copy_from(@bytes[@pos, count]) if count > 0
    @pos += count
    count
  end

  def read_byte : UInt8?
    @bytes[(@pos &+= 1) &- 1] if remaining > 0
  end

  def peek : Bytes
    count = remaining
    @bytes[@bytesize - count, count]
  end

  def skip(bytes_count : Int) : Nil
    raise IO::EOFError.new if bytes_count > remaining
    @pos += bytes_count
  end

  def skip_to_end : Nil
    skip(remaining)
  end

  def clear : Nil
    check_open
    check_resizeable
    @bytesize = @pos = 0
  end

  def rewind : self
    @pos = 0
    self
  end

  def seek(offset : Int, whence : IO::Seek = IO::Seek::Set)
    check_open
    self.pos = (whence.set? ? 0 : whence.current? ? @pos : @bytesize) + offset
  end

  def pos=(value : Int)
    raise ArgumentError.new("Negative pos") if value < 0
    @pos = value.to_i32
  end

  # Yields a read-only view. This IO cannot be written meanwhile.
  def read_at(offset : Int, bytesize : Int, & : IO ->)
    raise ArgumentError.new("Offset out of bounds") unless offset >= 0 && offset <= @bytesize
    raise ArgumentError.new("Negative bytesize") if bytesize < 0
    raise ArgumentError.new("Bytesize out of bounds") if offset + bytesize > @bytesize
    view = IO::Memory.new(@bytes[offset, bytesize], writeable: false)
    writeable, @writeable = @writeable, false
    begin
      yield view
    ensure
      view.close
      @writeable = writeable
    end
  end

  def close : Nil
    @closed = true
  end

  def to_slice : Bytes
    Bytes.new(buffer, @bytesize, read_only: !@writeable)
  end

  def to_s : String
    bytes = Zoisite::Text.from_storage(@bytes.storage, @bytes.offset, @bytesize)
    @transcoder ? Zoisite::Transcoder.new(encoding, false).finish(bytes) : bytes
  end

  def to_s(io : IO) : Nil
    io << to_s
  end

  private def read_raw_through(delimiter : Char, limit : Int32) : String?
    count = Math.min(limit, remaining)
    found = Zoisite::Text.find_byte(@bytes.storage, @bytes.offset + @pos, count, delimiter.ord)
    take_bytes(found < 0 ? count : found + 1) if count > 0 || limit == 0
  end

  private def read_raw_to_end : String
    take_bytes(remaining)
  end

  private def take_bytes(count : Int32) : String
    @pos += count
    Zoisite::Text.from_storage(@bytes.storage, @bytes.offset + @pos - count, count)
  end

  private def remaining : Int32
    check_open
    @pos < @bytesize ? @bytesize &- @pos : 0
  end

  # Moves past *count* bytes that are about to be written, and gives where they start.
  private def claim(count : Int32) : Int32
    start = @pos
    return claim_anywhere(count) unless start == @bytesize && count <= @bytes.size &- start && @writeable && !closed?
    @bytesize = @pos = start &+ count
    start
  end

  private def claim_anywhere(count : Int32) : Int32
    raise IO::Error.new("Read-only stream") unless @writeable
    check_open
    start = @pos
    return start if count == 0
    stop = start + count
    grow_to(stop) if stop > @bytes.size
    @bytes[@bytesize, start - @bytesize].fill(0_u8) if start > @bytesize
    @bytesize = stop if stop > @bytesize
    @pos = stop
    start
  end

  private def grow_to(size : Int32) : Nil
    check_resizeable
    grown = Bytes.new(size < Int32::MAX // 2 ? size * 2 : size)
    @bytes.copy_to(grown)
    @bytes = grown
  end

  private def check_resizeable : Nil
    raise IO::Error.new("Non-resizeable stream") unless @resizeable
  end
end
