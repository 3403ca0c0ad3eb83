require "spec"
require "compress/gzip"
require "compress/zip"
require "compress/zlib"

private def unpacked(reader : T.class, hex : String) : String forall T
  T.open(IO::Memory.new(hex.hexbytes), &.gets_to_end)
end

describe Compress do
  it "reads what gzip and zlib wrote" do
    unpacked(Compress::Gzip::Reader, "1f8b08000000000002032bc94c49552881115c00e8d943f90f000000").should eq("tide tide tide\n")
    unpacked(Compress::Zlib::Reader, "789c2bc94c49552881115c002c8d053d").should eq("tide tide tide\n")
  end

  it "reads back every kind of block, across flushes and beyond the window" do
    random = Random.new(7)
    text = Array.new(20_000) { random.rand(3000).to_s(36) }.join(' ')
    {0, 1, 9}.each do |level|
      packed = IO::Memory.new
      Compress::Deflate::Writer.open(packed, level) { |writer| 2.times { (writer << text).flush } }
      (packed << "after").rewind
      (Compress::Deflate::Reader.new(packed).gets_to_end == text * 2).should be_true
      packed.gets_to_end.should eq("after")
    end
  end

  it "keeps a gzip header and joins members" do
    packed = IO::Memory.new
    %w(ebb flow).each { |word| Compress::Gzip::Writer.open(packed) { |writer| writer << (writer.header.name = word) } }
    reader = Compress::Gzip::Reader.new(packed.rewind)
    {reader.header.try(&.name), reader.gets_to_end}.should eq({"ebb", "ebbflow"})
  end

  it "names damage" do
    expect_raises(Compress::Gzip::Error, "Invalid gzip header") { unpacked(Compress::Gzip::Reader, "504b0304") }
    expect_raises(Compress::Zlib::Error, "checksum mismatch") { unpacked(Compress::Zlib::Reader, "789c2bc94c49552881115c002c8d0500") }
    expect_raises(Compress::Deflate::Error, "buffer error") { unpacked(Compress::Zlib::Reader, "789c2bc94c49") }
  end

  it "reads a ZIP archive in order and by name" do
    packed = IO::Memory.new
    Compress::Zip::Writer.open(packed) do |zip|
      zip.add_dir("maps")
      zip.add("maps/ö.txt", "skerry")
      expect_raises(Compress::Zip::Error, "Duplicate entry") { zip.add("maps/ö.txt", "") }
    end
    seen = [] of {String, Bool, String}
    Compress::Zip::Reader.new(packed.rewind).each_entry { |entry| seen << {entry.filename, entry.dir?, entry.io.gets_to_end} }
    seen.should eq([{"maps/", true, ""}, {"maps/ö.txt", false, "skerry"}])
    Compress::Zip::File.new(packed)["maps/ö.txt"].open(&.gets_to_end).should eq("skerry")
  end
end
