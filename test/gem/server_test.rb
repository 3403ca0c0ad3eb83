# frozen_string_literal: true

require_relative "helper"

class ServerTest < Minitest::Test
  include Scripts

  def with_file(source) = Dir.mktmpdir { |folder| yield File.join(folder, "lib.cr").tap { |file| File.write(file, source) } }

  def kill(bridge, &)
    Process.kill(:KILL, bridge.stats[:pid])
    assert_raises(Zoisite::BridgeClosed, &)
  end

  def test_a_dead_bridge_comes_back_with_the_same_program
    with_file(%(require "./more"\nclass Crate\nend)) do |file|
      more = File.join(File.dirname(file), "more.cr").tap { |path| File.write(path, "def release\n1\nend") }
      Zoisite.open(file) do |bridge|
        box = bridge.constant("Crate").new
        File.write(more, "def release\n2\nend")
        kill(bridge) { bridge.call(:release) }
        assert_equal 1, bridge.call(:release)
        assert_match(/this Crate is lost: .*KILL/, assert_raises(Zoisite::BridgeClosed) { box.to_s }.message)
        assert_equal 2, bridge.restart.call(:release)
      end
    end
  end

  def test_every_waiting_thread_hears_of_a_death_or_a_close
    Zoisite.open(DEPOT) do |bridge|
      depot = bridge.constant("Depot")
      [-> { Process.kill(:KILL, bridge.stats[:pid]) }, -> { bridge.close }].each do |ending|
        threads = Array.new(3) { Thread.new { attempt { depot.nap(60_000) } } }
        Thread.pass until depot.nap(20) && threads.all?(&:stop?)
        ending.call
        threads.each { |thread| assert_match(/BridgeClosed/, thread.value) }
      end
    end
  end

  def test_threads_share_a_channel_and_a_mutex
    collectors = Array.new(3) { Thread.new { Depot.collect } }
    [1, 2, 3].each { |number| Depot.post(number) }
    assert_equal [1, 2, 3], collectors.map(&:value).sort
    Depot.visits = 0
    assert_equal (1..12).to_a, Array.new(4) { Thread.new { Array.new(3) { Depot.visit_slowly } } }.flat_map(&:value).sort
  end

  def test_a_wait_is_a_deadlock_only_if_no_thread_could_end_it
    code = "Zoisite.load(#{DEPOT.dump}); poster = Thread.new { sleep 3.5; Depot.post(7) }; p Depot.collect; poster.join
            begin; Depot.collect; rescue => e; puts e.message; end"
    assert_match(/\A7\n.*deadlock/i, run_script(code).first)
  end

  def test_a_block_runs_on_the_thread_that_gave_it
    threads = Array.new(6) do
      Thread.new { Array.new(20) { Depot.nap(1) && Kit.apply(1) { Thread.current.object_id } }.uniq == [Thread.current.object_id] }
    end
    assert_equal [true], threads.map(&:value).uniq
  end

  def test_one_threads_timeout_spares_the_others_calls
    counter = Kit::Counter.new(5).tap { Depot.nap(1) && Depot.work(1) }
    impatient = Thread.new { attempt { Timeout.timeout(0.5) { Depot.nap(30_000) } } }
    sleep(0.2)
    assert_equal Zoisite.stats[:pid], Depot.work(2000)
    assert_match(/Timeout::Error/, impatient.value)
    assert_equal 5, counter.count
  end

  def test_timeouts_in_some_threads_lose_no_message_of_the_others
    steady = Array.new(2) { |n| Thread.new { Array.new(300) { |i| Kit.apply(n) { i } } } }
    random = Random.new(3)
    long = "x" * 200_000
    attempt { Timeout.timeout(0.0001 + random.rand(0.004)) { loop { Kit.echo(long) && Kit.apply(1) { 1 } } } } while steady.any?(&:alive?)
    assert_equal [(0...300).to_a], steady.map(&:value).uniq
  end

  def test_a_pool_computes_on_several_bridges_and_objects_stay
    Zoisite.open(DEPOT, pool: 2) do |bridge|
      depot = bridge.constant("Depot")
      assert_equal 2, Array.new(2) { Thread.new { depot.work(500) } }.map(&:value).uniq.size
      here = depot::Shelf.new(3)
      busy = Thread.new { depot.nap(1500) }
      Thread.pass until busy.stop?
      there, total = Thread.new { [depot::Shelf.new(4), here.sum] }.value
      assert_equal [3, 6], [total, there.sum]
      assert_match(/another bridge of the pool/, assert_raises(Zoisite::Error) { here.share_with(there) }.message)
      assert_equal "Depot::Shelf", depot.type_of(there)
      bridge.load_source("def later\n7\nend")
      assert_equal [7], Array.new(4) { Thread.new { depot.nap(50) && bridge.call(:later) } }.map(&:value).uniq
      busy.join
    end
    assert_match(/pool/, assert_raises(ArgumentError) { Zoisite.configure { |config| config.pool = 0 } }.message)
  end

  def test_a_reloaded_program_lasts_as_long_as_something_refers_to_it
    source = ->(number) { "class Thing\ndef number\n#{number}\nend\nend\nat_exit { puts 'dropped #{number}' }".tr("'", '"') }
    Zoisite.open do |bridge|
      bridge.load_source(source.call(0))
      kept = bridge.constant("Thing").new
      printed, = capture_io do
        Thread.new { (1..6).each { |number| bridge.load_source(source.call(number)) && bridge.constant("Thing").new.number } }.join
        GC.start
        bridge.stats
      end
      assert_equal (1..5).to_a, printed.scan(/\d/).map(&:to_i).sort
      assert_equal [0, 6], [kept.number, bridge.constant("Thing").new.number]
      assert_output(/dropped 6.*dropped 0/m) { bridge.close }
    end
  end

  def test_stray_output_is_not_taken_for_messages
    with_file("") do |file|
      agent = "#{file}.cjs".tap { |path| File.write(path, %(process.stdout.write('{"level":"info"}\\nno newline'))) }
      output, = Open3.capture2({ "NODE_OPTIONS" => "--require #{agent}" }, *ruby_command("p Zoisite.eval('6 * 7')"))
      assert_equal "42\n", output
    end
  end

  def test_ractors_are_refused_and_harm_nothing
    output, = run_script(<<~RUBY)
      Zoisite.load(#{DEPOT.dump})
      shelf = Depot::Shelf.new(3)
      ractor = Ractor.new do
        [-> { Zoisite.eval("1") }, -> { Zoisite.open }, -> { Depot.nap(1) }, -> { Depot::Shelf.new }].map { _1.call rescue $!.class }.uniq
      end
      p ractor.respond_to?(:value) ? ractor.value : ractor.take
      [-> { Ractor.make_shareable(shelf) }, -> { Ractor.new(shelf) { nil } }].each { _1.call rescue nil }
      p shelf.sum, Depot::Shelf.new(4).sum
    RUBY
    assert_equal "[Zoisite::Error]\n3\n6\n", output
  end

  def test_a_load_destroys_nothing_of_the_application
    output, warnings = run_script(<<~RUBY)
      class Plain; def extra = "extra \#{x}"; end
      class Model; def initialize(attributes = {}) = nil; def self.find = :ruby; end
      Taken = 1
      kept = [Plain, Model, Queue]
      2.times { Zoisite.load_source(<<~'CRYSTAL') }
        record Plain, x : Int32
        record Model, x : Int32, y : Int32 do
          def self.find; :crystal; end
          def self.origin; new(0, 0); end
        end
        class Queue; def enqueue; :crystal; end; end
        class Taken; end
        def format(cents : Int32); "$\#{cents}"; end
      CRYSTAL
      p kept == [Plain, Model, Queue], Plain.new(1).extra, Plain.new.class, Model.new(1, 2).y, Model.new(a: 1).respond_to?(:y)
      p Model.find, Model.origin.x, Model === Model.origin, Queue.new.enqueue, eval("Queue.new", nil, "elsewhere.rb").class
      p format(5), Object.new.instance_eval { format("%02d", 5) }
    RUBY
    assert_equal ["true", '"extra 1"', "Plain", "2", "false", ":ruby", "0", "true", ":crystal", "Thread::Queue", '"$5"', '"05"'],
                 output.lines(chomp: true)
    assert_equal %w[Model Plain Queue Taken format], warnings.scan(/'s (\w+) (?:stays|has|is)/).flatten.sort
  end

  def test_an_exception_has_its_own_class
    error = assert_raises(Depot::Refused) { Depot.refuse(4) }
    assert_equal ["refused with 4", 4, 8, "Depot::Refused"], [error.message, error.code, error.doubled, error.crystal_class]
    assert_kind_of RuntimeError, error
    assert_kind_of ArgumentError, assert_raises(Depot::BadOrder) { Depot.refuse(0) }
    assert_equal([5, 6, 4], [[Depot::Refused.new(5)], [Depot::Refused, 6], [error]].map { |raised| Depot.code_of { raise(*raised) } })
    assert_equal "other", assert_raises(Depot::Refused) { raise error, "other" }.message
    assert_equal ["refused with 4", 4], Marshal.load(Marshal.dump(error)).then { [_1.message, _1.code] }
    closed = assert_raises(RuntimeError) { Zoisite.open(DEPOT) { |bridge| bridge.constant("Depot").refuse(3) } }
    assert_equal ["Depot::Refused", "refused with 3", 3], [closed.crystal_class, closed.message, closed.code]
    assert_equal "Depot::Refused", closed.class.name
  end

  def test_calls_can_be_instrumented
    events = []
    instrumenter = Object.new
    instrumenter.define_singleton_method(:instrument) { |event, payload, &call| (events << [event, payload[:method]]) && call.call }
    Zoisite.configure { |config| config.instrumenter = instrumenter }
    assert_equal 0, Kit::Counter.new.count
    kit_greeting("you")
    assert_equal(%w[Kit::Counter.new Kit::Counter#count kit_greeting].map { |name| ["call.zoisite", name] }, events)
  ensure
    Zoisite.configure { |config| config.instrumenter = nil }
  end
end
