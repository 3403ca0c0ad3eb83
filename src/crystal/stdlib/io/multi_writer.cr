# Writes to several IOs at once.
class IO::MultiWriter < IO
  property? sync_close : Bool
  getter? closed : Bool = false

  @writers : Array(IO)

  def initialize(@writers : Array(IO), @sync_close : Bool = false)
  end

  def initialize(*writers : IO, @sync_close : Bool = false)
    @writers = [] of IO
    writers.each { |writer| @writers << writer }
  end

  def write(slice : Bytes) : Nil
    check_open
    @writers.each(&.write(slice)) unless slice.empty?
  end

  def read(slice : Bytes) : NoReturn
    raise IO::Error.new("Can't read from IO::MultiWriter")
  end

  def flush : Nil
    @writers.each(&.flush)
  end

  def close : Nil
    @writers.each(&.close) if @sync_close && !@closed
    @closed = true
  end
end
