# Reads from one IO and writes to another.
class IO::Stapled < IO
  property? sync_close : Bool
  getter? closed : Bool = false

  # Two ends, each of which reads what the other writes.
  def self.pipe(read_blocking : Bool? = nil, write_blocking : Bool? = nil) : {IO::Stapled, IO::Stapled}
    there, back = IO.pipe, IO.pipe
    {new(back[0], there[1], sync_close: true), new(there[0], back[1], sync_close: true)}
  end

  def self.pipe(read_blocking : Bool? = nil, write_blocking : Bool? = nil, &)
    near, far = IO::Stapled.pipe
    begin
      yield near, far
    ensure
      near.close
      far.close
    end
  end

  def initialize(@reader : IO, @writer : IO, @sync_close : Bool = false)
  end

  def read(slice : Bytes) : Int32
    check_open
    @reader.read(slice).to_i32
  end

  def peek : Bytes?
    check_open
    @reader.peek
  end

  def write(slice : Bytes) : Nil
    check_open
    @writer.write(slice) unless slice.empty?
  end

  def flush : self
    check_open
    @writer.flush
    self
  end

  def close : Nil
    {@reader, @writer}.each(&.close) if @sync_close && !@closed
    @closed = true
  end
end
