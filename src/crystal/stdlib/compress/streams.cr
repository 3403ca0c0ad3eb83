# What the readers and writers of the compressed formats share.
module Compress
  # :nodoc:
  module Levels
    NO_COMPRESSION      =  0
    BEST_SPEED          =  1
    BEST_COMPRESSION    =  9
    DEFAULT_COMPRESSION = -1
  end

  # :nodoc:
  module Opening
    # Takes the arguments of `new`, and closes the object after the block.
    def open(*args, **options, &)
      opened = new(*args, **options)
      begin
        yield opened
      ensure
        opened.close
      end
    end
  end

  # :nodoc:
  #
  # A subclass has `unbuffered_read`, and `restart` to read its input afresh.
  abstract class Decoder < IO
    include IO::Buffered
    extend Opening

    property? sync_close : Bool
    getter? closed : Bool = false

    def initialize(@io : IO, @sync_close : Bool)
    end

    def write(slice : Bytes) : NoReturn
      unbuffered_write(slice)
    end

    def unbuffered_write(slice : Bytes) : NoReturn
      raise IO::Error.new("Can't write to #{self.class}")
    end

    def unbuffered_flush : NoReturn
      raise IO::Error.new("Can't flush #{self.class}")
    end

    def unbuffered_close : Nil
      @io.close if @sync_close && !@closed
      @closed = true
    end

    def unbuffered_rewind : Nil
      check_open
      @io.rewind
      restart
    end

    def inspect(io : IO) : Nil
      to_s(io)
    end
  end

  # :nodoc:
  #
  # Node compresses only whole buffers. So this sends a piece at a time, each primed with the data before it, and together they
  # make one DEFLATE stream. A subclass may frame that with `write_header`, `note` and `write_trailer`.
  abstract class Encoder < IO
    extend Opening

    private PIECE_SIZE = 1 << 20

    property? sync_close : Bool
    getter? closed : Bool = false
    @history : String
    @unsent = ""
    @started = false

    def initialize(@io : IO, @level : Int32, @sync_close : Bool, dict : Bytes? = nil, @strategy : Deflate::Strategy = :default)
      raise ArgumentError.new("Invalid Flate level: #{level} (must be in -1..9)") unless -1 <= level <= 9
      @history = dict ? String.new(dict) : ""
    end

    def read(slice : Bytes) : NoReturn
      raise IO::Error.new("Can't read from #{self.class}")
    end

    def write(slice : Bytes) : Nil
      start
      @unsent += String.new(slice)
      send(last: false) if @unsent.bytesize >= PIECE_SIZE
    end

    def flush : Nil
      return if @closed
      start
      send(last: false)
      @io.flush
    end

    def close : Nil
      return if @closed
      start
      send(last: true)
      write_trailer
      @closed = true
      @sync_close ? @io.close : @io.flush
    end

    def inspect(io : IO) : Nil
      to_s(io)
    end

    private def start : Nil
      check_open
      write_header unless @started
      @started = true
    end

    private def send(last : Bool) : Nil
      note(@unsent)
      @io.write(Encoder.deflate(@unsent, @history, @level, @strategy, last).to_slice)
      sent = @history + @unsent
      @history, @unsent = sent.byte_slice(Math.max(sent.bytesize - Deflate::Inflater::WINDOW_SIZE, 0)), ""
    end

    private def write_header : Nil
    end

    private def note(data : String) : Nil
    end

    private def write_trailer : Nil
    end

    @[Native("formats.deflate", context: true)]
    protected def self.deflate(data : String, history : String, level : Int32, strategy : Deflate::Strategy, last : Bool) : String
    end
  end
end
