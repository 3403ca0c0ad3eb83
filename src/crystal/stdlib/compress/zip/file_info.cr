require "../zip"

# What an archive records about one entry: before its data, and again in the directory at the end.
module Compress::Zip::FileInfo
  SIGNATURE                 = 0x04034b50
  DATA_DESCRIPTOR_SIGNATURE = 0x08074b50

  private ENCRYPTED    = 1_u16
  private SIZES_FOLLOW = 8_u16
  private NAMES_UTF8   = 0x800_u16

  property version : UInt16 = Zip::VERSION
  property general_purpose_bit_flag : UInt16 = 0_u16
  property compression_method : CompressionMethod = CompressionMethod::DEFLATED
  property time : Time
  property crc32 : UInt32 = 0_u32
  property compressed_size : UInt32 = 0_u32
  property uncompressed_size : UInt32 = 0_u32
  property filename : String
  property extra : Bytes
  property comment : String
  property offset : UInt32 = 0_u32

  def initialize(@filename : String, @time : Time = Time.utc, @comment : String = "", @extra : Bytes = Bytes.empty)
  end

  def dir? : Bool
    @filename.ends_with?('/')
  end

  def file? : Bool
    !dir?
  end

  # :nodoc:
  #
  # Reads what follows the signature.
  def read_header(io : IO, in_directory : Bool) : self
    io.skip(2) if in_directory
    @version, @general_purpose_bit_flag, method, clock, date = Array.new(5) { io.read_bytes(UInt16) }
    @compression_method, @time = CompressionMethod.new(method), from_dos(date.to_i, clock.to_i)
    @crc32, @compressed_size, @uncompressed_size = Array.new(3) { io.read_bytes(UInt32) }
    sizes = Array.new(in_directory ? 3 : 2) { io.read_bytes(UInt16) }
    if in_directory
      io.skip(8)
      @offset = io.read_bytes(UInt32)
    end
    @filename, @extra, @comment = io.read_string(sizes[0]), io.read_string(sizes[1]).to_slice.dup, io.read_string(sizes[2]? || 0)
    raise Error.new("ZIP64 entries are not supported: #{@filename}") if UInt32::MAX.in?(@compressed_size, @uncompressed_size, @offset)
    self
  end

  # :nodoc:
  def write_header(io : IO, in_directory : Bool) : Nil
    in_directory ? put(io, CENTRAL_DIRECTORY_HEADER_SIGNATURE, Zip::VERSION) : put(io, SIGNATURE)
    @general_purpose_bit_flag |= NAMES_UTF8 | (@compression_method.stored? ? 0_u16 : SIZES_FOLLOW)
    put(io, @version, @general_purpose_bit_flag, @compression_method.value, *dos_clock_and_date)
    put(io, @crc32, @compressed_size, @uncompressed_size, @filename.bytesize.to_u16, @extra.size.to_u16)
    put(io, @comment.bytesize.to_u16, 0_u64, @offset) if in_directory
    (io << @filename).write(@extra)
    io << @comment if in_directory
  end

  # :nodoc:
  #
  # The contents, given an IO that stands at the start of the data.
  def decoded(io : IO) : IO
    raise Error.new("Encrypted entries are not supported: #{@filename}") if @general_purpose_bit_flag.bits_set?(ENCRYPTED)
    case @compression_method
    when .stored?   then IO::Sized.new(io, @compressed_size)
    when .deflated? then Deflate::Reader.new(io)
    else                 raise Error.new("Unsupported compression method: #{@compression_method}")
    end
  end

  private def sizes_follow? : Bool
    @general_purpose_bit_flag.bits_set?(SIZES_FOLLOW)
  end

  private def put(io : IO, *fields : Int) : Nil
    fields.each { |field| io.write_bytes(field) }
  end

  # Fields that are out of range, as in a date of all zeros, carry over instead of failing.
  private def from_dos(date : Int32, clock : Int32) : Time
    month = Time.utc(1980 + (date >> 9), 1, 1).shift(months: (date >> 5 & 15) - 1)
    month.shift(days: (date & 31) - 1, hours: clock >> 11, minutes: clock >> 5 & 63, seconds: (clock & 31) * 2)
  end

  private def dos_clock_and_date : {UInt16, UInt16}
    time = @time.to_utc.clamp(Time.utc(1980, 1, 1), Time.utc(2107, 12, 31))
    {(time.hour << 11 | time.minute << 5 | time.second // 2).to_u16, (time.year - 1980 << 9 | time.month << 5 | time.day).to_u16}
  end
end
