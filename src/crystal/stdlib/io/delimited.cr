# Reads from another IO up to a delimiter, which it consumes, and never past it.
class IO::Delimited < IO
  getter read_delimiter : Bytes
  property? sync_close : Bool
  getter? closed : Bool = false

  # Bytes that have been read, and may be the start of the delimiter.
  @held = [] of UInt8
  @finished : Bool = false

  def initialize(@io : IO, read_delimiter : String | Bytes, @sync_close : Bool = false)
    @read_delimiter = read_delimiter.to_slice
  end

  def read(slice : Bytes) : Int32
    check_open
    count = 0
    while count < slice.size && (byte = next_byte)
      slice[count] = byte
      count += 1
    end
    count
  end

  # Stops short of anything that may turn out to be the delimiter.
  def peek : Bytes?
    check_open
    return Bytes.new(@held.size) { |index| @held[index] } if @finished
    return unless @held.empty? && (ahead = @io.peek)
    stop = (0...ahead.size).find { |start| stops_peek?(ahead + start, start) } || ahead.size
    ahead[0, stop] unless stop == 0 && 0 < ahead.size < @read_delimiter.size
  end

  def write(slice : Bytes) : NoReturn
    raise IO::Error.new("Can't write to IO::Delimited")
  end

  def close : Nil
    @io.close if @sync_close && !@closed
    @closed = true
  end

  private def next_byte : UInt8?
    while !@finished && may_start_delimiter?(@held)
      if @held.size == @read_delimiter.size
        @held.clear
        @finished = true
      elsif byte = @io.read_byte
        @held << byte
      else
        @finished = true
      end
    end
    @held.shift?
  end

  # Near the end of what can be seen, the delimiter's first byte is enough, unless nothing would be left.
  private def stops_peek?(rest : Bytes, start : Int32) : Bool
    may_start_delimiter?(start > 0 && rest.size < @read_delimiter.size ? rest[0, 1] : rest)
  end

  private def may_start_delimiter?(bytes : Indexable(UInt8)) : Bool
    (0...Math.min(bytes.size, @read_delimiter.size)).all? { |index| bytes[index] == @read_delimiter[index] }
  end
end
