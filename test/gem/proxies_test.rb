# frozen_string_literal: true

require_relative "helper"

class ProxiesTest < Minitest::Test
  def test_types_are_real_classes_and_modules
    assert_instance_of Module, Kit
    assert_instance_of Kit::Counter, Kit.shared
    assert_equal "1.0", Kit::VERSION
    assert_equal "hello you", kit_greeting("you")
    assert_respond_to Kit::Counter.new, :add
    refute_respond_to Kit::Counter.new, :fly
  end

  def test_keywords_setters_and_operators
    counter = Kit::Counter.new(count: 1).add(2, times: 3)
    counter.count += 1
    assert_equal 8, counter.count
    assert_equal Kit::Point.new(4, 6), Kit::Point.new(1, 2) + Kit::Point.new(3, 4)
    assert_match(/amont/, assert_raises(ArgumentError) { counter.add(amont: 1) }.message)
  end

  def test_equality_order_inspect_and_patterns
    point = Kit::Point.new(1, 2)
    assert_equal :found, { point => :found }[Kit::Point.new(1, 2)]
    assert_equal point, [Kit::Point.new(5, 0), point].min
    assert_equal "Kit::Point(@x=1, @y=2)", point.inspect
    point => { y: }
    assert_equal 2, y
    assert_same Kit.shared, Kit.shared
    assert_predicate Kit::Colour::Red, :red?
  end

  def test_dup_and_subclasses
    original = Kit::Counter.new(1)
    assert_equal [2, 1], [original.dup.add.count, original.count]
    child = Class.new(Kit::Counter) { define_method(:initialize) { super(5) } }.new
    assert_same child, child.add
    empty = Class.new(Kit::Counter) { define_method(:initialize) { nil } }.new
    assert_match(/super/, assert_raises(Zoisite::Error) { empty.count }.message)
  end

  def test_enumerators_may_rest_inside_crystal
    first, second = Array.new(2) { Kit::Counter.new(3).each }
    assert_equal [0, 0, 1, 1, 2], [first.next, second.next, first.next, second.next, first.next]
    assert_raises(StopIteration) { first.next }
    assert_equal [0, 2], Kit::Counter.new(1_000_000).lazy.select(&:even?).first(2)
  end

  def test_break_and_throw_run_ensure_and_are_not_rescued
    Kit.take_log
    assert_equal(:broke, Kit.attempt { break :broke })
    assert_equal :thrown, catch(:out) { Kit.attempt { Kit::Counter.new(1).map { throw :out, :thrown if _1.zero? } } }
    assert_equal ["left attempt", "left each", "left attempt"], Kit.take_log
    assert_equal(4, Kit.apply(2) { |n| next n * 2 })
  end

  def test_exceptions_cross_both_ways
    mine = KeyError.new("mine")
    assert_same mine, assert_raises(KeyError) { Kit.apply(1) { raise mine } }
    assert_equal("rescued Anyolite::RbError", Kit.attempt { raise mine })
    assert_equal("rescued Kit::Jammed", Kit.attempt { Kit.jam })
    error = assert_raises(RuntimeError) { Kit.jam }
    assert_equal ["jammed", "Kit::Jammed", 2], [error.message, error.crystal_class, error.tray]
    assert_match(/kit\.cr:\d+.*proxies_test\.rb/m, error.backtrace.join("\n"))
  end

  def test_a_block_reenters_the_bridge
    descend = ->(depth) { depth.zero? ? 0 : Kit.apply(depth) { |n| 1 + descend.call(n - 1) } }
    assert_equal 200, descend.call(200)
    assert_raises(SystemStackError) { descend.call(1_000_000) }
    assert_equal 3, Kit.add(1, 2)
  end

  def test_stored_blocks_procs_and_ruby_objects
    bell = Kit::Bell.new
    assert_empty bell.ring("nobody")
    bell.on(&:upcase)
    bell.on { |text| "#{text}!" }
    GC.start
    assert_equal ["HI", "hi!"], bell.ring("hi")
    assert_equal [3, 4], [1, 2].map(&Kit.adder(2))
    object = Struct.new(:answer).new(42)
    assert_same object, Kit.echo(object)
    assert_equal 42, Kit.ask(object, "answer")
  end

  def test_a_block_called_from_code_that_cannot_step_aside
    Zoisite.open(KIT) do |bridge|
      kit = bridge.constant("Kit")
      bell = kit::Bell.new
      ringer = bell.ringer.tap { |ring| assert_empty ring.call("nobody") }
      bell.on { |text| text.empty? ? raise(KeyError) : text * kit.apply(1) { |n| Thread.pass || kit.add(n, 1) } }
      threads = Array.new(4) { |n| Thread.new { Array.new(20) { kit.apply(n) { ringer.call(n.to_s).first.to_i } }.uniq } }
      assert_equal [[0], [11], [22], [33]], threads.map(&:value)
      assert_raises(KeyError) { ringer.call("") }
    end
  end

  def test_a_block_result_is_copied_only_if_crystal_looks_at_it
    cyclic = [].tap { |list| list << list }
    assert_nil Kit.repeat(2) { cyclic }
    assert_equal(6, Kit.total_of_block { [1, 2, 3] })
    assert_raises(ArgumentError) { Kit.apply(1) { cyclic } }
  end

  def test_compile_errors_have_diagnostics
    error = assert_raises(Zoisite::CompileError) { Zoisite.eval("\n1.nope") }
    assert_match(/undefined method 'nope'/, error.message)
    assert_equal 2, error.diagnostics.first[:line]
  end

  def test_output_arrives_as_printed
    text = %({"jsonrpc":"2.0","id":1,"result":0}\npartial)
    assert_output(text, "é") { Kit.say(text) || Zoisite.eval('STDERR.print "é"') }
  end

  def test_several_libraries_with_the_same_names
    Zoisite.open do |bridge|
      first, second = [1, 2].map do |n|
        bridge.load_source("class Twin\n def n\n #{n}\n end\nend")
        bridge.constant("Twin")
      end
      assert_equal [1, 2], [first.new.n, second.new.n]
      refute Object.const_defined?(:Twin)
    end
  end
end
