import { setTimeout as delay } from "node:timers/promises";
import t from "tap";
import { callHost, driveAsync, driveBlocking, GuestError, GuestExit, Jump, serveBlocking, waitFor } from "../../dist/src/exchange/index.js";
import { Instance, plainFrame, startRuby, SUM, thrownBy, Type } from "./support.js";

const Empty = new Type("Empty", { kind: "class", fields: ["code"], methods: { code: () => 7 } });
const log = [];
const own = new Error("from JavaScript");
const jump = new Jump();
const other = startRuby({ functions: { back: ([source]) => vm.eval(source) } });

const { vm, run } = startRuby({
  functions: {
    sum: SUM,
    *guard([name], { block }) {
      try {
        return yield* block.call([]);
      } catch (error) {
        if (error instanceof GuestError) error.backtrace.push(`peer:1:in \`${name}'`);
        throw error;
      } finally {
        log.push(yield* vm.send(name, "upcase", []));
      }
    },
    *rescue(_, { block }) {
      try {
        return yield* block.call([]);
      } catch (error) {
        if (!(error instanceof GuestError)) throw error;
        return `${error.className}: ${error.message}`;
      }
    },
    fail() {
      const classes = { className: "Shop::Empty", rubyClass: "KeyError", exception: new Instance(Empty) };
      throw new GuestError({ language: "crystal", ...classes, message: "no", backtrace: ["shop.cr:3"] });
    },
    throw([what]) {
      throw what === "jump" ? jump : own;
    },
    host: ([source]) => callHost(() => run(source)),
    plain: ([source]) => serveBlocking(vm.eval(source).next().value),
    wait: ([milliseconds]) => waitFor(delay(milliseconds, milliseconds)),
    other: ([source]) => other.vm.eval(source),
  },
});

t.test("the collector and Fibers work inside a block", async (t) => {
  t.ok(run("before = GC.count; Peer.sum(5000) { ('x' * 20_000).size }; GC.count > before"));
  t.equal(run("numbers = [10, 20, 30].each; Peer.sum(3) { numbers.next }"), 60);
  t.same(run("a, b = Array.new(2) { Peer.enum_for(:sum, 2) }; [a.next, b.next, (GC.start; a.next), b.next]"), [0, 0, 1, 1]);
});

t.test("break, return and throw run every ensure, which may call Ruby", async (t) => {
  t.equal(run("Peer.guard('a') { break 1 }"), 1);
  t.equal(run("def early = Peer.guard('b') { return 2 }; early"), 2);
  t.equal(run("catch(:out) { Peer.guard('c') { Peer.guard('d') { throw :out, 3 } } }"), 3);
  t.equal(run("Peer.rescue { break 4 }"), 4);
  t.same(log.splice(0), ["A", "B", "D", "C"]);
});

t.test("an exception keeps its identity, and gathers the frames of both languages", async (t) => {
  t.equal(run("Peer.rescue { Integer('x') }"), 'ArgumentError: invalid value for Integer(): "x"');
  const source = "error = IOError.new\nbegin\nPeer.guard('e') { raise error }\nrescue => e\n[e.equal?(error), *e.backtrace.first(3)]\nend";
  const [isSame, ...frames] = run(source, { file: "a.rb" });
  t.same([isSame, ...frames.map(plainFrame)], [true, "a.rb:3:in `block in <main>'", "peer:1:in `e'", "a.rb:3:in `guard'"]);
  t.same(run("Peer.fail rescue [$!.class.name, $!.crystal_class, $!.backtrace[0]]"), ["KeyError", "Shop::Empty", "shop.cr:3"]);
  const error = thrownBy(() => run("Peer.fail", { file: "b.rb" }));
  t.same([error.className, error.backtrace.map(plainFrame)], ["Shop::Empty", ["shop.cr:3", "b.rb:1:in `fail'", "b.rb:1:in `<main>'"]]);
  t.equal(
    thrownBy(() => run("Peer.throw('error')")),
    own,
  );
  t.equal(
    thrownBy(() => run("begin; Peer.throw('jump'); rescue => e; ensure $ensured = true; end")),
    jump,
  );
  t.ok(run("$ensured"));
});

t.test("a foreign exception answers its own getters", async (t) => {
  t.same(run("Peer.fail rescue [$!.code, $!.respond_to?(:code), $!.respond_to?(:other)]"), [7, true, false]);
  t.equal(run("begin; Peer.fail; rescue => e; e.other rescue $!.class.name; end"), "NoMethodError");
});

t.test("an exception that cannot describe itself still crosses", async (t) => {
  t.match(
    thrownBy(() => run("raise Class.new(StandardError) { def message = raise('again') }")),
    { message: "(unreadable)" },
  );
});

t.test("exit ends the call and not the interpreter", async (t) => {
  const exit = thrownBy(() => run("Peer.guard('f') { exit 3 }"));
  t.same([exit instanceof GuestExit, exit.status, log.at(-1), run("1 + 1")], [true, 3, "F", 2]);
});

t.test("a synchronous callback calls Ruby with the collector and Fibers working", async (t) => {
  const inner = "before = GC.count; GC.start; [GC.count - before, [7].each.next, (Fiber.yield rescue $!.class.name)]";
  t.same(run(`local = 'kept' * 20; [Peer.host(%q{${inner}}), local.size]`), [[1, 7, "FiberError"], 80]);
  t.equal(run("Fiber.new { Fiber.yield Peer.host('Peer.host(%q{5})') }.resume"), 5);
  t.equal(run("Peer.host('raise IOError') rescue $!.class.name"), "IOError");
});

t.test("code that cannot step aside may still call Ruby", async (t) => {
  t.equal(run("Peer.plain('[7].each.next + Peer.sum(2) { 1 }')"), 9);
  t.equal(run("Peer.plain('throw :x') rescue $!.class.name"), "UncaughtThrowError");
  t.ok(run("before = GC.count; 3000.times { 'x' * 50_000 }; GC.count > before"), "and the collector is on again afterwards");
});

t.test("interleaved callers each get their own answer", async (t) => {
  const finished = [];
  const call = async (milliseconds) => finished.push(await driveAsync(vm.eval(`Peer.sum(2) { GC.start; Peer.wait(${milliseconds}) }`)));
  await Promise.all([1, 200, 60].map(call));
  t.same(
    finished.toSorted((a, b) => a - b),
    [2, 120, 400],
  );
  t.equal(finished[0], 2, "the first to start need not be the last to end");
});

t.test("two interpreters share nothing, and may call each other", async (t) => {
  t.same(run("$mark = 1; Peer.other('[$mark, Peer.back(%q{$mark})]')"), [null, 1]);
  t.equal(driveBlocking(vm.send(run("->(object) { object.size }"), "call", [other.run("Struct.new(:size).new(4)")])), 4);
});
