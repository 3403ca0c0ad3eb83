require "spec"
require "spec/helpers/iterate"
require "spec/helpers/string"

private class Countdown
  include Enumerable(Int32)

  def initialize(@from : Int32)
  end

  def each(&)
    @from.downto(1) { |number| yield number }
  end
end

private class Naturals
  include Iterator(Int32)

  getter asked = 0

  def next
    @asked += 1
  end
end

describe Enumerable do
  five = Countdown.new(5)
  none = Countdown.new(0)

  it "searches" do
    {five.find(&.even?), five.index(2), five.count(&.odd?), five.one?(4..4), five.first}.should eq({4, 3, 3, true, 5})
    {none.first?, none.empty?, none.all?(&.even?), none.any?}.should eq({nil, true, true, false})
    expect_raises(Enumerable::EmptyError) { none.first }
    expect_raises(Enumerable::NotFoundError) { five.find!(&.zero?) }
  end

  it "folds" do
    {five.sum, five.product, five.sum(&./(2)), five.reduce { |text, number| "#{text}#{number}" }}.should eq({15, 120, 7.5, "54321"})
    five.accumulate.should eq([5, 9, 12, 14, 15])
    none.reduce? { |left, right| left + right }.should be_nil
    [nil, 1].reduce { |left, right| left || right }.should eq(1)
  end

  it "picks the first of equal extremes" do
    {five.max_by(&.%(2)), five.min_by(&.%(2)), five.minmax, five.max_of(&.to_s)}.should eq({5, 4, {1, 5}, "5"})
    {none.max?, none.minmax?}.should eq({nil, {nil, nil}})
    expect_raises(ArgumentError, "Comparison of NaN and 1.0 failed") { [1.0, Float64::NAN].max }
  end

  it "groups" do
    five.group_by(&.odd?).should eq({true => [5, 3, 1], false => [4, 2]})
    five.in_groups_of(3).should eq([[5, 4, 3], [2, 1, nil]])
    five.chunks { |number| number == 3 ? Enumerable::Chunk::Drop : number > 1 }.should eq([{true, [5, 4]}, {true, [2]}, {false, [1]}])
    five.tally_by(&.even?).should eq({false => 3, true => 2})
    five.partition(&.>(3)).should eq({[5, 4], [3, 2, 1]})
  end

  it "gives precise element types" do
    mixed = [1, "a", nil]
    mixed.reject(Nil).class.should eq(Array(Int32 | String))
    mixed.select(String).class.should eq(Array(String))
    five.flat_map { |number| number > 4 ? ['x', 'y'] : number }.should eq(['x', 'y', 4, 3, 2, 1])
    five.zip("abcde".chars, (1..).each).class.should eq(Array({Int32, Char, Int32}))
    Countdown.new(2).zip?(['a']).should eq([{2, 'a'}, {1, nil}])
  end
end

describe Iterator do
  it "asks its source for no more than it needs" do
    source = Naturals.new
    source.select(&.even?).map(&.*(10)).skip(1).first(2).to_a.should eq([40, 60])
    source.asked.should eq(6)
  end

  it "gathers neighbours" do
    (1..5).each_slice(2).to_a.should eq([[1, 2], [3, 4], [5]])
    (1..4).each_cons(3).to_a.should eq([[1, 2, 3], [2, 3, 4]])
    [1, 2, 4, 5, 9].slice_when { |left, right| right > left + 1 }.to_a.should eq([[1, 2], [4, 5], [9]])
    (1..5).slice_after(&.even?).to_a.should eq([[1, 2], [3, 4], [5]])
    (1..5).slice_before(&.even?).to_a.should eq([[1], [2, 3], [4, 5]])
    [2, 4, 1].chunk(&.even?).to_a.should eq([{true, [2, 4]}, {false, [1]}])
  end

  it "joins and repeats" do
    (1..2).each.chain({'a'}.each).cycle(2).to_a.should eq([1, 2, 'a', 1, 2, 'a'])
    [1, [2, [3].each]].each.flatten.to_a.should eq([1, 2, 3])
    Naturals.new.zip("ab".chars.each).to_a.should eq([{1, 'a'}, {2, 'b'}])
    Naturals.new.step(3).with_index(1).first(2).to_a.should eq([{1, 1}, {4, 2}])
    Iterator.of(7).first(3).accumulate.to_a.should eq([7, 14, 21])
  end
end

describe Range do
  it_iterates "#each", ['a', 'b'], ('a'...'c').each
  it_iterates "#reverse_each", [2, 1, 0], (...3).reverse_each, infinite: true

  it "prints an open side as nothing" do
    assert_prints ("a"..).to_s, %("a"..)
  end

  it "ends an endless loop only by a break" do
    typeof((1..).each { |number| break number if number > 2 }).should eq(Int32)
    typeof((..1).reverse_each { |number| break number if number < 0 }).should eq(Int32)
  end

  it "reaches the ends of a type without overflow" do
    (254_u8..255_u8).to_a.should eq([254, 255])
    (Int32::MAX - 1..Int32::MAX).to_a.should eq([Int32::MAX - 1, Int32::MAX])
    (Int32::MAX - 3..Int32::MAX).step(2).to_a.should eq([Int32::MAX - 3, Int32::MAX - 1])
    (250_u8..255_u8).step(4).to_a.should eq([250, 254])
    (0_u8..1_u8).reverse_each.to_a.should eq([1, 0])
    (0..Int32::MAX).bsearch { |number| number >= Int32::MAX - 1 }.should eq(Int32::MAX - 1)
  end

  it "measures without iterating" do
    {(1...1_000_000_000).size, (5..1).size, (1_i64..2_000_000_000_i64).sum}.should eq({999_999_999, 0, 2_000_000_001_000_000_000})
    {(1_i64...2_000_000_001_i64).step(2).sum, 10.step(to: 1, by: -3, exclusive: true).sum}.should eq({10_i64 ** 18, 21})
    expect_raises(ArgumentError, "Can't calculate size of an open range") { (1..nil.as(Int32?)).size }
  end

  it "steps by floats, characters and downwards" do
    (0.0...1.0).step(0.25).to_a.should eq([0.0, 0.25, 0.5, 0.75])
    ('a'..'e').step(2).join.should eq("ace")
    (5..1).step(-2).to_a.should eq([5, 3, 1])
    (0.0..9.0).bsearch { |number| number * number >= 6.25 }.should eq(2.5)
  end
end
