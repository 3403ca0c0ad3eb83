require "spec"

private record Seat, row : Int32, label : String

private def should_sort_by_comparing(keys)
  keys.sort.should eq(keys.sort { |a, b| a <=> b })
  places = keys.each_index.to_a
  places.sort_by { |place| keys[place] }.should eq(places.sort { |a, b| {keys[a], a} <=> {keys[b], b} })
end

describe Array do
  it "indexes from both ends, with any integer type" do
    primes = [2, 3, 5, 7]
    {primes[0], primes[-1], primes[2_i64], primes[1_u8], primes[4]?, primes[-5]?}.should eq({2, 7, 5, 3, nil, nil})
    expect_raises(IndexError, "Index out of bounds") { primes[4] }
    expect_raises(IndexError) { primes[-5] = 0 }
    expect_raises(IndexError) { primes[Int64::MAX] }
    [-1, -2_i64].map { |index| primes[index] }.should eq([7, 5])
  end

  it "takes parts" do
    letters = "abcde".chars
    letters[1..2].should eq(['b', 'c'])
    letters[-2..].should eq(['d', 'e'])
    letters[...-3].should eq(['a', 'b'])
    letters[3, 99].should eq(['d', 'e'])
    letters[5, 1].should be_empty
    letters[6, 1]?.should be_nil
    {letters.first(2), letters.last(1), letters.skip(4)}.should eq({['a', 'b'], ['e'], ['e']})
    expect_raises(ArgumentError, "Negative count: -2") { letters[0, -2] }
  end

  it "replaces parts with more or fewer elements" do
    numbers = [1, 2, 3, 4]
    numbers[1, 2] = [7, 8, 9]
    numbers.should eq([1, 7, 8, 9, 4])
    numbers[0..2] = 0
    numbers.should eq([0, 9, 4])
    numbers[1, 0] = numbers
    numbers.should eq([0, 0, 9, 4, 9, 4])
    numbers.delete_at(1..3).should eq([0, 9, 4])
    numbers.insert(-2, 5).should eq([0, 9, 5, 4])
    numbers.truncate(1, 2).should eq([9, 5])
  end

  it "keeps its order through any mix of changes at both ends" do
    random = Random.new(7)
    queue = [] of Int32
    low = high = 0
    4000.times do |step|
      case random.rand(step < 2000 ? 3 : 6)
      when 0    then queue << (high += 1) - 1
      when 1    then queue.unshift(low -= 1)
      when 2, 3 then queue.shift?.try { |element| element.should eq((low += 1) - 1) }
      else           queue.pop?.try { |element| element.should eq(high -= 1) }
      end
    end
    queue.should eq((low...high).to_a)
  end

  it "holds every member of a union apart" do
    mixed = [1, 1.0, 'a', nil] of Int32 | Float64 | Char | Nil
    mixed.unshift(97).insert(2, 2.0)
    mixed.inspect.should eq("[97, 1, 2.0, 1.0, 'a', nil]")
    mixed.compact.class.should eq(Array(Int32 | Float64 | Char))
  end

  it "keeps the unjudged elements when reject! is cut short" do
    numbers = [1, 2, 3, 4, 5]
    numbers.reject! { |number| number == 4 ? break : number.odd? }
    numbers.should eq([2, 4, 5])
  end

  it "sorts stably at every size" do
    random = Random.new(3)
    {0, 1, 2, 8, 9, 17, 100, 1000}.each do |size|
      seats = Array.new(size) { |index| Seat.new(random.rand(10), index.to_s.rjust(4, '0')) }
      expected = (0..9).flat_map { |row| seats.select(&.row.==(row)) }
      seats.sort_by(&.row).should eq(expected)
      seats.sort { |left, right| left.row <=> right.row }.should eq(expected)
      seats.map(&.row).sort.should eq(expected.map(&.row))
    end
  end

  it "sorts many numbers and strings as comparing them does" do
    random = Random.new(3)
    integers = Array.new(3000) { random.rand(Int32) >> random.rand(32) }
    floats = integers.map { |n| n.even? ? n / 7 : 1 + n * 1e-18 } + [0.0, -0.0, Float64::INFINITY, -Float64::INFINITY]
    wide = integers.map { |n| n.to_i64 << (n & 15) }
    texts = Array.new(3000) { Array.new(random.rand(11)) { ["a", "\0", "é", "aaaa"].sample(random) }.join }
    {integers, integers.map(&.%(5))}.each { |keys| should_sort_by_comparing(keys) }
    {wide, wide + [Int64::MAX]}.each { |keys| should_sort_by_comparing(keys) }
    should_sort_by_comparing(floats)
    {texts, texts.map(&.rstrip('\0'))}.each { |keys| should_sort_by_comparing(keys) }
    expect_raises(ArgumentError, "Comparison") { (floats << Float64::NAN).sort }
  end

  it "changes the size of a long array of numbers or Bools" do
    changes = [
      ->(items : Array(Bool)) { items << true }, ->(items : Array(Bool)) { items.tap(&.pop) },
      ->(items : Array(Bool)) { items.unshift(true) }, ->(items : Array(Bool)) { items.tap(&.shift(1500)) << true },
      ->(items : Array(Bool)) { items.tap(&.delete_at(7)) }, ->(items : Array(Bool)) { items.select!(true) },
      ->(items : Array(Bool)) { items.clear << false }, ->(items : Array(Bool)) { items.truncate(3, 4) },
      ->(items : Array(Bool)) { items.tap(&.to_unsafe.value=(false)).insert(5, true) },
    ]
    changes.each do |change|
      made = change.call(Array.new(2000) { |index| index % 3 == 0 })
      Array.new(made.size) { |index| made[index].to_s }.should eq(change.call((0...2000).map { |index| index % 3 == 0 }).map(&.to_s))
    end
    numbers = Array.new(2000, -7) << 1
    {numbers[0], numbers[2000], numbers[-2], numbers.sum, numbers[2001]?}.should eq({-7, 1, -7, -13_999, nil})
  end

  it "selects from an array that grows meanwhile" do
    items = (1..100).to_a
    items.select { |item| items << item + 100 if item < 100; item % 50 != 0 }.should eq((1..199).reject(&.%(50).zero?))
    items.select(&.>(197)).should eq([198, 199])
  end

  it "joins strings of any kind, wherever it starts" do
    words = %w[x a é b c d e f].tap(&.shift)
    String.build { |io| words.join(io) }.should eq("aébcdef")
    {words.join, words.join('é'), words.last(6).join(1), words.last(2).join(", "), words.clear.join("-")}
      .should eq({"aébcdef", "aééébécédéeéf", "é1b1c1d1e1f", "e, f", ""})
  end

  it "refuses to sort what has no order" do
    expect_raises(ArgumentError, /Comparison of .* failed/) { (Array.new(100, 1.0) << Float64::NAN).sort }
    expect_raises(ArgumentError, /Comparison of .* failed/) { [1, 2].sort { nil } }
  end

  it "combines with other arrays" do
    ([3, 1, 3, 2] & [2, 3]).should eq([3, 2])
    ([3, 1, 3] | ["x", 1]).should eq([3, 1, "x"])
    ((1..40).to_a - (3..39).to_a).should eq([1, 2, 40])
    ([1, 2] * 2).should eq([1, 2, 1, 2])
    [[1, [2]], 3].flatten.should eq([1, 2, 3])
    [[1, 2], [3, 4]].transpose.should eq([[1, 3], [2, 4]])
    [1, 2, 3].rotate(-1).should eq([3, 1, 2])
  end

  it "lists selections in lexicographic order" do
    "abc".chars.permutations(2).map(&.join).should eq(%w(ab ac ba bc ca cb))
    "abcd".chars.combinations(3).map(&.join).should eq(%w(abc abd acd bcd))
    "ab".chars.repeated_combinations(2).map(&.join).should eq(%w(aa ab bb))
    "ab".chars.repeated_permutations(2).map(&.join).should eq(%w(aa ab ba bb))
    [1, 2].cartesian_product({'x'}).should eq([{1, 'x'}, {2, 'x'}])
    [1].permutations(0).should eq([[] of Int32])
    [1].combinations(2).should be_empty
  end

  it "shuffles and samples as Crystal does for a seed" do
    (1..8).to_a.shuffle(Random.new(5)).should eq([8, 4, 3, 1, 7, 6, 5, 2])
    (1..8).to_a.sample(3, Random.new(5)).should eq([4, 8, 7])
  end

  it "clones deeply and dups shallowly" do
    rows = [[1]]
    shallow, deep = rows.dup, rows.clone
    rows[0] << 2
    {shallow, deep}.should eq({[[1, 2]], [[1]]})
  end
end

describe Deque do
  it "works at both ends" do
    deque = Deque{2, 3}
    deque.unshift(1).push(4)
    deque.rotate!(-1)
    deque.inspect.should eq("Deque{4, 1, 2, 3}")
    {deque.shift, deque.pop, deque.delete(2), deque.delete(2), deque[0]}.should eq({4, 3, true, false, 1})
    expect_raises(IndexError) { Deque(Int32).new.shift }
  end
end
