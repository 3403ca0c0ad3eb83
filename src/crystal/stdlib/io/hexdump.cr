# Passes reads and writes on to another IO, and shows the bytes of either as a hex dump.
class IO::Hexdump < IO
  def initialize(@io : IO, @output : IO = STDERR, @read : Bool = false, @write : Bool = false)
  end

  def read(slice : Bytes) : Int32
    count = @io.read(slice).to_i32
    slice[0, count].hexdump(@output) if @read && count > 0
    count
  end

  def write(slice : Bytes) : Nil
    return if slice.empty?
    @io.write(slice)
    slice.hexdump(@output) if @write
  end

  def seek(offset, whence : IO::Seek = IO::Seek::Set)
    @io.seek(offset, whence)
  end

  def pos=(value)
    @io.pos = value
  end

  delegate peek, close, closed?, flush, tty?, pos, to: @io
end
