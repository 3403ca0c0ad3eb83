require "./deflate"
require "../digest/adler32"

# The zlib format of RFC 1950: DEFLATE between a short header and a checksum.
module Compress::Zlib
  include Compress::Levels

  class Error < Exception
  end

  private METHOD         = 0x78
  private HAS_DICTIONARY = 0x20

  class Reader < Compress::Decoder
    @inflater : Deflate::Inflater?
    @checksum = 1_u32

    def initialize(io : IO, sync_close : Bool = false, @dict : Bytes? = nil)
      super(io, sync_close)
      restart
    end

    def unbuffered_read(slice : Bytes) : Int32
      inflater = @inflater
      return 0 if inflater.nil? || slice.empty?
      count = inflater.read(slice)
      @checksum = ::Digest::Adler32.update(slice[0, count], @checksum)
      if count == 0
        @inflater = nil
        raise Zlib::Error.new("Adler-32 checksum mismatch") unless read_number(UInt32) == @checksum
      end
      count
    end

    private def restart : Nil
      header = read_number(UInt16)
      raise Zlib::Error.new("Invalid header") unless header >> 8 & 15 == METHOD & 15 && header % 31 == 0
      if header.bits_set?(HAS_DICTIONARY)
        dict = @dict || raise Zlib::Error.new("Missing dictionary")
        raise Zlib::Error.new("Dictionary ADLER-32 checksum mismatch") unless read_number(UInt32) == ::Digest::Adler32.checksum(dict)
      end
      @inflater, @checksum = Deflate::Inflater.new(@io, dict), ::Digest::Adler32.initial
    end

    private def read_number(type : T.class) : T forall T
      @io.read_bytes(type, IO::ByteFormat::BigEndian)
    rescue IO::EOFError
      raise Zlib::Error.new("Unexpected end of zlib stream")
    end
  end

  class Writer < Compress::Encoder
    @checksum : UInt32 = ::Digest::Adler32.initial

    def self.new(filename : String, level : Int32 = DEFAULT_COMPRESSION, dict : Bytes? = nil) : self
      new(::File.new(filename, "w"), level, true, dict)
    end

    def initialize(io : IO, level : Int32 = DEFAULT_COMPRESSION, sync_close : Bool = false, @dict : Bytes? = nil)
      super(io, level, sync_close, dict)
    end

    private def write_header : Nil
      effort = @level == DEFAULT_COMPRESSION || @level == 6 ? 2 : @level > 6 ? 3 : @level > 1 ? 1 : 0
      header = METHOD << 8 | effort << 6 | (@dict ? HAS_DICTIONARY : 0)
      @io.write_bytes((header + -header % 31).to_u16, IO::ByteFormat::BigEndian)
      @dict.try { |dict| @io.write_bytes(::Digest::Adler32.checksum(dict), IO::ByteFormat::BigEndian) }
    end

    private def note(data : String) : Nil
      @checksum = ::Digest::Adler32.update(data, @checksum)
    end

    private def write_trailer : Nil
      @io.write_bytes(@checksum, IO::ByteFormat::BigEndian)
    end
  end
end
