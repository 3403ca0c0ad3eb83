require "../zip"

# Writes an archive to an IO that need not seek. It is complete once closed.
class Compress::Zip::Writer < Compress::Zip::Archive
  class Entry
    include FileInfo

    # :nodoc:
    def write_sizes(io : IO) : Nil
      put(io, DATA_DESCRIPTOR_SIGNATURE, @crc32, @compressed_size, @uncompressed_size)
    end
  end

  setter comment : String = ""
  @entries = {} of String => Entry
  @output : Tally

  def self.new(filename : Path | String) : self
    new(::File.new(filename, "w"), sync_close: true)
  end

  def initialize(io : IO, sync_close : Bool = false)
    super
    @output = Tally.new(io)
  end

  # Yields the IO for the contents. An entry that is stored, not deflated, must have its checksum and sizes already.
  def add(filename_or_entry : Path | String | Entry, & : IO ->) : Nil
    entry = filename_or_entry.is_a?(Entry) ? filename_or_entry : Entry.new(filename_or_entry.to_s)
    raise Error.new("Duplicate entry filename: #{entry.filename}") if @entries.has_key?(entry.filename)
    raise Error.new("ZIP64 archives are not supported: too many entries") if @entries.size == UInt16::MAX
    @entries[entry.filename] = entry
    entry.offset = @output.count
    entry.write_header(@output, in_directory: false)
    start = @output.count
    deflater = Deflate::Writer.new(@output) if entry.compression_method.deflated?
    contents = Tally.new(deflater || @output)
    yield contents
    deflater.try(&.close)
    measured = {contents.crc32, @output.count - start, contents.count}
    if deflater
      entry.crc32, entry.compressed_size, entry.uncompressed_size = measured
      entry.write_sizes(@output)
    elsif measured != {entry.crc32, entry.compressed_size, entry.uncompressed_size}
      raise Error.new("Entry #{entry.filename} does not have the CRC32 and sizes of its data, which are #{measured}")
    end
  end

  def add(filename_or_entry : Path | String | Entry, string : String) : Nil
    add(filename_or_entry, string.to_slice)
  end

  def add(filename_or_entry : Path | String | Entry, bytes : Bytes) : Nil
    add(filename_or_entry, &.write(bytes))
  end

  # Closes *data* afterwards if it is a file.
  def add(filename_or_entry : Path | String | Entry, data : IO) : Nil
    add(filename_or_entry) { |io| IO.copy(data, io) }
    data.close if data.is_a?(::File)
  end

  def add_dir(name : Path | String) : Nil
    add("#{name.to_s.rchop('/')}/") { }
  end

  def close : Nil
    return if closed?
    start = @output.count
    @entries.each_value(&.write_header(@output, in_directory: true))
    count = @entries.size.to_u16
    end_record = {END_OF_CENTRAL_DIRECTORY_HEADER_SIGNATURE, 0_u32, count, count, @output.count - start, start, @comment.bytesize.to_u16}
    end_record.each { |field| @io.write_bytes(field) }
    (@io << @comment).flush
    super
  end
end
