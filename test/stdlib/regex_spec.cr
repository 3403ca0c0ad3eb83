require "spec"
require "string_scanner"

private def groups(regex : Regex, text : String) : Array(String?)?
  regex.match(text).try(&.to_a)
end

describe Regex do
  it "gives positions in characters and in bytes" do
    found = "🦀é-ab".match!(/(a)(?<last>b)/)
    {found.begin, found.byte_begin, found.end(1), found.byte_begin(2), found["last"]}.should eq({3, 7, 4, 8, "b"})
    {found.pre_match, found.post_match}.should eq({"🦀é-", ""})
  end

  it "sets the last match for its caller" do
    "gear 21" =~ /(\d+)/
    $1.should eq("21")
    "a1b2".gsub(/(\d)/) { $1.to_i * 2 }.should eq("a2b4")
  end

  it "keeps the last match of one captured block from another" do
    expect_raises(NilAssertionError) { $~ }
    "a".match!(/a/)
    expect_raises(Regex::Error) { "a".match!(/b/) }
    shared = -> { "c" =~ /c/ }
    shared.call
    $0.should eq("c")
  end

  it "matches with the options of a pattern" do
    {/b/.matches?("ab", options: Regex::Options::ANCHORED), /b/.match("ab", 1, Regex::Options::ANCHORED).try(&.[0])}.should eq({false, "b"})
    expect_raises(ArgumentError, "IGNORE_CASE") { /b/.match("B", options: Regex::Options::IGNORE_CASE) }
  end

  it "has PCRE2's anchors and classes" do
    {"a\n".matches?(/a$/), "a\nb".matches?(/^b/), "a\nb".matches?(/^b/m), "\r".matches?(/./)}.should eq({true, false, true, true})
    "Åre ٣ x_y".scan(/\b\w+\b/).map(&.[0]).should eq(["Åre", "٣", "x_y"])
    groups(/[[:upper:]]\h\p{Greek}[^\W\d]/, "É λz").should eq(["É λz"])
  end

  it "keeps options to their group" do
    inner = /b./im
    {"aB\nc".matches?(/a#{inner}c/), "AB\nc".matches?(/a#{inner}c/)}.should eq({true, false})
  end

  it "never backtracks into atomic groups and possessive loops" do
    {"aaa".matches?(/a++a/), "abc".matches?(/(?>a|ab)c/)}.should eq({false, false})
    groups(/(?>(a+))(b)/, "aab").should eq(["aab", "aa", "b"])
  end

  it "keeps a capture from an earlier turn of a loop" do
    groups(/(?:(a)|(b))+/, "ab").should eq(["ab", "a", "b"])
    groups(/(a*)*b/, "b").should eq(["b", ""])
  end

  it "fails a reference to a group that took no part" do
    groups(/^(a)?b\1/, "b").should be_nil
    groups(/(é)\1/i, "éÉ").should eq(["éÉ", "é"])
  end

  it "runs recursion, conditionals, branch reset and \\K" do
    groups(/\((?:[^()]|(?R))*\)/, "f(a(b)c))").should eq(["(a(b)c)"])
    {"<a>".matches?(/^(<)?a(?(1)>)$/), "<a".matches?(/^(<)?a(?(1)>)$/)}.should eq({true, false})
    groups(/(?|(a)|(b))/, "b").should eq(["b", "b"])
    "key=1".sub(/key=\K\d/, "2").should eq("key=2")
  end

  it "matches a long subject without running out of stack" do
    ("ab" * 50_000).matches?(/\A(?:(a)|(b))*\z/).should be_true
  end

  it "replaces and splits around empty matches" do
    "é🦀".gsub(/x*/, "-").should eq("-é-🦀-")
    "a1b22".split(/(\d)+/).should eq(["a", "1", "b", "2", ""])
    "one two".gsub(/(?<first>\w)(\w+)/, "\\2\\k<first>\\\\").should eq("neo\\ wot\\")
  end

  it "says what is wrong with a pattern, and where" do
    Regex.error?("é(a").should eq("missing closing parenthesis at 4")
    Regex.error?("[b-a]").should eq("range out of order in character class at 3")
    Regex.error?("a(*SKIP)").should eq("(*SKIP) is not supported at 7")
  end

  it "refuses an invalid subject" do
    expect_raises(ArgumentError, "UTF-8 error") { /a/.match("\xFFa") }
  end

  it "is written as a literal or as a group" do
    {Regex.new("a/b", Regex::Options::IGNORE_CASE).inspect, /a/mx.to_s}.should eq({"/a\\/b/i", "(?msx-i:a)"})
  end
end

describe StringScanner do
  it "steps through text" do
    scanner = StringScanner.new("größe: 12;")
    {scanner.scan(/\d/), scanner.scan(/\w+/), scanner.offset, scanner.skip(": ")}.should eq({nil, "größe", 5, 2})
    {scanner.check(/(\d)(\d)/), scanner[2], scanner.scan_until(';'), scanner.eos?}.should eq({"12", "2", "12;", true})
  end
end
