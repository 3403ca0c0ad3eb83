require "spec"
require "crypto/subtle"
require "csv"
require "digest"
require "ini"
require "levenshtein"
require "semantic_version"
require "string_pool"
require "uuid"

describe CSV do
  it "reads back what it writes, from a string or an IO" do
    rows = [["a,b", %(say "é"), ""], ["two\r\nlines", "", "x"]]
    text = CSV.build { |csv| rows.each { |row| csv.row(row) } }
    CSV.parse(text).should eq(rows)
    CSV.parse(IO::Memory.new(text)).should eq(rows)
  end

  it "finds cells by header" do
    csv = CSV.new("id, name\n1, Oak\n2", headers: true, strip: true)
    seen = [] of Hash(String, String)
    csv.each { seen << csv.row.to_h }
    seen.should eq([{"id" => "1", "name" => "Oak"}, {"id" => "2", "name" => ""}])
  end

  it "gives the position of a mistake in characters" do
    expect_raises(CSV::MalformedCSVError, "Unexpected quote at line 2, column 4") { CSV.parse(%(a\né,b"c)) }
  end
end

describe Digest do
  it "matches the published values" do
    Digest::MD5.hexdigest("abc").should eq("900150983cd24fb0d6963f7d28e17f72")
    Digest::SHA1.hexdigest("abc").should eq("a9993e364706816aba3e25717850c26c9cd0d89d")
    Digest::SHA256.hexdigest("abc").should start_with("ba7816bf8f01cfea")
    Digest::SHA512.hexdigest("abc").should start_with("ddaf35a193617aba")
    Digest::CRC32.checksum("123456789").should eq(0xcbf43926)
    Digest::Adler32.checksum("Wikipedia").should eq(0x11e60398)
  end

  it "copies its state, and finishes once" do
    digest = Digest::MD5.new << "a"
    (digest.dup << "bc").hexfinal.should eq(Digest::MD5.hexdigest("abc"))
    digest.hexfinal.should eq(Digest::MD5.hexdigest("a"))
    expect_raises(Digest::FinalizedError) { digest << "more" }
  end

  it "combines checksums" do
    Digest::CRC32.combine(Digest::CRC32.checksum("1234"), Digest::CRC32.checksum("56789"), 5).should eq(0xcbf43926)
    Digest::Adler32.combine(Digest::Adler32.checksum("Wiki"), Digest::Adler32.checksum("pedia"), 5).should eq(0x11e60398)
  end
end

describe UUID do
  it "derives one from a name" do
    UUID.v5_dns("www.example.com").to_s.should eq("2ed6657d-e927-568b-95e1-2665a8aea6a2")
  end

  it "marks each version and parses its own text" do
    made = [UUID.v1, UUID.random, UUID.v7]
    made.map(&.version.value).should eq([1, 4, 7])
    made.map { |uuid| UUID.new(uuid.urn) }.should eq(made)
    UUID.parse?("2ed6657d-e927-568b-95e1-2665a8aea6a-").should be_nil
  end
end

describe "the small modules" do
  it "reads and writes INI" do
    INI.build(INI.parse("top=1\n; note\n[db]\n host = a=b \n")).should eq("top=1\n[db]\nhost=a=b\n\n")
    expect_raises(INI::ParseException, "Expected declaration at line 2") { INI.parse("[a]\nb") }
  end

  it "orders semantic versions" do
    ordered = %w(1.0.0-2 1.0.0-11 1.0.0-rc 1.0.0-rc.1 1.0.0 1.10.0+x)
    ordered.reverse.map { |text| SemanticVersion.parse(text) }.sort!.map(&.to_s).should eq(ordered)
    SemanticVersion.parse?("1.02.0").should be_nil
  end

  it "measures edit distance in characters" do
    Levenshtein.distance("naïve", "native").should eq(2)
    Levenshtein.find("biuld", %w(bind build built), 2).should eq("bind")
  end

  it "pools strings" do
    pool = StringPool.new
    {pool.get("ab"), pool.get("ab".to_slice), pool.get?("c"), pool.size}.should eq({"ab", "ab", nil, 1})
  end

  it "compares secrets" do
    {"key", "kez", "ke"}.map { |guess| Crypto::Subtle.constant_time_compare("key", guess) }.should eq({true, false, false})
  end
end
