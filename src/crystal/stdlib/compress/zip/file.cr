require "../zip"

# Reads an archive's entries in any order, by way of its directory. The IO is a `::File` or an `IO::Memory`.
class Compress::Zip::File < Compress::Zip::Archive
  class Entry
    include FileInfo

    # :nodoc:
    def initialize(@archive : IO)
      @filename, @time, @comment, @extra = "", Time.utc, "", Bytes.empty
      read_header(archive, in_directory: true)
    end

    # Yields the contents.
    def open(& : IO -> _)
      @archive.read_at(data_offset, @compressed_size) { |data| yield Tally.new(decoded(data)) { @crc32 } }
    end

    # The header before the data ends with the sizes of a name and an extra field, which may differ from the directory's.
    private def data_offset : UInt32
      @archive.read_at(@offset, LOCAL_HEADER_SIZE) do |header|
        header.skip(LOCAL_HEADER_SIZE - 4)
        @offset + LOCAL_HEADER_SIZE + header.read_bytes(UInt16) + header.read_bytes(UInt16)
      end
    end
  end

  private LOCAL_HEADER_SIZE = 30
  private END_RECORD_SIZE   = 22

  getter entries : Array(Entry) = [] of Entry
  getter comment : String = ""
  @by_name = {} of String => Entry

  def self.new(filename : Path | String) : self
    new(::File.new(filename), sync_close: true)
  end

  def initialize(io : IO, sync_close : Bool = false)
    super
    io.pos = end_record_offset + 10
    count, _, directory = io.read_bytes(UInt16), io.read_bytes(UInt32), io.read_bytes(UInt32)
    @comment = io.read_string(io.read_bytes(UInt16))
    raise Error.new("ZIP64 archives are not supported") if directory == UInt32::MAX
    io.pos = directory
    count.times do
      raise Error.new("Expected central directory header signature") unless io.read_bytes(UInt32) == CENTRAL_DIRECTORY_HEADER_SIGNATURE
      @entries << Entry.new(io).tap { |entry| @by_name[entry.filename] = entry }
    end
    raise Error.new("ZIP64 archives are not supported: too many entries") if io.read_bytes(UInt32) == CENTRAL_DIRECTORY_HEADER_SIGNATURE
  end

  def [](filename : Path | String) : Entry
    self[filename]? || raise KeyError.new("Missing zip entry: #{filename}")
  end

  def []?(filename : Path | String) : Entry?
    @by_name[filename.to_s]?
  end

  # Only a comment of up to 64 KiB can follow the record.
  private def end_record_offset : Int64
    @io.seek(0, IO::Seek::End)
    @io.pos = start = Math.max(@io.pos.to_i64 - END_RECORD_SIZE - UInt16::MAX, 0_i64)
    tail = @io.getb_to_end
    found = (tail.size - END_RECORD_SIZE).downto(0).find do |at|
      IO::ByteFormat::LittleEndian.decode(UInt32, tail + at) == END_OF_CENTRAL_DIRECTORY_HEADER_SIGNATURE
    end
    start + (found || raise Error.new("Couldn't find directory end signature in the last 65KB"))
  end
end
