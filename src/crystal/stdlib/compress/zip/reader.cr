require "../zip"

# Reads an archive's entries in order, from an IO that need not seek.
class Compress::Zip::Reader < Compress::Zip::Archive
  class Entry
    include FileInfo

    # The contents. They can be read until the next entry is asked for.
    getter! io : IO

    # :nodoc:
    def start(source : IO) : self
      read_header(source, in_directory: false)
      @io = Tally.new(decoded(source)) { sizes_follow? ? read_sizes(source) : @crc32 }
      self
    end

    # Gives the checksum. The signature before it is optional.
    private def read_sizes(source : IO) : UInt32
      first = source.read_bytes(UInt32)
      @crc32 = first == DATA_DESCRIPTOR_SIGNATURE ? source.read_bytes(UInt32) : first
      @compressed_size, @uncompressed_size = source.read_bytes(UInt32), source.read_bytes(UInt32)
      @crc32
    end
  end

  @entry : Entry?
  @ended = false

  def self.new(filename : Path | String) : self
    new(::File.new(filename), sync_close: true)
  end

  def next_entry : Entry?
    return if @ended
    @entry.try do |previous|
      previous.io.skip_to_end
      previous.io.close
    end
    case @io.read_bytes(UInt32)
    when FileInfo::SIGNATURE
      @entry = Entry.new("").start(@io)
    when CENTRAL_DIRECTORY_HEADER_SIGNATURE, END_OF_CENTRAL_DIRECTORY_HEADER_SIGNATURE
      @ended = true
      nil
    else raise Error.new("Expected the signature of a ZIP entry")
    end
  end

  def each_entry(& : Entry ->) : Nil
    while entry = next_entry
      yield entry
    end
  end
end
