# Rows that hold on MRI too.
require "timeout"
require "monitor"
Thread.report_on_exception = false

def waiting(&) = Thread.new(&).tap { |thread| Thread.pass until thread.stop? }

check("a thread takes arguments and keywords, and gives its value", [1, 2]) { Thread.new(1, b: 2) { |a, b:| [a, b] }.value }
refuses("join raises the thread's error", KeyError, "lost") { Thread.new { raise KeyError, "lost" }.join }
check("join with a limit gives nil", nil) { waiting { sleep }.then { |thread| thread.join(0.01).tap { thread.kill } } }
check("status", ["run", "sleep", false, nil]) do
  failed = Thread.new { raise "x" }
  Thread.pass while failed.alive?
  [Thread.current.status, waiting { sleep 0.2 }.status, Thread.new { 1 }.join.status, failed.status]
end
check("kill runs ensure, and no rescue", [:ensured]) do
  seen = []
  waiting do
    sleep
  rescue Exception # rubocop:disable Lint/RescueException
    seen << :rescued
  ensure
    seen << :ensured
  end.kill.join
  seen
end
check("kill reaches into a Fiber", false) { waiting { Enumerator.new { sleep }.next }.kill.join.alive? }
refuses("raise interrupts a wait", IOError, "stop") { waiting { Queue.new.pop }.tap { _1.raise(IOError, "stop") }.join }
check("handle_interrupt defers it", %i[finished interrupted]) do
  seen = []
  gate = Queue.new
  thread = waiting do
    Thread.handle_interrupt(RuntimeError => :never) { seen << gate.pop }
  rescue RuntimeError
    seen << :interrupted
  end
  thread.raise("later")
  gate << :finished
  thread.join && seen
end
check("wakeup ends a sleep", 0) { waiting { sleep 30 }.wakeup.value }
check("sleeps overlap", [0, 1]) { [].tap { |seen| [1, 0].map { |n| Thread.new { sleep(n) && (seen << n) } }.each(&:join) } }
refuses("sleep takes only a time", TypeError, "time interval") { sleep "1" }
check("pass lets a sleeper wake", true) { Thread.new { sleep 0.01 }.then { |thread| Thread.pass while thread.alive? }.nil? }
check("a subclass", :sub) { Class.new(Thread) { def initialize = super { :sub } }.new.value }
check("locals are a Fiber's, variables a thread's", [nil, 2, nil]) do
  Thread.current[:a] = 1
  Thread.current.thread_variable_set(:b, 2)
  Fiber.new { [Thread.current[:a], Thread.current.thread_variable_get(:b)] }.resume << Thread.new { Thread.current[:a] }.value
end
check("Fiber storage is inherited, and not shared", [1, 1, 1]) do
  Fiber[:tenant] = 1
  [Thread.new { Fiber[:tenant].tap { Fiber[:tenant] = 2 } }.value, Fiber.new { Fiber[:tenant] }.resume, Fiber[:tenant]]
end
refuses("abort_on_exception", ArgumentError) do
  Thread.new { (Thread.current.abort_on_exception = true) && raise(ArgumentError) }
  sleep 5
end
check("a wait that nothing can end", "fatal") do
  Thread.list.each { _1.kill.join unless _1 == Thread.main }
  Queue.new.pop
rescue Exception => e # rubocop:disable Lint/RescueException
  e.class.name
end

check("a Mutex loses no update", 20) do
  lock = Mutex.new
  count = 0
  Array.new(4) { Thread.new { 5.times { lock.synchronize { count = count.tap { Thread.pass } + 1 } } } }.each(&:join)
  count
end
refuses("it is not reentrant", ThreadError, "recursive locking") { Mutex.new.lock.lock }
refuses("only its owner unlocks it", ThreadError, "another thread") { Mutex.new.lock.then { |lock| Thread.new { lock.unlock }.join } }
check("a thread's end releases it", false) { Mutex.new.tap { |lock| Thread.new { lock.lock }.join }.locked? }
check("a ConditionVariable", %i[ready ready]) do
  lock = Mutex.new
  changed = ConditionVariable.new
  state = nil
  threads = Array.new(2) { waiting { lock.synchronize { (changed.wait(lock) until state) || state } } }
  lock.synchronize { (state = :ready) && changed.broadcast }
  threads.map(&:value)
end
check("a Monitor is reentrant, also while it waits", [:done, false]) do
  monitor = Object.new.extend(MonitorMixin)
  condition = monitor.new_cond
  state = nil
  thread = waiting { monitor.synchronize { monitor.synchronize { condition.wait_until { state } } && state } || state }
  monitor.synchronize { (state = :done) && condition.signal }
  [thread.value, monitor.mon_locked?]
end
check("a SizedQueue makes the giver wait", [1, [1, 2, 3]]) do
  queue = SizedQueue.new(1)
  waiting { [1, 2, 3].each { queue << _1 } }
  [queue.num_waiting, Array.new(3) { queue.pop }]
end
check("a pop with a timeout", nil) { Queue.new.pop(timeout: 0.01) }
check("a closed queue gives what is left", [1, nil]) { Queue.new([1]).close.then { [_1.pop, _1.pop] } }
refuses("a closed queue takes nothing", ClosedQueueError) { Queue.new.close << 1 }

refuses("Timeout stops a busy loop", Timeout::Error, "execution expired") { Timeout.timeout(0.05) { nil while true } } # rubocop:disable Style/InfiniteLoop
refuses("and a regex", Timeout::Error) { Timeout.timeout(0.05) { "#{"a" * 40}!".match?(/^(a+)+\1$/) } }
refuses("and a wait, with the class that is given", IOError, "late") { Timeout.timeout(0.01, IOError, "late") { Queue.new.pop } }
check("the outer of two is not taken for the inner", :outer) do
  Timeout.timeout(0.02) do
    Timeout.timeout(30) { sleep }
  rescue Timeout::Error
    :inner
  end
rescue Timeout::Error
  :outer
end
check("a block that finishes is left alone", 1) { Timeout.timeout(0.3) { 1 }.tap { sleep 0.35 } }
check("timeouts in a loop that allocates and locks", 20) do
  lock = Monitor.new
  Array.new(20) do
    Timeout.timeout(0.005) { loop { lock.synchronize { Array.new(50, &:to_s).join } } }
  rescue Timeout::Error
    lock.exit while lock.mon_owned?
  end.size
end
