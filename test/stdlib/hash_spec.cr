require "spec"

private record Cell, x : Int32, y : Int32

private record Colliding, id : Int32 do
  def hash
    (id % 3).to_u64
  end
end

private class Badge
  getter name : String

  def initialize(@name)
  end

  def_equals_and_hash @name
end

describe Hash do
  it "agrees with a list of pairs through random insertions and removals" do
    random = Random.new(11)
    {12, 40, 300}.each do |range|
      hash = {} of Int32 => Int32
      model = [] of {Int32, Int32}
      3000.times do |step|
        key = random.rand(range) * 1024
        place = model.index { |pair| pair[0] == key }
        case random.rand(7)
        when 0    then hash.shift?.should eq(model.shift?)
        when 1, 2 then hash.delete(key).should eq(place && model.delete_at(place)[1])
        else
          hash[key] = step
          place ? (model[place] = {key, step}) : model << {key, step}
        end
        hash.last_key?.should eq(model.last?.try(&.[0]))
      end
      hash.to_a.should eq(model)
    end
  end

  it "finds a number under any type that equals it" do
    hash = (0..40).to_h { |power| {2_i64 ** (power + 22), power} }
    {hash[4_194_304], hash[4_194_304.0], hash[2.0 ** 40], hash[2.0 ** 62], hash[1_u128 << 62]}.should eq({0, 0, 18, 40, 40})
    {-1, 0}.each { |number| number.hash.should eq(number.to_f32.hash) }
    0.0.hash.should eq(-0.0.hash)
    0.5.hash.should eq(0.5_f32.hash)
  end

  it "finds tuples, structs and objects by value" do
    { {1, "é", :a, 'c'} => true }.has_key?({1.0, "é", :a, 'c'}).should be_true
    {Cell.new(1, 2) => 3}[Cell.new(1, 2)].should eq(3)
    {Badge.new("kim") => 3}[Badge.new("kim")].should eq(3)
    { {"a" => 1, "b" => 2} => 3 }[{"b" => 2, "a" => 1}].should eq(3)
  end

  it "sets a String key that was just found, removed or moved" do
    counts = (1..40).to_h { |n| {"k#{n}", n} }
    counts["k9"] += 1
    counts.delete("k9")
    counts["k9"] = 0
    counts["k30"].should eq(30)
    (1..29).each { |n| counts.delete("k#{n}") }
    (41..200).each { |n| counts["k#{n}"] = n }
    counts["k30"] = -1
    {counts.size, counts.first, counts.values.sum}.should eq({171, {"k30", -1}, (31..200).sum - 1})
  end

  it "survives keys whose hashes collide" do
    hash = (0...90).to_h { |id| {Colliding.new(id), id} }
    (0...90).step(2) { |id| hash.delete(Colliding.new(id)) }
    (0...90).compact_map { |id| hash[Colliding.new(id)]? }.should eq((1...90).step(2).to_a)
  end

  it "gives hashes wide enough to be fingerprints" do
    (0...200_000).map { |index| {index // 500, index % 500}.hash }.uniq.size.should eq(200_000)
  end

  it "can compare keys by identity" do
    badge = Badge.new("kim")
    hash = {badge => 1}.compare_by_identity
    {hash[badge]?, hash[Badge.new("kim")]?, hash.dup.compare_by_identity?}.should eq({1, nil, true})
  end

  it "allows removal during iteration" do
    hash = (1..50).to_h { |number| {number, number} }
    seen = [] of Int32
    hash.each_key { |key| seen << key; hash.delete(key); hash.delete(key + 1) }
    seen.should eq((1..50).step(2).to_a)
    hash.should be_empty
  end

  it "uses a default only for []" do
    counts = Hash(String, Int32).new(0)
    counts["a"] += 2
    {counts["b"], counts["b"]?, counts.fetch("b", 9), counts.size}.should eq({0, nil, 9, 1})
    expect_raises(KeyError, %(Missing hash key: "b")) { {"a" => 1}["b"] }
  end

  it "merges and filters" do
    stock = {"nut" => 1, "bolt" => 2}
    stock.merge({"nut" => 5, "pin" => 1}) { |_, mine, theirs| mine + theirs }.should eq({"nut" => 6, "bolt" => 2, "pin" => 1})
    stock.merge({1 => nil}).compact.class.should eq(Hash(String | Int32, Int32))
    stock.select("bolt", "pin").should eq({"bolt" => 2})
    stock.reject { |_, count| count > 1 }.should eq({"nut" => 1})
    stock.invert.should eq({1 => "nut", 2 => "bolt"})
  end
end

describe Set do
  it "has the set operations" do
    small, large = Set{3, 1}, Set{1, 2, 3}
    {small & large, small | Set{4}, large - small, small ^ [1, 5]}.should eq({Set{1, 3}, Set{1, 3, 4}, Set{2}, Set{3, 5}})
    {small.proper_subset_of?(large), large.subset_of?(small), small.intersects?(large)}.should eq({true, false, true})
    {small.add?(3), small.add?(2), small == large, small.hash == large.hash}.should eq({false, true, true, true})
    small.inspect.should eq("Set{3, 1, 2}")
  end
end
