require "spec"

describe String do
  describe "indexing" do
    it "counts characters, not bytes" do
      text = "añ🦀z"
      {text.size, text.bytesize, text[2], text[-1], text[4]?}.should eq({4, 8, '🦀', 'z', nil})
      {text[1, 2], text[1..], text[..-2], text[4..], text[5..]?}.should eq({"ñ🦀", "ñ🦀z", "añ🦀", "", nil})
    end

    it "agrees with chars all along a long non-ASCII string" do
      text = "aé€🦀\xFF" * 40
      chars = text.chars
      (0...text.size).map { |index| text[index] }.should eq(chars)
      text.index('🦀', 150).should eq(153)
      text.rindex("é€").should eq(196)
      text.byte_index_to_char_index(11 * 30 + 2).should be_nil
    end

    it "raises outside the string" do
      expect_raises(IndexError) { "ab"[2] }
      expect_raises(IndexError) { "ab"[3, 0] }
      expect_raises(ArgumentError, "Negative count: -1") { "ab"[0, -1] }
    end

    it "edits by position" do
      {"kite".insert(-2, 'é'), "kite".delete_at(1..2), "kite".sub(0, "wh")}.should eq({"kitée", "ke", "white"})
    end
  end

  describe "invalid UTF-8" do
    it "keeps the bytes and reads each as a replacement character" do
      text = "é".byte_slice(0, 1)
      {text.valid_encoding?, text.size, text[0], text.inspect}.should eq({false, 1, Char::REPLACEMENT, %("\\xC3")})
      (text + "\xA9").should eq("é")
      "a\xFFb".upcase.bytes.should eq([65, 255, 66])
    end

    it "equals the ASCII string that is left when the wide part is cut off" do
      {"éa".lchop, "aé".byte_slice(0, 1), "é a".split.last, "éa".delete('é')}.should eq({"a", "a", "a", "a"})
    end
  end

  it "splits" do
    " tern \u00A0gull\n".split.should eq(["tern", "gull"])
    "a::b::".split("::").should eq(["a", "b", ""])
    "a,,b,c".split(',', 3).should eq(["a", "", "b,c"])
    "añb".split("").should eq(["a", "ñ", "b"])
    "one\r\n\ntwo".lines.should eq(["one", "", "two"])
    "k=v=w".rpartition('=').should eq({"k=v", "=", "w"})
  end

  it "trims and pads" do
    {"\u2003fen\t".strip, "xxfenx".lstrip('x'), "fen12".rstrip(&.number?), "fen\r\n".chomp}.should eq({"fen", "fenx", "fen", "fen"})
    {"é".ljust(3, '.'), "é".rjust(2), "é".center(4, '·')}.should eq({"é..", " é", "·é··"})
  end

  it "replaces" do
    {"a-b-c".sub('-', 1), "a-b-c".gsub("-", "$&"), "ab".gsub("", "|")}.should eq({"a1b-c", "a$&b$&c", "|a|b|"})
    {"hello".tr("el", "é"), "hello".delete("a-k"), "aabbcc".squeeze("^b")}.should eq({"héééo", "llo", "abbc"})
    "hello".count("lo", "^o").should eq(2)
  end

  it "changes case" do
    {"straße".upcase, "ΟΔΟΣ".downcase, "ǆep".capitalize}.should eq({"STRASSE", "οδοσ", "ǅep"})
    {"parseHTMLPage2Go".underscore, "brake_pad".camelcase(lower: true)}.should eq({"parse_html_page2_go", "brakePad"})
    "I".downcase(Unicode::CaseOptions::Turkic).should eq("ı")
  end

  it "reads numbers" do
    {" -42 ".to_i, "ff".to_i(16), "0b1_1".to_i(prefix: true, underscore: true), "7up".to_i(strict: false)}.should eq({-42, 255, 3, 7})
    {"128".to_i8?, "-128".to_i8?, "-1".to_u64?, "1e3".to_i?}.should eq({nil, -128, nil, nil})
    "18446744073709551615".to_u64.should eq(UInt64::MAX)
    "-9223372036854775808".to_i64.should eq(Int64::MIN)
    {"2.5e-1".to_f, "1e999".to_f?, "1.5x".to_f?}.should eq({0.25, nil, nil})
    expect_raises(ArgumentError, %(Invalid Int32: "ten")) { "ten".to_i }
  end

  it "has successors" do
    ["a9", "Zz", "1.9", "-"].map(&.succ).should eq(["b0", "AAa", "2.0", "."])
  end

  it "keeps clusters together when reversed" do
    "ae\u0301🇸🇪".reverse.should eq("🇸🇪e\u0301a")
    ("🇸🇪e\u0301" * 200).grapheme_size.should eq(400)
  end

  it "converts between encodings" do
    "é好".encode("UTF-16BE").should eq(Bytes[0x00, 0xE9, 0x59, 0x7D])
    String.new(Bytes[0xA4, 0xA2], "EUC-JP").should eq("あ")
    String.from_utf16("a🦀".to_utf16).should eq("a🦀")
    expect_raises(ArgumentError, "Invalid multibyte sequence") { "好".encode("ISO-8859-1") }
    expect_raises(ArgumentError, "Invalid encoding: RUNES") { "a".encode("RUNES") }
    expect_raises(ArgumentError, "Invalid encoding: BIG5-HKSCS") { "a".encode("BIG5-HKSCS") }
  end
