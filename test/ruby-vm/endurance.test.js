// The stock VM dies of each of these.
import t from "tap";
import { callHost, driveBlocking } from "../../dist/src/exchange/index.js";
import { Instance, startRuby, SUM, Type } from "./support.js";

const { vm, run, define } = startRuby({
  functions: {
    sum: SUM,
    echo: ([value]) => value,
    down: ([levels]) => vm.send(null, "bounce", [levels]),
    host: () => callHost(() => run("Peer.host")),
  },
});
run(`
  def down(levels, &bottom) = levels.zero? ? bottom.call : [1].map { down(levels - 1, &bottom) }.first
  def bounce(levels) = levels.zero? ? $bottom.call : Peer.down(levels - 1)
  def overflow
    yield
  rescue SystemStackError => e
    e.backtrace.empty? ? "no backtrace" : "rescued"
  end`);

t.setTimeout(120_000);

const MEGABYTE = 2 ** 20;

function growthOver(source) {
  run(source);
  const before = vm.stats().memoryBytes;
  run(source);
  run(source);
  return (vm.stats().memoryBytes - before) / MEGABYTE;
}

for (const [count, work] of [
  [15_000, "begin; raise 'x'; rescue; end"],
  [15_000, "[1].each { break }"],
  [15_000, "catch(:a) { throw :a }"],
  [15_000, "Peer.sum(1) { break }"],
  [100_000, "Peer.echo('text ' * 20)"],
  [500, "[1].each.next"],
  [100, "down(200) { raise 'x' } rescue nil"],
  [100, "down(200) { [1].each.next }"],
]) {
  t.ok(growthOver(`${count}.times { ${work} }`) < 3, `memory is flat over ${work}`);
}

t.test("memory is flat over evals", async (t) => {
  const source = `# ${"padding ".repeat(1000)}\nproc { 1 }.call`;
  const evaluate = () => Array.from({ length: 4000 }, () => run(source));
  evaluate();
  const before = vm.stats().memoryBytes;
  evaluate();
  t.ok(vm.stats().memoryBytes - before < 8 * MEGABYTE);
});

for (const [bottom, result] of [
  ["GC.start; 1", 1],
  ["raise 'x'", "x"],
  ["throw :out, 2", 2],
  ["[3].each.next", 3],
  ["{ a: 1 }.each { GC.start }.size", 1],
]) {
  const attempt = (descent) => run(`$bottom = proc { ${bottom} }; catch(:out) { ${descent} rescue $!.message }`);
  t.equal(attempt("down(300, &$bottom)"), result, `${bottom} under 300 C frames`);
  t.equal(attempt("bounce(200)"), result, `${bottom} under 200 crossings`);
}

for (const endless of [
  "down(-1) {}",
  "bounce(-1)",
  "Peer.host",
  "Fiber.new { down(-1) {} }.resume",
  "(1..50_000).reduce([]) { |inner, _| [inner] }.inspect",
]) {
  t.equal(run(`overflow { ${endless} }`), "rescued", `${endless} raises SystemStackError`);
}

t.ok(run("Fiber.new { require 'json' }.resume"), "a library loads inside a Fiber");
run("$fiber = Fiber.new { (1..50).map { |n| 'x' * n + Fiber.yield }.join.size }");
t.equal(run("50.times { $fiber.resume('y'); GC.start }; $fiber.resume('y')"), 1325, "what a suspended Fiber holds is not collected");

const dropped = [];
const Button = new Type("Button", {
  kind: "class",
  functions: {
    new: () => new Instance(Button),
    watched: ([name]) => Object.assign(new Instance(Button), { proxyDropped: () => dropped.push(name) }),
  },
  methods: { on_click: (_, { self, block }) => ((self.state.handler = block), self), click: (_, { self }) => self.state.handler.call([]) },
});
define(Button);
run("def button(label) = Button.new.then { |made| made.on_click { [label, made.class.name] } }");

function handlesAfterCollection() {
  driveBlocking(vm.collect());
  const { rubyHandles, proxies } = vm.stats();
  return rubyHandles + proxies;
}

t.test("cycles through both heaps are reclaimed, and what either side holds is not", async (t) => {
  const baseline = handlesAfterCollection();
  const heldOutside = run("button('outside')");
  const chain = run("inner = button('chained'); Button.new.on_click { inner.click }");
  run("$held = button('inside'); 70_000.times { button('dropped') }");
  t.ok(vm.stats().rubyHandles < 35_000, "inside one synchronous run");
  t.ok(handlesAfterCollection() < baseline + 20);
  const click = (button) => driveBlocking(button.send("click", []))[0];
  t.same([click(heldOutside), click(chain), run("$held.click[0]")], ["outside", "chained", "inside"]);
});

t.test("a few large objects are reclaimed as soon as many small ones", async (t) => {
  t.ok(growthOver("kept = Button.new; 150.times { text = 'x' * 2_000_000; kept.on_click { text } }") < 64);
});

t.test("an abandoned Enumerator lets go of its call", async (t) => {
  const baseline = handlesAfterCollection();
  run("200.times { Button.new.then { |made| made.on_click { Fiber.yield }; Fiber.new { made.click }.resume } }");
  t.ok(handlesAfterCollection() < baseline + 20);
});

t.test("a hook runs when its proxy is collected, or at the end", async (t) => {
  run("$kept = Button.watched('kept'); 20.times { Button.watched('dropped') }");
  driveBlocking(vm.collect());
  t.ok(dropped.length > 15 && !dropped.includes("kept"));
  driveBlocking(vm.finish());
  t.same([dropped.length, vm.closed], [21, true]);
});
