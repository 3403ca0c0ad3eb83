# Reading bytes, characters and lines from any IO.
abstract class IO
  # The bytes that can be seen without consuming them, or nil if this IO cannot tell.
  def peek : Bytes?
    nil
  end

  def read_byte : UInt8?
    byte = Bytes.new(1)
    byte[0] if read(byte) == 1
  end

  def read_fully?(slice : Bytes) : Int32?
    filled = 0
    while filled < slice.size
      count = read(slice + filled)
      return if count == 0
      filled += count
    end
    filled
  end

  def read_fully(slice : Bytes) : Int32
    read_fully?(slice) || raise IO::EOFError.new
  end

  def read_bytes(type, format : IO::ByteFormat = IO::ByteFormat::SystemEndian)
    type.from_io(self, format)
  end

  def getb_to_end : Bytes
    read_raw_to_end.to_slice.dup
  end

  def skip(bytes_count : Int) : Nil
    buffer = Bytes.new(bytes_count.clamp(0, DEFAULT_BUFFER_SIZE))
    while bytes_count > 0
      bytes_count -= read_fully(bytes_count < buffer.size ? buffer[0, bytes_count] : buffer)
    end
  end

  def skip_to_end : Nil
    buffer = Bytes.new(DEFAULT_BUFFER_SIZE)
    until read(buffer) == 0
    end
  end

  # The next byte after decoding to UTF-8.
  def read_utf8_byte : UInt8?
    transcoder = @transcoder
    return read_byte unless transcoder
    until byte = transcoder.take_byte
      buffer = Bytes.new(1024)
      count = read(buffer)
      transcoder.feed(String.new(buffer[0, count]))
      return transcoder.take_byte if count == 0
    end
    byte
  end

  def read_utf8(slice : Bytes) : Int32
    return read(slice).to_i32 unless @transcoder
    count = 0
    while count < slice.size && (byte = read_utf8_byte)
      slice[count] = byte
      count += 1
    end
    count
  end

  def read_string(bytesize : Int) : String
    bytes = Bytes.new(bytesize)
    count = @transcoder ? read_utf8(bytes) : read_fully(bytes)
    raise IO::EOFError.new if count < bytesize
    String.new(bytes)
  end

  def read_char : Char?
    first = read_utf8_byte
    return unless first
    first < 0x80 ? first.unsafe_chr : read_rest_of_char(first)
  end

  def gets_to_end : String
    transcoder = @transcoder
    transcoder ? transcoder.finish(read_raw_to_end) : read_raw_to_end
  end

  def gets(chomp : Bool = true) : String?
    gets('\n', Int32::MAX, chomp)
  end

  def gets(limit : Int, chomp : Bool = false) : String?
    gets('\n', limit, chomp)
  end

  def gets(delimiter : Char, chomp : Bool = false) : String?
    gets(delimiter, Int32::MAX, chomp)
  end

  def gets(delimiter : Char, limit : Int, chomp : Bool = false) : String?
    raise ArgumentError.new("Negative limit") if limit < 0
    line = @transcoder || !delimiter.ascii? ? read_chars_through(delimiter, limit.to_i32) : read_raw_through(delimiter, limit.to_i32)
    line && chomp && line.ends_with?(delimiter) ? line.chomp(delimiter) : line
  end

  def gets(delimiter : String, chomp : Bool = false) : String?
    return gets_to_end if delimiter.empty?
    return gets(delimiter[0], chomp) if delimiter.size == 1
    line = String::Builder.new
    tail = ""
    while !tail.ends_with?(delimiter) && (piece = gets(delimiter[-1]))
      line << piece
      tail = (tail.byte_slice?(-delimiter.bytesize) || tail) + piece
    end
    (chomp ? line.to_s.rchop(delimiter) : line.to_s) unless line.empty?
  end

  def read_line(*args, **options) : String
    gets(*args, **options) || raise IO::EOFError.new
  end

  def each_line(*args, **options, & : String ->) : Nil
    while line = gets(*args, **options)
      yield line
    end
  end

  def each_line(*args, **options)
    Zoisite::ReadIterator(String).new { gets(*args, **options) }
  end

  def each_char(&) : Nil
    while char = read_char
      yield char
    end
  end

  def each_char
    Zoisite::ReadIterator(Char).new { read_char }
  end

  def each_byte(&) : Nil
    while byte = read_byte
      yield byte
    end
  end

  def each_byte
    Zoisite::ReadIterator(UInt8).new { read_byte }
  end

  # The remaining bytes, not decoded.
  private def read_raw_to_end : String
    all = Zoisite::TextBuffer.new
    buffer = Bytes.new(4096)
    while (count = read(buffer)) > 0
      all.add(String.new(buffer[0, count]))
    end
    all.text
  end

  # The bytes through the next *delimiter*, which is ASCII, but no more than *limit*; nil at the end.
  private def read_raw_through(delimiter : Char, limit : Int32) : String?
    read_bytes_through(delimiter, limit)
  end

  private def read_bytes_through(delimiter : Char, limit : Int32) : String?
    line = Zoisite::TextBuffer.new
    while line.bytesize < limit && (byte = read_byte)
      line.add_byte(byte)
      break if delimiter === byte
    end
    line.text if line.bytesize > 0 || limit == 0
  end

  private def read_chars_through(delimiter : Char, limit : Int32) : String?
    line = Zoisite::TextBuffer.new
    while line.bytesize < limit && (char = read_char)
      line.add(char)
      break if char == delimiter
    end
    line.text if line.bytesize > 0 || limit == 0
  end

  private def read_rest_of_char(first : UInt8) : Char
    width = first < 0xC2 || first > 0xF4 ? 1 : first < 0xE0 ? 2 : first < 0xF0 ? 3 : 4
    sequence = Zoisite::TextBuffer.new
    sequence.add_byte(byte = first)
    while sequence.bytesize < width && (sequence.bytesize == 1 || byte & 0xC0 == 0x80)
      sequence.add_byte(byte = read_utf8_byte || raise InvalidByteSequenceError.new("Incomplete UTF-8 byte sequence"))
    end
    return sequence.text[0] if sequence.text.valid_encoding?
    raise InvalidByteSequenceError.new("Unexpected byte 0x#{byte.to_s(16)} in UTF-8 byte sequence")
  end
end
