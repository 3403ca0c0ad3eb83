# frozen_string_literal: true

require_relative "helper"

class ProcessTest < Minitest::Test
  include Scripts

  def process_field(pid, field) = `ps -o #{field}= -p #{pid}`.strip

  def assert_ends(pid)
    Timeout.timeout(20) { sleep(0.05) until process_field(pid, "stat").match?(/\A(Z|\z)/) }
    pass
  end

  # Gives the script's output, its waiter and its bridge's pid, once that bridge is in an endless call.
  def with_spinning_script
    code = "$stdout.sync = true; p Zoisite.stats[:pid]
            begin; Zoisite.eval('puts 1; STDOUT.flush; loop { }'); rescue Interrupt; p Zoisite.eval('6 * 7'); end"
    Open3.popen2(*ruby_command(code)) { |_, output, waiter| yield output, waiter, Integer(output.gets).tap { output.gets } }
  end

  def test_threads_with_callbacks_get_their_own_answers
    threads = Array.new(8) do |n|
      Thread.new { Array.new(100) { |i| Kit.apply(n) { |own| Thread.pass || Kit.add(own * 1000, i) } } }
    end
    threads.each_with_index { |thread, n| assert_equal Array.new(100) { |i| (n * 1000) + i }, thread.value }
  end

  def test_a_block_may_wait_for_a_thread_that_uses_the_bridge
    assert_equal(3, Kit.apply(1) { |n| Thread.new { Kit.add(n, 2) }.value })
  end

  def test_a_timeout_never_hands_its_reply_to_the_next_call
    counter = Kit::Counter.new(5)
    Kit.nap(1)
    assert_raises(Timeout::Error) { Timeout.timeout(0.02) { Kit.nap(200) } }
    assert_equal 5, counter.count
    assert_raises(Timeout::Error) { Timeout.timeout(0.02) { counter.each { sleep } } }
    assert_equal 5, counter.count
  end

  def test_timeouts_at_any_moment_leave_the_bridge_in_step
    random = Random.new(6)
    long = "x" * 200_000
    work = -> { Kit.echo(long) && Kit.apply(1) { Kit.add(1, 1) } }.tap(&:call)
    100.times do |n|
      assert_raises(Timeout::Error) { Timeout.timeout(0.0001 + random.rand(0.005)) { loop(&work) } }
      assert_equal n, Kit.add(n, 0)
    end
  end

  def test_an_endless_call_is_killed_and_the_bridge_restarts
    counter = Kit::Counter.new
    assert_raises(Timeout::Error) { Timeout.timeout(0.05) { Kit.spin } }
    assert_equal 3, Kit.add(1, 2)
    assert_predicate Kit::Colour::Green, :green?
    assert_match(/interrupted/, assert_raises(Zoisite::BridgeClosed) { counter.count }.message)
  end

  def test_a_forked_child_gets_a_bridge_of_its_own
    counter = Kit::Counter.new(5)
    parents = Zoisite.stats[:pid]
    seen = in_fork { [Kit::Counter.new(1).add.count, Kit::Colour::Red.red?, Zoisite.stats[:pid] == parents, counter.add.count] }
    assert_equal [2, true, false, 6], seen
    assert_equal [5, parents], [counter.count, Zoisite.stats[:pid]]
  end

  def test_exit_in_a_library_raises_with_its_stderr
    Zoisite.open(KIT) do |bridge|
      kit = bridge.constant("Kit")
      error = nil
      assert_output("", "giving up\n") { error = assert_raises(Zoisite::BridgeClosed) { kit.quit } }
      assert_equal ["the bridge exited with status 3\ngiving up", "giving up\n"], [error.message, error.stderr]
      assert_equal 3, kit.add(1, 2)
      Process.kill(:KILL, bridge.stats[:pid])
      assert_match(/signal KILL/, assert_raises(Zoisite::BridgeClosed) { kit.add(1, 2) }.message)
    end
  end

  # A bridge that polled would be seen running at one of these moments.
  def test_an_idle_bridge_sleeps_also_inside_a_callback
    pid = Zoisite.stats[:pid]
    states = -> { Array.new(10) { sleep(0.5) && process_field(pid, "stat")[0] }.uniq }
    assert_equal ["S"], states.call
    assert_equal(1, Kit.apply(1) { |n| assert_equal(["S"], states.call) && n })
  end

  def test_the_bridge_is_gone_when_its_parent_has_exited
    output, = Open3.capture2(*ruby_command("at_exit { p Zoisite.stats[:pid] }; Zoisite.eval('at_exit { puts :bye }; 1')"))
    assert_match(/\A\d+\nbye\n\z/, output)
    assert_empty process_field(output.to_i, "stat")
  end

  def test_a_busy_bridge_does_not_outlive_a_killed_parent
    with_spinning_script do |_, waiter, bridge|
      Process.kill(:KILL, waiter.pid)
      assert_ends bridge
    end
  end

  def test_ctrl_c_interrupts_a_call
    with_spinning_script do |output, waiter, bridge|
      Process.kill(:INT, waiter.pid)
      assert_equal "42\n", output.read
      assert_ends bridge
    end
  end

  def test_what_is_missing_is_named
    Dir.mktmpdir do |empty|
      complaint = ->(env) { Open3.capture2e(env, *ruby_command("Zoisite.eval('1')")).first }
      assert_match(/install Node\.js/, complaint.call({ "PATH" => empty }))
      assert_match(/ZOISITE_BIN.*npm install/, complaint.call({ "ZOISITE_BIN" => "#{empty}/nothing" }))
    end
  end

  def test_text_is_the_same_under_lang_c
    output, = Open3.capture2({ "LC_ALL" => "C" }, *ruby_command('print Zoisite.eval(%("\u00e9".upcase).b).codepoints'))
    assert_equal "[201]", output
  end

  def test_a_deleted_library_does_not_stop_a_restart
    Zoisite.open do |bridge|
      Dir.mktmpdir { |folder| bridge.load("#{folder}/gone.cr".tap { |file| File.write(file, "GONE = 1") }) }
      bridge.load_source("KEPT = 2")
      assert_output("", /could not be loaded again.*gone\.cr/) { bridge.restart }
      assert_equal 2, bridge.constant("KEPT")
    end
  end

  def test_replacing_a_ruby_constant_is_not_silent
    code = 'Taken = 1; module Shared; end; 2.times { Zoisite.load_source("class Taken; end; module Shared; end; class Free; end") }'
    assert_equal "zoisite: Crystal's Taken has replaced Ruby's constant of that name\n", Open3.capture2e(*ruby_command(code)).first
  end

  def test_options_are_checked_and_passed_on
    assert(Zoisite.open(flags: [:loud]) { |bridge| bridge.eval("{{ flag?(:loud) }}") })
    [{ time_limit: "2s" }, { memory_limit_mb: 0 }, { read: "no such folder" }, { env: { "A" => "b" } }, { tim: 1 }].each do |sandbox|
      assert_includes assert_raises(ArgumentError) { Zoisite.open(sandbox:) }.message, sandbox.keys.first.name
    end
  end

  def test_the_signatures_list_all_that_is_public
    signatures = File.read("#{GEM_LIB}/../sig/zoisite.rbs").gsub(/^  interface .*?^  end$/m, "")
    declared = ->(pattern) { signatures.scan(pattern).flatten.map(&:to_sym).sort }
    assert_equal declared.call(/^  (?:class |module )?([A-Z]\w+)/), Zoisite.constants.sort
    assert_equal declared.call(/def self\.(\w+)/), Zoisite.singleton_methods.sort
    assert_equal declared.call(/^    def ([\w?]+)/),
                 (Zoisite::Bridge.public_instance_methods(false) - %i[inspect freeze] + [:initialize]).sort
  end

  def test_a_sandboxed_guest_gets_only_what_an_object_offers
    event = Class.new { def name = "joined" }.new
    Zoisite.open(sandbox: true) do |bridge|
      bridge.load_source(<<~CRYSTAL)
        require "anyolite"
        def ask(object : Anyolite::RbRef, name : String, args : Array(String))
          Anyolite.call_rb_method_of_object(object, name, args, cast_to: String)
        end
      CRYSTAL
      assert_equal "joined", bridge.call(:ask, event, "name", [])
      %w[instance_eval eval].each do |name|
        assert_includes assert_raises(NoMethodError) { bridge.call(:ask, event, name, ["'ran'"]) }.message, "not offered"
      end
    end
  end

  def test_ruby_code_can_be_named
    assert_equal("rule.rb", Zoisite.open { |bridge| bridge.eval("__FILE__", language: :ruby, file: "rule.rb") })
  end

  def test_a_sandboxed_bridge_has_limits
    Zoisite.open(sandbox: { time_limit: 2 }) do |bridge|
      refute bridge.eval('Dir.exists?("../rpc")')
      assert_raises(Zoisite::TimeLimitExceeded) { bridge.eval("loop { }") }
      assert_predicate bridge, :closed?
    end
  end
end
