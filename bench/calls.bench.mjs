// What a call from the embedded Ruby into Crystal costs, against the same method written in Ruby on the same VM
// and, where it can do the same, against a JavaScript function called through ruby.wasm's own js gem.
import fs from "node:fs";
import { createRequire } from "node:module";
import { DefaultRubyVM } from "@ruby/wasm-wasi/dist/node";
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
  ITEMS = (1..100).to_a
  LARGE = "x" * 1_000_000`;

const repeated = (call) => (count) => `i = 0; while i < ${count} do ${call}; i += 1 end`;

const CALLS = [
  ["two integers", 300_000, repeated("work.add(i, 1)")],
  ["keywords", 100_000, repeated("work.add(a: i, b: 1)"), repeated("work.add_keywords(a: i, b: 1)")],
  ["untyped parameter", 300_000, repeated("work.twice(i)")],
  ["string", 100_000, repeated('work.shout("hello")')],
  ["string of 1 MB", 100, repeated("work.shout(LARGE)")],
  ["array of 100", 20_000, repeated("work.total(ITEMS)")],
  ["new object", 50_000, repeated("work.class.new")],
  ["one yield of many", 300_000, (count) => `work.repeat(${count}) { |n| n }`],
  ["call with a block", 50_000, repeated("work.once { }")],
  ["raise and rescue", 5000, repeated("(work.fail rescue nil)")],
];

const THROUGH_JS_GEM = `
  require "js"
  class JsWork
    PEER = JS.global[:zoisiteBenchPeer]
    def add(a, b) = PEER.call(:add, a, b).to_i
    def shout(text) = PEER.call(:shout, text).to_s
    def repeat(count) = PEER.call(:repeat, count, proc { |index| yield index.to_i })
  end
  LARGE = "x" * 1_000_000`;

/** The js gem leaks what crosses, so it makes fewer calls. */
const JS_GEM_COUNTS = { "two integers": 20_000, string: 10_000, "string of 1 MB": 10, "one yield of many": 5000 };

async function openJsGem() {
  globalThis.zoisiteBenchPeer = {
    add: (a, b) => a + b,
    shout: (text) => `${text}!`,
    repeat(count, block) {
      for (let index = 0; index < count; index++) block(index);
    },
  };
  const file = createRequire(import.meta.url).resolve("@ruby/3.3-wasm-wasi/dist/ruby+stdlib.wasm");
  const { vm } = await DefaultRubyVM(await WebAssembly.compile(fs.readFileSync(file)));
  vm.eval(THROUGH_JS_GEM);
  return (code) => vm.eval(code);
}

const nanoseconds = (evaluate, name, loop, count) => () => {
  const start = process.cpuUsage();
  evaluate(`work = ${name}.new; ${loop(count)}; nil`);
  return (process.cpuUsage(start).user * 1000) / count;
};

export default async function (bench) {
  const { vm, evaluate } = openRuby();
  const inJsGem = await openJsGem();
  evaluate(IN_RUBY);
  for (const [label, count, loop, rubyLoop = loop] of CALLS) {
    const contenders = {
      zoisite: nanoseconds(evaluate, "Work", loop, count),
      "plain Ruby": nanoseconds(evaluate, "RubyWork", rubyLoop, count),
    };
    if (label in JS_GEM_COUNTS) contenders["js gem"] = nanoseconds(inJsGem, "JsWork", loop, JS_GEM_COUNTS[label]);
    await bench.compare(label, contenders, { unit: "ns" });
  }
  vm.close();
}
