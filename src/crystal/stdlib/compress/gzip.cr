require "./deflate"
require "../digest/crc32"

# The gzip format of RFC 1952. Its numbers are little-endian, as `IO#read_bytes` and `IO#write_bytes` are by default.
module Compress::Gzip
  include Compress::Levels

  class Error < Exception
  end

  class Header
    private MAGIC = Bytes[0x1f, 0x8b, 8]

    @[Flags]
    private enum Parts : UInt8
      Text
      Checksum
      Extra
      Name
      Comment
    end

    property modification_time : Time = Time.utc
    property os : UInt8 = 255_u8
    property extra : Bytes = Bytes.empty
    property name : String?
    property comment : String?

    def initialize
    end

    # :nodoc:
    def initialize(first_byte : UInt8, io : IO)
      raise Error.new("Invalid gzip header") unless Bytes[first_byte, io.read_bytes(UInt8), io.read_bytes(UInt8)] == MAGIC
      parts = Parts.new(io.read_bytes(UInt8))
      @modification_time = Time.unix(io.read_bytes(UInt32)).to_local
      io.skip(1)
      @os = io.read_bytes(UInt8)
      @extra = io.read_string(io.read_bytes(UInt16)).to_slice.dup if parts.extra?
      @name = io.gets('\0', chomp: true) if parts.name?
      @comment = io.gets('\0', chomp: true) if parts.comment?
      io.skip(2) if parts.checksum?
    end

    # :nodoc:
    def to_io(io : IO) : Nil
      parts = Parts::None
      {Parts::Extra => !@extra.empty?, Parts::Name => @name, Parts::Comment => @comment}.each { |part, present| parts |= part if present }
      io.write(MAGIC)
      {parts.value, @modification_time.to_unix.to_u32!, 0_u8, @os}.each { |field| io.write_bytes(field) }
      io.write_bytes(@extra.size.to_u16) if parts.extra?
      io.write(@extra)
      {@name, @comment}.each { |text| io << text << '\0' if text }
    end
  end

  # Reads the members of a file one after another, as a single stream.
  class Reader < Compress::Decoder
    # That of the current member; nil for an empty input.
    getter header : Header?
    @inflater : Deflate::Inflater?
    @checksum = 0_u32
    @size = 0_u32

    def self.new(filename : String) : self
      new(::File.new(filename), sync_close: true)
    end

    def initialize(io : IO, sync_close : Bool = false)
      super(io, sync_close)
      restart
    end

    def unbuffered_read(slice : Bytes) : Int32
      while !slice.empty? && (inflater = @inflater)
        count = inflater.read(slice)
        @checksum = ::Digest::CRC32.update(slice[0, count], @checksum)
        @size &+= count
        return count if count > 0
        raise Gzip::Error.new("CRC32 checksum mismatch") unless @io.read_bytes(UInt32) == @checksum
        raise Gzip::Error.new("isize mismatch") unless @io.read_bytes(UInt32) == @size
        restart
      end
      0
    end

    private def restart : Nil
      @inflater, @checksum, @size = nil, 0_u32, 0_u32
      return unless first_byte = @io.read_byte
      @header = Header.new(first_byte, @io)
      @inflater = Deflate::Inflater.new(@io)
    end
  end

  class Writer < Compress::Encoder
    # It can be changed until the first write.
    getter header : Header = Header.new
    @checksum = 0_u32
    @size = 0_u32

    def self.new(filename : String, level : Int32 = DEFAULT_COMPRESSION) : self
      new(::File.new(filename, "w"), level, sync_close: true)
    end

    def initialize(io : IO, level : Int32 = DEFAULT_COMPRESSION, sync_close : Bool = false)
      super(io, level, sync_close)
    end

    private def write_header : Nil
      @header.to_io(@io)
    end

    private def note(data : String) : Nil
      @checksum = ::Digest::CRC32.update(data, @checksum)
      @size &+= data.bytesize
    end

    private def write_trailer : Nil
      {@checksum, @size}.each { |field| @io.write_bytes(field) }
    end
  end
end
