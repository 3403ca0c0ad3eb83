# Reads no more than a given number of bytes from another IO.
class IO::Sized < IO
  property read_remaining : UInt64
  property? sync_close : Bool
  getter? closed : Bool = false

  def initialize(@io : IO, read_size : Int, @sync_close : Bool = false)
    raise ArgumentError.new("Negative read_size") if read_size < 0
    @read_remaining = read_size.to_u64
  end

  def read(slice : Bytes) : Int32
    check_open
    count = @io.read(within_limit(slice)).to_i32
    @read_remaining -= count
    count
  end

  def peek : Bytes?
    check_open
    @read_remaining == 0 ? Bytes.empty : @io.peek.try { |bytes| within_limit(bytes) }
  end

  def write(slice : Bytes) : NoReturn
    raise IO::Error.new("Can't write to IO::Sized")
  end

  def close : Nil
    @io.close if @sync_close && !@closed
    @closed = true
  end

  private def within_limit(bytes : Bytes) : Bytes
    bytes.size > @read_remaining ? bytes[0, @read_remaining.to_i32] : bytes
  end
end
