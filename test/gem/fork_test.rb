# frozen_string_literal: true

require_relative "helper"

class ForkTest < Minitest::Test
  include Scripts

  def test_a_worker_has_its_own_copy_of_objects_and_class_variables
    first, second = Array.new(2) { Depot::Shelf.new(3) }
    second.share_with(first)
    first.neighbour = first
    Depot.visits = 41
    Depot.note("parent")
    Depot::MAIN.add(9)
    seen = in_fork do
      Depot.note("worker")
      [first.add(7).to_a, second.same_numbers?(first), first.neighbour.equal?(first), Depot.visits += 1, Depot.names.last(2),
       Depot::MAIN.max]
    end
    assert_equal [[0, 1, 2, 7], true, true, 42, %w[parent worker], 9], seen
    assert_equal [[0, 1, 2], 41, "parent"], [first.to_a, Depot.visits, Depot.names.last]
  end

  def test_hashes_blocks_and_constant_procs_work_in_a_worker
    nodes = Array.new(40) { Depot::Node.new }
    index = Depot::Index.new.tap { |it| nodes.each_with_index { |node, n| it.put(node, "found#{n}") } }
    hook = Depot::Hook.new { |number| number + Process.pid }
    seen = in_fork { [index.find(nodes[33]), index.find(Depot::Node.new), hook.run(1) - Process.pid, Depot.act("double", 4)] }
    assert_equal ["found33 2020 true", nil, 1, 8], seen
  end

  def test_private_constants_are_copied_and_a_fiber_of_the_top_level_serves_on
    assert_equal 2, Depot.job(1)
    ticket = Depot.ticket
    assert_equal([ticket + 1, 5], in_fork { [Depot.ticket, Depot.job(4)] })
  end

  def test_what_cannot_be_copied_raises_by_name_when_it_is_used
    Dir.mktmpdir do |folder|
      log = Depot::Log.new("#{folder}/log")
      adder = Kit.adder(2)
      title, written, added = in_fork { [log.title, attempt { log.write("worker") }, attempt { adder.call(1) }] }
      assert_equal "log", title
      assert_match(/File.*cannot be copied/, written)
      assert_match(/Proc.*cannot be copied/, added)
      log.write("parent")
      assert_equal "parent", File.read("#{folder}/log")
    end
  end

  def test_each_fork_sees_its_own_moment_and_so_does_a_grandchild
    shelf = Depot::Shelf.new
    assert_equal([[1], [1, 2]], [1, 2].map { |number| shelf.add(number) && in_fork { shelf.to_a } })
    assert_equal([[1, 2], [1, 2, 3]], in_fork { [in_fork { shelf.to_a }, shelf.add(3) && in_fork { shelf.to_a }] })
  end

  def test_objects_do_not_go_back_to_the_fork_when_a_workers_bridge_dies
    shelf = Depot::Shelf.new(1)
    seen = in_fork do
      shelf.add(5)
      Process.kill(:KILL, Zoisite.stats[:pid])
      [attempt { Depot.nap(1) }, Depot.nap(1), attempt { shelf.to_a }]
    end
    assert_match(/BridgeClosed.*KILL/, seen[0])
    assert_equal 1, seen[1]
    assert_match(/Depot::Shelf is lost/, seen[2])
  end

  def test_a_fork_beside_a_waiting_thread
    waiting = Thread.new { Depot.nap(400) }
    Thread.pass until waiting.stop?
    assert_equal(3, in_fork { Kit.add(1, 2) })
    assert_equal 400, waiting.value
  end
end
