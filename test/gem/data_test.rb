# frozen_string_literal: true

require "bigdecimal"
require "date"
require "yaml"
require_relative "helper"

class DataTest < Minitest::Test
  include Scripts

  Row = Struct.new(:name, :cents)

  def calls_made
    count = 0
    counter = Object.new.tap { |it| it.define_singleton_method(:instrument) { |*, &call| (count += 1) && call.call } }
    Zoisite.configure { |config| config.instrumenter = counter }
    yield
    count
  ensure
    Zoisite.configure { |config| config.instrumenter = nil }
  end

  def test_long_lists_of_every_kind_come_back_the_same
    random = Random.new(2)
    elements = [-> { random.rand(256) }, -> { random.rand(-(2**31)...(2**31)) }, -> { random.rand(-(2**53)..(2**53)) }, -> { random.rand },
                -> { [2.0, -0.0, Float::INFINITY, Float::NAN].sample(random:) }, -> { [1, 1.0, nil, 2**70, "a"].sample(random:) },
                -> { { "a" => random.rand(9), b: [random.rand] } }, -> { { [1, 1.0, "$ref"].sample(random:) => 1 } }]
    elements.product([15, 16, 9000]) do |element, size|
      list = Array.new(size) { element.call }
      assert_equal list.inspect, Kit.echo(list).inspect
    end
  end

  def test_long_binary_values_of_several_threads_stay_apart
    threads = [40_000, 1_000_000, 17_000_000].map do |size|
      Thread.new { Array.new(3) { |seed| Array.new(2) { |part| Random.new(size + seed + part).bytes(size) } }.all? { Kit.echo(_1) == _1 } }
    end
    assert_equal [true] * 3, threads.map(&:value)
  end

  def test_packed_numbers_are_converted_as_others_are
    assert_equal (0..100).to_a, Depot.integers((0...100).to_a)
    assert_equal (0...100).map(&:to_f).inspect, Depot.floats((0...100).to_a).inspect
    assert_equal [-(2**40), 2**52] * 50, Depot.wide([-(2**40), 2**52] * 50)
    assert_equal(%w[Array(Int32) Array(Int64) Array(Float64)], [1, 2**40, 2.0].map { |number| Depot.type_of([number] * 100) })
    assert_match(/values\[99\]/, assert_raises(RangeError) { Depot.integers(([1] * 99) << (2**31)) }.message)
    assert_match(/Int32/, assert_raises(ArgumentError) { Depot.integers([2.0] * 100) }.message)
  end

  def test_records_are_made_read_and_compared_without_a_call
    count = calls_made do
      item = Depot::Item.new(+"tea", 100, Depot::Size::ExtraLarge, note: nil)
      item.name << "pot"
      assert_equal ["tea", 100, 5], [item.name, item.cents, item.size.value]
      assert_equal :found, { item => :found }[item.dup]
    end
    assert_equal 0, count
  end

  def test_records_cross_alone_in_lists_and_nested
    items = Array.new(100) { |n| Depot::Item.new("é#{n}", n, n.even? ? :small : :extra_large, ("note" if n == 3)) }
    assert_equal [items, items.first(2)], [Depot.items(items), Depot.items(items.first(2))]
    assert_same Depot::Size::ExtraLarge, Depot.items(items)[1].size
    assert_in_delta 5, Depot.length(Depot::Line.new(Depot::Point.new(0, 0), Depot::Point.new(3.0, 4.0)))
    assert_match(/cents/, assert_raises(RangeError) { Depot::Item.new("tea", 2**40, :small, nil) }.message)
    assert_match(/name/, assert_raises(ArgumentError) { Depot::Item.new(1, 1, Depot::Size::Small, nil) }.message)
  end

  def test_rows_and_exact_numbers_are_taken_as_data
    assert_equal [Depot::Item.new("tea", 1)] * 2, Depot.items([Row.new("tea", 1), { name: "tea", cents: 1 }])
    row = Class.new { define_method(:to_hash) { { "id" => Kit.add(1, 2) } } }.new
    assert_equal [{ "id" => 3 }], Depot.rows([row])
    assert_equal [0.1, 0.25], Depot.floats([BigDecimal("0.1"), 1/4r])
    assert_equal "Anyolite::RbRef", Depot.type_of(1/4r)
    assert_raises(ArgumentError) { Depot.items([Row.new("tea", "1")]) }
  end

  def test_json_and_yaml_give_the_data
    item = Depot::Item.new("tea", 100, :extra_large)
    data = { "name" => "tea", "cents" => 100, "size" => "extra_large", "note" => nil }
    assert_equal [data] * 3, [item.as_json, JSON.parse(JSON.generate([item])).first, YAML.safe_load(item.to_yaml)]
    assert_equal ["[0,1]", '["read","write"]'], [Depot::Shelf.new(2).to_json, (Depot::Access::Read | Depot::Access::Write).to_json]
    assert_match(/contains itself/, assert_raises(ArgumentError) { Depot::Node.new.tap { |node| node.link = node }.to_json }.message)
  end

  def test_marshal_has_a_version_and_notices_a_changed_type
    values = [Depot::Item.new("tea", 100), Depot::Tagged.new("a", ["b"]), Depot::Access::All, Depot::Access::None, Depot::Size.new(77)]
    assert_equal values, Marshal.load(Marshal.dump(values))
    assert_same Depot::Size::Small, Marshal.load(Marshal.dump(Depot::Size::Small))
    assert_equal Kit::Point.new(1, 2), Marshal.load("\x04\bU:\x0FKit::Point[\ai\x06{\a:\x06xi\x06:\x06yi\a")
    assert_match(/version 2/, assert_raises(TypeError) { Kit::Point.allocate.marshal_load([2, { x: 1, y: 2 }]) }.message)
    assert_match(/does not fit/, assert_raises(TypeError) { Kit::Point.allocate.marshal_load([1, { x: 1, z: 2 }]) }.message)
    assert_raises(TypeError) { Marshal.dump(Depot::Shelf.new) }
  end

  def test_methods_tell_their_parameters_and_frozen_objects_refuse_setters
    assert_equal [%i[opt index], %i[opt number], %i[key index], %i[key number]], Depot::Shelf.instance_method(:set).parameters
    assert_equal [0, -1], [Depot::Shelf.new.method(:numbers).arity, Depot.method(:nap).arity]
    node = Depot::Node.new.freeze
    assert_raises(FrozenError) { node.label = "new" }
    assert_equal %w[node new], [node.label, node.dup.tap { |copy| copy.label = "new" }.label]
  end

  # What a block sees when it makes this change on its way, beside what it sees of a Ruby Array.
  def assert_walks_like_an_array(at)
    shelf = Depot::Shelf.new(3000)
    array = (0...3000).to_a
    seen = [[shelf, shelf.method(:set), shelf.method(:add)], [array, array.method(:[]=), array.method(:<<)]].map do |list, set, add|
      [].tap { |numbers| list.each { |number| (numbers << number).size == at && yield(set, add) } }
    end
    assert_equal seen.last, seen.first
  end

  def test_a_block_that_changes_the_collection_sees_the_change
    [1, 2, 9, 700, 2999].each do |at|
      assert_walks_like_an_array(at) { |set, add| (set.call(at, -1) && nil) || add.call(-2) }
      assert_walks_like_an_array(at) { |set, _| Thread.new { set.call(at, -3) }.join }
    end
  end

  def test_yields_come_in_batches_only_where_nothing_could_tell
    shelf = Depot::Shelf.new(2000)
    callbacks = lambda do |name|
      count = 0
      TracePoint.new(:call) { |point| count += 1 if point.method_id == :serve }.enable { capture_io { shelf.public_send(name) { nil } } }
      count
    end
    assert_operator callbacks.call(:each), :<, 10
    assert_equal 2000, callbacks.call(:each_aloud)
  end

  def test_a_resting_enumerator_sees_a_change
    shelf = Depot::Shelf.new(500)
    walk = shelf.each
    100.times { walk.next }
    shelf.set(100, -1)
    assert_equal [-1, 101], [walk.next, walk.next]
  end

  def test_output_breaks_and_errors_keep_their_place_among_yields
    shelf = Depot::Shelf.new(300)
    assert_output((0...300).map { |n| "<#{n}>#{n}" }.join) { shelf.each_aloud { |number| print number } }
    assert_equal(250, shelf.each { |number| break number if number == 250 })
    assert_raises(KeyError) { shelf.each { |number| raise KeyError if number == 250 } }
    count = 0
    assert_match(/Division/, assert_raises(StandardError) { shelf.each_until_zero { count += 1 } }.message)
    assert_equal 299, count
    assert_equal [[298, "even"], [299, nil]], shelf.each_pair.to_a.last(2)
    assert_equal 300, Timeout.timeout(20) { shelf.each_then_nothing.first(300).size }
  end
end
