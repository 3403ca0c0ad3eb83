# A source or sink of bytes. A subclass needs only `read` and `write`.
# This file has the writing half; io/reading.cr has the other.
abstract class IO
  DEFAULT_BUFFER_SIZE = 32768

  # Set while the encoding is not plain UTF-8.
  @transcoder : Zoisite::Transcoder?

  abstract def read(slice : Bytes)

  abstract def write(slice : Bytes) : Nil

  # Where every String and Char is written. An IO that can take text without turning it into Bytes overrides this.
  def write_utf8_text(text : String | Char) : Nil
    write_string(text.to_s.to_slice)
  end

  # Writes UTF-8 bytes in this IO's encoding.
  def write_string(slice : Bytes) : Nil
    write(@transcoder ? encoded_for_output(String.new(slice)).to_slice : slice)
  end

  def write_utf8(slice : Bytes) : Nil
    write_string(slice)
  end

  def write_byte(byte : UInt8) : Nil
    write(Bytes.new(1, byte))
  end

  def write_bytes(object, format : IO::ByteFormat = IO::ByteFormat::SystemEndian) : Nil
    object.to_io(self, format)
  end

  def <<(obj) : self
    obj.to_s(self)
    self
  end

  def print(obj) : Nil
    self << obj
  end

  def print(*objects) : Nil
    objects.each { |object| print(object) }
  end

  def puts : Nil
    self << "\n"
  end

  def puts(string : String) : Nil
    self << string
    puts unless string.ends_with?('\n')
  end

  def puts(obj) : Nil
    self << obj
    puts
  end

  def puts(*objects) : Nil
    objects.each { |object| puts(object) }
  end

  def printf(format_string : String, *args) : Nil
    printf(format_string, args)
  end

  def printf(format_string : String, args : Array | Tuple) : Nil
    self << sprintf(format_string, args)
  end

  def flush
  end

  def close
  end

  def closed? : Bool
    false
  end

  def tty? : Bool
    false
  end

  def encoding : String
    @transcoder.try(&.name) || "UTF-8"
  end

  def set_encoding(encoding : String, invalid : Symbol? = nil) : Nil
    @transcoder = utf8_encoding?(encoding, invalid) ? nil : Zoisite::Transcoder.for(encoding, invalid)
  end

  def rewind
    raise IO::Error.new("Can't rewind")
  end

  def seek(offset, whence : IO::Seek = IO::Seek::Set)
    raise IO::Error.new("Unable to seek")
  end

  def pos
    raise IO::Error.new("Unable to pos")
  end

  def pos=(value)
    raise IO::Error.new("Unable to pos=")
  end

  def tell
    pos
  end

  def read_at(offset, bytesize, & : IO ->)
    raise IO::Error.new("Unable to read_at")
  end

  def self.pipe(read_blocking : Bool? = nil, write_blocking : Bool? = nil) : {IO::FileDescriptor, IO::FileDescriptor}
    Zoisite::PipeEnd.pair
  end

  def self.pipe(read_blocking : Bool? = nil, write_blocking : Bool? = nil, &)
    reader, writer = IO.pipe
    begin
      yield reader, writer
    ensure
      writer.close
      reader.close
    end
  end

  def self.copy(src : IO, dst : IO, limit : Int = Int64::MAX) : Int64
    raise ArgumentError.new("Negative limit") if limit < 0
    buffer = Bytes.new(DEFAULT_BUFFER_SIZE)
    copied = 0_i64
    while copied < limit
      count = src.read(limit - copied < buffer.size ? buffer[0, limit - copied] : buffer)
      break if count == 0
      dst.write(buffer[0, count])
      copied += count
    end
    copied
  end

  def self.same_content?(stream1 : IO, stream2 : IO) : Bool
    first = Bytes.new(DEFAULT_BUFFER_SIZE)
    second = Bytes.new(DEFAULT_BUFFER_SIZE)
    while (count = stream1.read(first)) > 0
      return false unless stream2.read_fully?(second[0, count]) && first[0, count] == second[0, count]
    end
    stream2.read_byte.nil?
  end

  protected def check_open : Nil
    raise IO::Error.new("Closed stream") if closed?
  end

  private def encoded_for_output(text : String) : String
    transcoder = @transcoder
    transcoder ? transcoder.encode(text) : text
  end

  private def utf8_encoding?(encoding : String, invalid : Symbol?) : Bool
    invalid.nil? && (encoding.upcase == "UTF-8" || encoding.upcase == "UTF8")
  end
end
