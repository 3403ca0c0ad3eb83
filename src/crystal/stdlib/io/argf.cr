# Reads the files named in an argument list one after another, taking each off the list; with none, standard input.
class IO::ARGF < IO
  @current : IO?
  @path : String?
  @started : Bool = false

  def initialize(@argv : Array(String), @stdin : IO)
  end

  # The file being read, or "-" for standard input.
  def path : String
    @path || @argv.first? || "-"
  end

  def read(slice : Bytes) : Int32
    while !slice.empty? && (source = current)
      count = source.read(slice).to_i32
      return count if count > 0
      finish_current
    end
    0
  end

  def peek : Bytes?
    while source = current
      bytes = source.peek
      return bytes unless bytes && bytes.empty?
      finish_current
    end
  end

  def write(slice : Bytes) : NoReturn
    raise IO::Error.new("Can't write to ARGF")
  end

  private def current : IO?
    @current ||= if path = @argv.shift?
                   File.new(@path = path)
                 elsif !@started
                   @stdin
                 end
    @started = true
    @current
  end

  private def finish_current : Nil
    @current.try(&.close) if @path
    @current = nil
  end
end
