require "./deflate"
require "../digest/crc32"

# ZIP archives under 4 GiB, without encryption. Their numbers are little-endian, as `IO#read_bytes` and `IO#write_bytes` are by default.
module Compress::Zip
  VERSION                                   =     20_u16
  CENTRAL_DIRECTORY_HEADER_SIGNATURE        = 0x02014b50
  END_OF_CENTRAL_DIRECTORY_HEADER_SIGNATURE = 0x06054b50

  class Error < Exception
  end

  enum CompressionMethod : UInt16
    STORED   = 0
    DEFLATED = 8
  end

  # :nodoc:
  #
  # The IO that an archive is read from or written to.
  abstract class Archive
    extend Opening

    property? sync_close : Bool
    getter? closed : Bool = false

    def initialize(@io : IO, @sync_close : Bool = false)
    end

    def close : Nil
      @io.close if @sync_close && !@closed
      @closed = true
    end
  end

  # :nodoc:
  #
  # Passes on reads or writes, and keeps their count and checksum.
  class Tally < IO
    getter count : UInt32 = 0_u32
    getter crc32 : UInt32 = 0_u32
    getter? closed : Bool = false
    @expected_crc32 : (-> UInt32)?

    # The block runs when reading reaches the end, and gives the checksum to expect.
    def initialize(@io : IO, &@expected_crc32 : -> UInt32)
    end

    def initialize(@io : IO)
    end

    def read(slice : Bytes) : Int32
      check_open
      size = note(slice[0, @io.read(slice)])
      verify if size == 0 && !slice.empty?
      size
    end

    def write(slice : Bytes) : Nil
      check_open
      @io.write(slice)
      note(slice)
    end

    def close : Nil
      @closed = true
    end

    private def note(bytes : Bytes) : Int32
      @crc32 = ::Digest::CRC32.update(bytes, @crc32)
      @count += bytes.size
      bytes.size
    end

    private def verify : Nil
      expected, @expected_crc32 = @expected_crc32.try(&.call), nil
      raise Zip::Error.new("Checksum failed (expected #{expected}, got #{@crc32})") if expected && expected != @crc32
    end
  end
end

require "./zip/file_info"
require "./zip/reader"
require "./zip/file"
require "./zip/writer"
