# frozen_string_literal: true

# Takes one measurement for each line of input, such as "calls 5000", and prints its figure.
require_relative "../../ruby/lib/zoisite"
require_relative "workloads"

LIBRARY = File.join(__dir__, "library.cr")
Zoisite.load(LIBRARY)
ECHO = IO.popen(["node", File.join(__dir__, "echo.mjs")], "r+")
SINK = IO.popen(["node", File.join(__dir__, "sink.mjs")], "r+b")
POOLS = Hash.new { |pools, size| pools[size] = Zoisite.open(LIBRARY, pool: size).constant("Bulk") }
MIB = 1024 * 1024

def seconds
  start = Process.clock_gettime(Process::CLOCK_MONOTONIC)
  yield
  Process.clock_gettime(Process::CLOCK_MONOTONIC) - start
end

def microseconds_each(count)
  seconds { count.times { |n| yield(n) == n + 1 or raise "wrong answer" } } * 1e6 / count
end

def echo(number)
  ECHO.write(JSON.generate({ "jsonrpc" => "2.0", "id" => number, "method" => "add", "params" => { "args" => [number, 1] } }) << "\n")
  JSON.parse(ECHO.gets)["result"]
end

def binary_milliseconds(kilobytes)
  bytes = Random.new(1).bytes(kilobytes * 1000)
  GC.start
  seconds { Bench.bytes(bytes) == bytes or raise "the bytes changed" } * 1000
end

# Each round is ten calls: a block, a new object, a method of it, and seven strings.
def churn(calls)
  (calls / 10).times do |n|
    Bench::Cell.new(Bench.apply(n) { n }).value
    7.times { Bench.text("call #{n}") }
  end
  memory
end

def memory = [`ps -o rss= -p #{Process.pid}`.to_i / 1024, Zoisite.stats[:memory_bytes] / MIB].join(" ")

def milliseconds_of(workload)
  GC.start
  result = nil
  (seconds { result = workload.work.call } * 1000).tap { result == workload.expected or raise "wrong answer" }
end

def marshal_milliseconds(workload)
  GC.start
  seconds { workload.directions.times { Marshal.load(Marshal.dump(workload.data)) } } * 1000
end

def pack_milliseconds(workload)
  GC.start
  seconds do
    bytes = workload.data.pack(workload.data.first.is_a?(Float) ? "E*" : "l<*")
    SINK.write([bytes.bytesize].pack("L<"), bytes)
    SINK.read(1)
  end * 1000
end

def pool_milliseconds(size)
  bulk = POOLS[size]
  seconds { Array.new(2) { Thread.new { 10.times { bulk.collatz_steps(30_000) } } }.each(&:join) } * 1000
end

def reload(times)
  times.times do
    Zoisite.load(File.join(__dir__, "reloaded.cr"))
    Reloaded::Table.new.size == 100_000 or raise "wrong answer"
  end
  memory
end

$stdout.sync = true
$stdin.each_line do |line|
  kind, subject = line.split
  count = subject.to_i
  puts case kind
       when "calls" then microseconds_each(count) { |n| Bench.add(n, 1) }
       when "blocks" then microseconds_each(count) { |n| Bench.apply(n) { |m| m + 1 } }
       when "echoes" then microseconds_each(count) { |n| echo(n) }
       when "binary" then binary_milliseconds(count)
       when "churn" then churn(count)
       when "reload" then reload(count)
       when "pool" then pool_milliseconds(count)
       when "work" then milliseconds_of(Workloads.named(subject))
       when "marshal" then marshal_milliseconds(Workloads.named(subject))
       when "pack" then pack_milliseconds(Workloads.named(subject))
       end
end
