require "./support"

module Desk
  class_getter notes = Channel(String).new(8)

  def self.post(note : String) : Nil
    notes.send(note)
  end

  def self.nap(milliseconds : Int32) : Int32
    sleep milliseconds.milliseconds
    milliseconds
  end
end

with_ruby do |rb|
  Anyolite.wrap(rb, Desk)
  Anyolite.eval("$jobs = Queue.new; Thread.new { loop { Desk.post($jobs.pop.upcase) } }; $jobs << 'first'")
  check "a thread goes on between calls", Desk.notes.receive, "FIRST"
  Anyolite.eval(<<-'RUBY')
    check "threads wait in the host side by side", [10, 800] do
      [].tap { |ended| [800, 10].map { |time| Thread.new { ended << Desk.nap(time) } }.each(&:join) }
    end
    require "timeout"
    refuses "Timeout lets a host method finish, and then raises", Timeout::Error do Timeout.timeout(0.01) { Desk.nap(50) } end
    check "the fiber that opened it is the main thread", true do Thread.current == Thread.main end
    Fiber[:user] = "host"
    RUBY
  spawn { Desk.post Anyolite.eval("[Thread.current == Thread.main, Fiber[:user]].inspect", cast_to: String) }
  check "another fiber is another thread", Desk.notes.receive, "[false, nil]"
  spawn { Desk.post Anyolite.eval("($answers = Queue.new).pop", cast_to: String) }
  Fiber.yield
  Anyolite.eval("$answers << 'handed over'")
  check "one fiber's call wakes another's", Desk.notes.receive, "handed over"
  Anyolite.eval("Thread.new { begin; sleep; ensure; Desk.post('ensured'); end }; Thread.pass")
end
check "closing kills the threads", Desk.notes.receive, "ensured"

Anyolite::RbInterpreter.create(time_limit: 500.milliseconds) do |rb|
  Anyolite.wrap(rb, Desk)
  Anyolite.eval("Thread.new { sleep 0.7; Desk.post('awake') }")
  check "a thread may wait for longer than the time limit", Desk.notes.receive, "awake"
  ended = raised { Anyolite.eval("def spin = Thread.new { 100_000.times { }; spin }; spin; Queue.new.pop") }
  check "but threads that never rest are stopped", {ended, rb.closed?}, {"Anyolite::TimeLimitExceeded", true}
end