end

describe String::Builder do
  it "collects many small pieces and a few large ones" do
    long = "-" * 100
    text = String.build { |io| 20_000.times { |count| io << (count % 1000 == 0 ? long : "é") << 'x' } }
    text.should eq((long + "x" + "éx" * 999) * 20)
  end

  it "takes bytes back" do
    String.build { |io| (io << "abé").back(2) }.should eq("ab")
    String.build { |io| (io << "ab\r\n").chomp!(10_u8) }.should eq("ab")
  end
end

describe Char do
  it "knows Unicode's categories" do
    {'ж'.lowercase?, '٣'.number?, '\u0301'.mark?, '\u2028'.whitespace?, '_'.alphanumeric?}.should eq({true, true, true, true, false})
  end

  it "is written as a literal" do
    ['\'', '\e', 'é', '\u200B'].map(&.inspect).should eq(["'\\''", "'\\e'", "'é'", "'\\u200B'"])
  end

  it "is read in both directions by a Reader" do
    reader = Char::Reader.new("é\xFFa")
    {reader.current_char, reader.next_char, reader.error, reader.next_char, reader.pos}.should eq({'é', '\uFFFD', 255, 'a', 3})
    {reader.previous_char, reader.previous_char, reader.has_previous?}.should eq({'\uFFFD', 'é', false})
  end
end

describe Symbol do
  it "is quoted only where it must be" do
    [:fen?, :<=>, :"two words", :"9"].inspect.should eq(%([:fen?, :<=>, :"two words", :"9"]))
  end
end

describe "sprintf" do
  it "formats integers" do
    sprintf("%5d|%-5d|%+05d|%#x|%.4b|%s", 42, 42, 42, 255, -5, UInt64::MAX).should eq("   42|42   |+0042|0xff|-0101|18446744073709551615")
  end

  it "rounds exact ties to even" do
    sprintf("%.0f %.0f %.1f %.2f %.1e", 0.5, 1.5, 0.25, 1.005, 125.0).should eq("0 2 0.2 1.00 1.2e+02")
  end

  it "formats very large and very small floats" do
    sprintf("%.1f %g %g %a", 1e22, 1e-5, 100000.0, 0.75).should eq("10000000000000000000000.0 1e-05 100000 0x1.8p-1")
  end

  it "pads text by characters" do
    sprintf("%3s|%-*s|%.1s", "é", 3, "é", "éa").should eq("  é|é  |é")
  end

  it "takes arguments by name or number" do
    ("%{a} %<b>03d" % {a: "x", b: 7}).should eq("x 007")
    sprintf("%2$s %1$s", "a", "b").should eq("b a")
  end

  it "names what is wrong" do
    expect_raises(ArgumentError, "Too few arguments") { sprintf("%d %d", 1) }
    expect_raises(ArgumentError, "Expected an integer, not nil") { sprintf("%d", nil) }
    expect_raises(ArgumentError, "Malformed format string - %'y'") { sprintf("%y", 1) }
  end
end

describe PrettyPrint do
  it "breaks the outermost group that does not fit" do
    [[1, 2], [300, 400, 500]].pretty_inspect(width: 17).should eq("[[1, 2],\n [300, 400, 500]]")
    [[1, 2], [300, 400, 500]].pretty_inspect(width: 16).should eq("[[1, 2],\n [300,\n  400,\n  500]]")
  end
end
