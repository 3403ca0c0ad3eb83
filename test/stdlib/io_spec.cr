require "spec"

# Defines only the two abstract methods, and reads a byte at a time.
private class Trickle < IO
  getter written = [] of UInt8

  def initialize(@text : String = "")
  end

  def read(slice : Bytes) : Int32
    return 0 if @text.empty? || slice.empty?
    slice[0] = @text.byte_at(0)
    @text = @text.byte_slice(1)
    1
  end

  def write(slice : Bytes) : Nil
    slice.each { |byte| @written << byte }
  end
end

private class Shouting < IO::Memory
  def write(slice : Bytes) : Nil
    super(String.new(slice).upcase.to_slice)
  end
end

describe IO do
  it "writes everything through a subclass's write" do
    io = Trickle.new
    io << 'é' << 1
    io.printf("%02d", 3)
    io.puts
    io.written.should eq("é103\n".bytes)
    (Shouting.new << "fen").to_s.should eq("FEN")
  end

  it "reads text through a subclass's read" do
    io = Trickle.new("é\r\nab--c🦀rest")
    {io.gets, io.gets("--", chomp: true), io.gets('🦀'), io.read_char}.should eq({"é", "ab", "c🦀", 'r'})
    {io.gets_to_end, io.gets}.should eq({"est", nil})
  end

  it "refuses invalid characters" do
    expect_raises(InvalidByteSequenceError) { Trickle.new("\xC3(").read_char }
  end

  it "converts to and from its encoding" do
    io = IO::Memory.new
    io.set_encoding("UTF-16LE")
    io << "é\n" << 2
    io.to_slice.should eq(Bytes[0xE9, 0, 10, 0, 50, 0])
    {io.rewind.gets, io.gets_to_end}.should eq({"é", "2"})
  end

  it "writes and reads numbers in either byte order" do
    io = IO::Memory.new
    io.write_bytes(-2_i16, IO::ByteFormat::BigEndian)
    io.write_bytes(1.5_f32)
    io.write_bytes(UInt64::MAX - 1, IO::ByteFormat::NetworkEndian)
    io.to_slice.hexstring.should eq("fffe0000c03ffffffffffffffffe")
    io.rewind.read_bytes(Int16, IO::ByteFormat::BigEndian).should eq(-2)
    io.read_bytes(Float32).should eq(1.5)
    io.read_bytes(UInt64, IO::ByteFormat::BigEndian).should eq(UInt64::MAX - 1)
    expect_raises(IO::EOFError) { io.read_bytes(UInt8) }
  end

  it "limits, delimits and copies" do
    source = IO::Memory.new("abcaab|rest")
    IO::Sized.new(source, 2).gets_to_end.should eq("ab")
    IO::Delimited.new(source, "ab|").gets_to_end.should eq("ca")
    first, second = IO::Memory.new, IO::Memory.new
    IO.copy(source, IO::MultiWriter.new(first, second), 3).should eq(3)
    {first.to_s, second.to_s}.should eq({"res", "res"})
  end

  it "waits on a pipe for another fiber" do
    reader, writer = IO.pipe
    spawn do
      writer << "fir"
      Fiber.yield
      writer << "st\nsecond"
      writer.close
    end
    {reader.gets, reader.gets_to_end}.should eq({"first", "second"})
  end

  it "makes a pipe's writer wait for the reader, and fail once that has gone" do
    reader, writer = IO.pipe
    ended = Channel(String?).new
    spawn do
      1.step { |count| writer.puts count }
    rescue error : IO::Error
      ended.send(error.message)
    end
    reader.each_line.skip(29_999).first.should eq("30000")
    reader.close
    ended.receive.to_s.should contain("Broken pipe")
  end

  it "holds a File where a descriptor is expected" do
    descriptors = [STDIN, File.new(__FILE__)] of IO::FileDescriptor
    descriptors.last.tap(&.close).inspect.should eq("#<File:#{__FILE__} (closed)>")
  end
end

describe IO::Memory do
  it "overwrites, and fills a gap with zeros" do
    io = IO::Memory.new << "abc"
    io.pos = 1
    io << "X"
    io.seek(2, IO::Seek::End)
    (io << "!").to_s.should eq("aXc\0\0!")
  end

  it "refuses what its buffer does not allow" do
    expect_raises(IO::Error, "Read-only stream") { IO::Memory.new("a") << "b" }
    expect_raises(IO::Error, "Non-resizeable stream") { IO::Memory.new(Bytes.new(1)) << "ab" }
    expect_raises(IO::Error, "Closed stream") { IO::Memory.new.tap(&.close).gets }
  end
end

describe ENV do
  it "sets, reads and deletes" do
    ENV["ZOISITE_SPEC"] = "é"
    {ENV["ZOISITE_SPEC"], ENV.delete("ZOISITE_SPEC"), ENV.fetch("ZOISITE_SPEC", 1)}.should eq({"é", "é", 1})
    expect_raises(KeyError, %(Missing ENV key: "ZOISITE_SPEC")) { ENV["ZOISITE_SPEC"] }
  end
end

describe IO::Delimited do
  it "peeks no further than what may start the delimiter" do
    {"abcdefw", "fab", "abfghi"}.map { |text| String.new(IO::Delimited.new(IO::Memory.new(text), "fgh").peek.not_nil!) }
      .should eq({"abcde", "fab", "ab"})
  end
end
