require "spec"

private enum Tide : UInt8
  Low
  HighWater = 4
end

@[Flags]
private enum Topping
  Olive
  Caper
  Basil
end

private record Pin, x : Int32, label = "none"

private class Link
  property successor : Link?
  property! weight : Int32
  getter(notes) { [] of String }
  private getter secret = 1

  def_clone
end

private class Loop < Link
end

describe Enum do
  it "prints members, combinations and unknown values" do
    {Tide::HighWater, Tide.new(9)}.map(&.inspect).should eq({"Tide::HighWater", "Tide[9]"})
    Topping[Olive, :basil, 16].inspect.should eq("Topping[Olive, Basil, 16]")
    {Topping::None, Topping::All, Topping::Olive | Topping::Caper}.map(&.to_s).should eq({"None", "All", "Olive | Caper"})
  end

  it "finds members by name and value" do
    {Tide.parse("high-water"), Tide.parse?("ebb")}.should eq({Tide::HighWater, nil})
    {Tide.from_value?(4), Tide.from_value?(260)}.should eq({Tide::HighWater, nil})
    {Topping.from_value?(5), Topping.from_value?(9)}.should eq({Topping.flags(Olive, Basil), nil})
    Topping.names.should eq(%w(Olive Caper Basil))
    expect_raises(ArgumentError, "Unknown enum Tide value: 2") { Tide.from_value(2) }
  end
end

describe "record" do
  it "compares, copies and prints by its fields" do
    pin = Pin.new(3)
    pin.copy_with(label: "a").inspect.should eq(%(Pin(@x=3, @label="a")))
    {pin == pin.clone, pin == Pin.new(4), pin.hash == pin.dup.hash}.should eq({true, false, true})
  end
end

describe Reference do
  it "clones and prints a cycle" do
    link = Link.new
    link.successor = link
    link.notes << "loop"
    copy = link.clone
    copy.successor.should be(copy)
    copy.notes.should_not be(link.notes)
    copy.inspect.should match(/\A#<Link:0x[0-9a-f]+ @successor=#<Link:0x[0-9a-f]+ \.\.\.>/)
  end

  it "names the property that is still nil" do
    expect_raises(NilAssertionError, "Link#weight cannot be nil") { Link.new.weight }
  end

  it "dups an object as its own class" do
    [Link.new, Loop.new].map(&.dup.class).should eq([Link, Loop])
  end

  it "gives a copy an identity of its own" do
    link = Link.new
    {link.hash, link.object_id}.zip({link.dup.hash, link.dup.object_id}) { |mine, theirs| mine.should_not eq(theirs) }
  end
end

describe Tuple do
  it "compares position by position" do
    { {1, "b"} <=> {1, "a"}, {1} <=> {1, 0}, {1, 2} == {1.0, 2}, {Int32, /b/} === {4, "abc"} }.should eq({1, -1, true, true})
  end

  it "compares with a union of tuples" do
    [{2}, {1, 5}, {1}].sort.should eq([{1}, {1, 5}, {2}])
  end

  it "indexes a long table" do
    table = {0, 1, 4, 9, 16, 25, 36, 49, 64, 81, 100, 121, 144, 169, 196, 225, 256, 289}
    (-18...18).map { |index| table[index] }.should eq((0...18).map { |index| index * index } * 2)
  end

  it "keeps the type of each position" do
    ({1, 'a'} + {"b"}).reverse.class.should eq(Tuple(String, Char, Int32))
    Tuple(Int32, String).from([1, "a"]).should eq({1, "a"})
  end

  it "does not print two braces in a row" do
    { {1}, 2 }.inspect.should eq("{ {1}, 2 }")
    { {a: 1} => 2 }.inspect.should eq("{ {a: 1} => 2 }")
  end
end

describe NamedTuple do
  it "merges, compares in any order and quotes odd keys" do
    {a: 1, b: 2}.merge(a: "x").should eq({a: "x", b: 2})
    {"a b": 1, c?: nil}.inspect.should eq(%({"a b": 1, "c?": nil}))
    key = "z"
    expect_raises(KeyError, %(Missing named tuple key: "z")) { {a: 1}[key] }
  end
end
