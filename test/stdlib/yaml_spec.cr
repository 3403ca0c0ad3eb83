require "spec"
require "yaml"

private class Berth
  include YAML::Serializable
  getter name : String
  getter metres : Int32 = 12
  property next_to : Berth?
end

describe YAML do
  it "types plain scalars only" do
    YAML.parse("[0x1F, 1_000, .5, off, ~, '1', 2026-03-04, !!str 7]").as_a.map(&.raw)
      .should eq([31, 1000, 0.5, false, nil, "1", Time.utc(2026, 3, 4), "7"])
  end

  it "follows aliases and merge keys" do
    document = YAML.parse("a: &base {x: 1, y: 2}\nb:\n  <<: *base\n  y: 3")
    document["b"].should eq({"x" => 1, "y" => 3})
    expect_raises(YAML::ParseException, "Unknown anchor 'lost' at line 1, column 4") { YAML.parse("a: *lost") }
  end

  it "ends a block scalar where the input ends" do
    YAML.parse("a: |\n  one\n  two")["a"].should eq("one\ntwo")
  end

  it "quotes what would otherwise change" do
    texts = ["", "no", "1.5", "a: b", " lead", "two\nlines", "tab\t", "- item", "it's #1", "word " * 40 + "end"]
    Array(String).from_yaml(texts.to_yaml).should eq(texts)
    {list: [{a: 1}, [2]], none: nil}.to_yaml.should eq("---\nlist:\n- a: 1\n- - 2\nnone:\n")
  end

  it "maps documents to classes, cycles too" do
    berth = Berth.from_yaml("name: north")
    berth.next_to = berth
    berth.to_yaml.should eq("--- &1\nname: north\nmetres: 12\nnext_to: *1\n")
    Berth.from_yaml(berth.to_yaml).try { |read| read.next_to.should be(read) }
  end

  it "gives the place of a mistake" do
    expect_raises(YAML::ParseException, "Can't read Int32 at line 2, column 9") { Berth.from_yaml("name: a\nmetres: long") }
    expect_raises(YAML::ParseException, "line 2") { YAML.parse("a: 1\nb: [") }
    expect_raises(YAML::ParseException, "too deep") { YAML.parse("[" * 600 + "]" * 600) }
  end
end

private record ScalarStyleOf, style : YAML::ScalarStyle do
  def self.new(context : YAML::ParseContext, node : YAML::Nodes::Node)
    new(node.as(YAML::Nodes::Scalar).style)
  end
end

describe "an empty YAML document" do
  it "reaches `new` as a plain scalar, which is how mappings tell it from a string" do
    ScalarStyleOf.from_yaml("").style.plain?.should be_true
  end
end

describe "YAML::Builder#flush" do
  it "changes nothing of the text, wherever it is called" do
    build = ->(flushes : Bool) do
      YAML.build do |yaml|
        flush = ->{ yaml.flush if flushes }
        yaml.mapping do
          {YAML::SequenceStyle::BLOCK, YAML::SequenceStyle::FLOW}.each do |style|
            flush.call
            yaml.scalar style
            flush.call
            yaml.sequence(style: style) do
              flush.call
              yaml.mapping { flush.call }
              yaml.scalar "a b"
              flush.call
            end
          end
        end
      end
    end
    build.call(true).should eq(build.call(false))
  end
end
