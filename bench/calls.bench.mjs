// What a call from the embedded Ruby into Crystal costs, against the same method written in Ruby on the same VM.
import { openRuby } from "./bridge/support.mjs";

const IN_RUBY = `
  class RubyWork
    def add(a, b) = a + b
    def add_keywords(a:, b:) = a + b
    def twice(value) = value + value
    def shout(text) = text + "!"
    def total(items) = items.sum
    def repeat(count) = count.times { |index| yield index }
    def once = yield
    def fail = raise(ArgumentError, "no")
  end
  ITEMS = (1..100).to_a`;

const repeated = (call) => (count) => `i = 0; while i < ${count} do ${call}; i += 1 end`;

const CALLS = [
  ["two integers", 300_000, repeated("work.add(i, 1)")],
  ["keywords", 100_000, repeated("work.add(a: i, b: 1)"), repeated("work.add_keywords(a: i, b: 1)")],
  ["untyped parameter", 300_000, repeated("work.twice(i)")],
  ["string", 100_000, repeated('work.shout("hello")')],
  ["array of 100", 20_000, repeated("work.total(ITEMS)")],
  ["new object", 50_000, repeated("work.class.new")],
  ["one yield of many", 300_000, (count) => `work.repeat(${count}) { |n| n }`],
  ["call with a block", 50_000, repeated("work.once { }")],
  ["raise and rescue", 5000, repeated("(work.fail rescue nil)")],
];

export default async function (bench) {
  const { vm, evaluate } = openRuby();
  evaluate(IN_RUBY);
  const nanoseconds = (name, loop, count) => () => {
    const start = process.cpuUsage();
    evaluate(`work = ${name}.new; ${loop(count)}; nil`);
    return (process.cpuUsage(start).user * 1000) / count;
  };
  for (const [label, count, loop, rubyLoop = loop] of CALLS) {
    await bench.compare(
      label,
      { zoisite: nanoseconds("Work", loop, count), "plain Ruby": nanoseconds("RubyWork", rubyLoop, count) },
      { unit: "ns" },
    );
  }
  vm.close();
}
