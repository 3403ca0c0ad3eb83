# frozen_string_literal: true

# Takes one measurement for each line of input, such as "calls 5000", and prints its figure.
require_relative "../../ruby/lib/zoisite"

Zoisite.load(File.join(__dir__, "library.cr"))
ECHO = IO.popen(["node", File.join(__dir__, "echo.mjs")], "r+")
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
  [`ps -o rss= -p #{Process.pid}`.to_i / 1024, Zoisite.stats[:memory_bytes] / MIB].join(" ")
end

$stdout.sync = true
$stdin.each_line do |line|
  kind, count = line.split.then { |word, number| [word, Integer(number)] }
  puts case kind
       when "calls" then microseconds_each(count) { |n| Bench.add(n, 1) }
       when "blocks" then microseconds_each(count) { |n| Bench.apply(n) { |m| m + 1 } }
       when "echoes" then microseconds_each(count) { |n| echo(n) }
       when "binary" then binary_milliseconds(count)
       when "churn" then churn(count)
       end
end
