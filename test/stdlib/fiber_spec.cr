require "spec"
require "sync"
require "wait_group"

private def record_in(log, value, *, times = 1)
  times.times { log << value }
end

describe Fiber do
  it "runs ready fibers in order, then timers by their time" do
    log = [] of Int32
    spawn { sleep 30.milliseconds; log << 4 }
    spawn { log << 1; Fiber.yield; log << 3 }
    spawn { log << 2 }
    log.should be_empty
    until log.size == 4
      sleep 5.milliseconds
    end
    log.should eq [1, 2, 3, 4]
  end

  it "evaluates the arguments of a spawned call at once" do
    log, value = [] of Int32, 1
    fiber = spawn record_in(log, value, times: 2), name: "recorder"
    value = 2
    Fiber.yield
    {log, fiber.name, fiber.dead?, Fiber.current.name}.should eq({[1, 1], "recorder", true, "main"})
  end

  it "resumes a fiber ahead of those that are ready" do
    log = [] of Int32
    spawn { log << 2 }
    Fiber.current.enqueue
    Fiber.new { log << 1 }.resume
    log.should eq [1, 2]
  end

  it "raises rather than wait for ever" do
    expect_raises(Fiber::DeadlockError) { Channel(Nil).new.receive }
  end
end

describe Channel do
  it "holds a sender once the buffer is full" do
    channel, sent = Channel(Int32).new(2), 0
    spawn { 4.times { |n| channel.send(n); sent += 1 } }
    Fiber.yield
    sent.should eq 2
    Array.new(4) { channel.receive }.should eq [0, 1, 2, 3]
  end

  it "drains after closing" do
    channel = Channel(Int32?).new(1).send(nil)
    {channel.close, channel.close, channel.receive, channel.receive?}.should eq({true, false, nil, nil})
    expect_raises(Channel::ClosedError) { channel.receive }
    expect_raises(Channel::ClosedError) { channel.send(1) }
  end

  it "wakes a waiting sender when closed" do
    channel = Channel(Int32).new
    spawn { channel.close }
    expect_raises(Channel::ClosedError) { channel.send(1) }
  end

  it "carries out one branch of a select" do
    numbers, words = Channel(Int32).new, Channel(String).new
    spawn { words.send("a") }
    spawn { numbers.send(1) }
    Array.new(3) do
      select
      when number = numbers.receive then number
      when word = words.receive then word
      when timeout(1.millisecond) then :late
      end
    end.should eq ["a", 1, :late]
  end

  it "takes the else of a select that would wait" do
    sent = select
    when Channel(Int32).new.send(1) then true
    else false
    end
    sent.should be_false
  end
end

describe Mutex do
  it "keeps others out across a wait" do
    mutex, log = Mutex.new, [] of Int32
    WaitGroup.wait do |group|
      2.times { |n| group.spawn { mutex.synchronize { log << n; Fiber.yield; log << n } } }
    end
    log.should eq [0, 0, 1, 1]
  end

  it "can be inspected" do
    Mutex.new.inspect.should contain "@protection=Mutex::Protection::Checked"
  end

  it "can be taken twice only if reentrant" do
    Mutex.new(:reentrant).try { |mutex| mutex.synchronize { mutex.synchronize { 1 } } }.should eq 1
    expect_raises(Exception, "recursively") { Mutex.new.tap(&.lock).lock }
  end
end

describe Sync do
  it "lets readers share a value while a writer waits" do
    value, log = Sync::Shared.new(1), [] of Int32
    WaitGroup.wait do |group|
      2.times { group.spawn { value.shared { |n| log << n; Fiber.yield; log << -n } } }
      group.spawn { value.replace { |n| log << 0; n + 1 } }
    end
    {log, value.get}.should eq({[1, 1, -1, -1, 0], 2})
  end

  it "releases a lock while waiting for a signal" do
    mutex, ready = Sync::Mutex.new, false
    condition = Sync::ConditionVariable.new(mutex)
    spawn { mutex.synchronize { ready = true; condition.signal } }
    mutex.synchronize { condition.wait; ready }.should be_true
  end

  it "checks who holds a lock" do
    expect_raises(Sync::Error::Deadlock) { Sync::Mutex.new.tap(&.lock).lock }
    expect_raises(Sync::Error, "isn't locked") { Sync::Mutex.new.unlock }
  end
end

describe Atomic do
  it "gives the old value" do
    atomic = Atomic.new(5)
    {atomic.add(2), atomic.compare_and_set(5, 0), atomic.max(9), atomic.get}.should eq({5, {7, false}, 7, 9})
  end
end

describe "what waits" do
  it "can be inspected" do
    {Mutex.new, WaitGroup.new}.each { |object| object.inspect.should start_with("#<#{object.class}:") }
  end
end
