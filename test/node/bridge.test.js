import vm from "node:vm";
import t from "tap";
import { collectJavaScriptHeap } from "../../dist/src/host/system.js";
import * as zoisite from "../../dist/src/index.js";
import { KIT } from "../rpc/support.js";
import { execute, scratchFolder } from "../support.js";

const { Bridge, BridgeClosedError, byReference, CompileError, ExitError, float, ForeignHandleError, GuestError } = zoisite;
const { Handle, OptionError, Range, Regex, StaleHandleError } = zoisite;

function thrown(action) {
  try {
    return action();
  } catch (error) {
    return error;
  }
}

const printed = [];
const bridge = await Bridge.open({ load: [KIT], stdout: (text) => printed.push(text), stderr: (text) => printed.push(`!${text}`) });
t.teardown(() => bridge.close());
const kit = bridge.constant("Kit");
const counter = (count) => bridge.constant("Kit::Counter").call("new", [count]);

t.test("handles have identity, and take keywords", async (t) => {
  const made = counter(1);
  t.type(made, Handle);
  t.equal(made.className, "Kit::Counter");
  t.equal(made.call("add", [2], { kwargs: { times: 3 } }), made);
  t.equal(made.call("count"), 7);
  t.equal(made.call("add", [1], { kwargs: new Map([[Symbol.for("times"), 3]]) }).call("count"), 10, "keywords in a Map");
  t.equal(`${bridge.constant("Kit::Colour::Red")}`, "Red");
  t.equal(bridge.call("kit_greeting", ["you"]), "hello you");
  t.equal(kit.call("adder", [2]).call("call", [3]), 5);
});

t.test("data is copied exactly", async (t) => {
  const values = [null, 0.5, -0, 2n ** 64n, "é\0", Symbol.for("a"), new Uint8Array([0, 255]), [[1]], new Map([[1, new Set([2])]])];
  for (const value of [...values, new Date(1e12 + 1), new Range(1, null, true), new Regex("a+", "i")])
    t.strictSame(kit.call("echo", [value]), value);
  t.strictSame(kit.call("echo", [JSON.parse('{"__proto__": 1}')]), new Map([["__proto__", 1]]));
  const foreign = vm.runInNewContext("[{ a: new Set([1]) }, new Map([[1, new Date(0)]]), new Uint8Array([1])]");
  t.strictSame(
    kit.call("echo", [foreign]),
    [new Map([["a", new Set([1])]]), new Map([[1, new Date(0)]]), new Uint8Array([1])],
    "another realm's",
  );
  t.strictSame(bridge.evalCrystal("{Array.new(2000, true), Array.new(2000, 7_u8)}"), [Array(2000).fill(true), Array(2000).fill(7)]);
  const cyclic = [];
  cyclic.push(cyclic);
  t.throws(() => kit.call("echo", [cyclic]), /cyclic/);
  t.equal(kit.call("echo", [byReference(cyclic)]), cyclic);
});

t.test("iteration is lazy, and leaving early runs ensure", async (t) => {
  t.strictSame([...counter(3)], [0, 1, 2]);
  kit.call("take_log");
  const [first, second] = counter(2 ** 31 - 1);
  t.strictSame([first, second, kit.call("take_log")], [0, 1, ["left each"]]);
  const seen = [];
  for await (const element of counter(2 ** 31 - 1)) if (seen.push(element) === 2) break;
  t.strictSame([seen, kit.call("take_log")], [[0, 1], ["left each"]]);
});

t.test("async blocks interleave, and a synchronous call refuses them", async (t) => {
  const after = (ms) => (n) => new Promise((resolve) => setTimeout(resolve, ms, n * 2));
  t.strictSame(await Promise.all([1, 2].map((n) => kit.callAsync("apply", [n], { block: after(20 / n) }))), [2, 4]);
  t.throws(() => kit.call("apply", [1], { block: after(1) }), /callAsync/);
});

t.test("errors have their own classes", async (t) => {
  const raised = thrown(() => kit.call("jam"));
  t.type(raised, GuestError);
  t.match(raised, { language: "crystal", className: "Kit::Jammed", message: "jammed", backtrace: [/kit\.cr:\d+/] });
  t.match(raised.stack, /kit\.cr:\d+.*\n +at .*bridge\.test\.js/, "the stack goes on into the caller");
  t.strictSame(raised.fields, { tray: 2 });
  const endless = (n) => kit.call("apply", [n], { block: endless });
  t.match(
    thrown(() => endless(1)),
    { className: "SystemStackError" },
  );
  t.equal(kit.call("attempt", [], { block: () => kit.call("jam") }), "rescued Kit::Jammed");
  const mine = new RangeError("mine");
  const block = () => {
    throw mine;
  };
  t.equal(
    thrown(() => kit.call("apply", [1], { block })),
    mine,
  );
  t.equal(await kit.callAsync("apply", [1], { block: () => Promise.reject(mine) }).catch((error) => error), mine);
  t.match(kit.call("attempt", [], { block }), /^rescued/);
  const failure = thrown(() => bridge.evalCrystal("\n1.nope"));
  t.type(failure, CompileError);
  t.match(failure.diagnostics, [{ line: 2, message: /undefined method 'nope'/ }]);
  const exit = thrown(() => bridge.evalCrystal("exit 3"));
  t.strictSame([exit instanceof ExitError, exit.status, kit.call("add", [1, 2])], [true, 3, 3]);
});

t.test("a wrong option is named", async (t) => {
  await t.rejects(Bridge.open({ laod: [] }), { name: "OptionError", message: /laod/ });
  await t.rejects(Bridge.open({ stdout: 1 }), /stdout: expected a function/);
  await t.rejects(Bridge.open({ load: ["no such.cr"] }), { name: "CompileError", message: /no such\.cr/ });
  t.throws(() => kit.call("add", 1), /args: expected an array/);
  t.throws(() => kit.call("add", [], { keywords: {} }), /keywords/);
  t.type(
    thrown(() => bridge.load({ source: "1" })),
    OptionError,
  );
});

t.test("handles go by release, by dispose and on collection", async (t) => {
  collectJavaScriptHeap();
  const before = bridge.stats();
  const [released, disposed] = [counter(1), counter(2)];
  t.equal(bridge.stats().classes["Kit::Counter"], (before.classes["Kit::Counter"] ?? 0) + 2, "what is still held is listed");
  released.release();
  released.release();
  disposed[Symbol.dispose]();
  t.type(
    thrown(() => released.call("count")),
    StaleHandleError,
  );
  t.type(
    thrown(() => kit.call("echo", [disposed])),
    StaleHandleError,
  );
  for (let n = 0; n < 10_000; n++) counter(n);
  collectJavaScriptHeap();
  t.ok(bridge.stats().handles <= before.handles);
  t.equal(bridge.stats().rubyLoaded, false, "none of this has needed Ruby");
});

t.test("Ruby sees the libraries, host functions and JavaScript objects", async (t) => {
  class Basket {
    items = [];
    label = "old";
    addItem(item, { times }) {
      return this.items.push(...Array(times).fill(item));
    }
  }
  const basket = new Basket();
  bridge.define("basket", () => basket);
  bridge.define("each_of", (list, block) => list.map((item) => block(item)));
  t.equal(bridge.evalRuby('b = Host.basket; b.label = "new"; b.add_item(Kit.add(1, 2), times: 2); b'), basket);
  t.strictSame([basket.items, basket.label], [[3, 3], "new"]);
  t.strictSame(bridge.evalRuby("Host.each_of([1, 2]) { |n| n * 2 }"), [2, 4]);
  t.equal(kit.call("ask", [basket, "label"]), "new");
  t.strictSame(bridge.load({ source: "\uFEFFdef class_of(x) = x.class.name\r\n", language: "ruby" }), ["class_of"]);
  t.strictSame(
    [2, float(2)].map((n) => bridge.call("class_of", [n])),
    ["Integer", "Float"],
  );
  t.strictSame([...bridge.evalRuby("{a: 1}.each_with_index")], [[[Symbol.for("a"), 1], 0]]);
  t.match(
    thrown(() => bridge.evalRuby("{}.fetch(1)")),
    { language: "ruby", className: "KeyError" },
  );
  bridge.define("later", async (n) => n + 1);
  t.equal(await bridge.evalRubyAsync("Host.later(1)"), 2);
});

t.test("a Ruby block can jump out through a JavaScript function", async (t) => {
  const log = [];
  let kept;
  bridge.define("walk", (list, block) => {
    kept = block;
    try {
      return list.map((item) => block(item));
    } finally {
      log.push("left");
    }
  });
  bridge.define("stubborn", (block) => [1, 2].map((item) => thrown(() => block(item))));
  bridge.define("eager", async (block) => block(1));
  for (const [source, expected] of [
    ["Host.walk([1, 2, 3]) { |n| break n * 10 if n == 2 }", 20],
    ["def first_even = Host.walk([1, 2]) { |n| return n if n.even? }; first_even", 2],
    ["catch(:found) { Host.walk([1]) { |a| Host.walk([5]) { |b| throw :found, a + b } } }", 6],
    ["def relay(&) = [Host.walk([7], &), :not_reached]; relay { |n| break n }", 7],
    ["Kit.apply(1) { |n| Host.walk([n]) { |m| break Kit.add(m, 2) } }", 3],
    ["Host.enum_for(:walk, [4, 5]).then { |steps| [steps.next, steps.next, steps.first] }", [4, 5, 4]],
    ["Host.walk([1]) { raise 'no' } rescue $!.message", "no"],
    ["seen = []; Host.stubborn { |n| break seen << n }", [1]],
    ["Host.eager { break 8 }", 8],
    ["Host.walk([]) { |n| n + 1 }", []],
  ])
    t.strictSame(bridge.evalRuby(source), expected, source);
  t.equal(log.length, 10, "each `finally` ran");
  t.equal(kept(1), 2, "a block that is kept can be called later");
});

t.test("Ruby's collector and Fibers work inside a synchronous callback", async (t) => {
  bridge.define("inner", () => bridge.evalRuby("before = GC.count; GC.start; [GC.count > before, [1, 2].each.next, Kit.add(1, 2)]"));
  t.strictSame(bridge.evalRuby("Enumerator.new { |y| y << Host.inner }.next"), [true, 1, 3]);
});

t.test("output keeps its order", async (t) => {
  bridge.define("note", () => void printed.push("js"));
  printed.length = 0;
  bridge.evalRuby('Kit.say("é"); print "b"; Host.note; warn "c"');
  t.equal(printed.join(""), "ébjs!c\n");
});

t.test("many evals with fresh blocks leave nothing behind", async (t) => {
  const twice = bridge.evalRuby("Class.new { def twice(n) = yield(n) * 2 }.new");
  const blocks = [];
  let total = 0;
  for (let n = 0; n < 100_000; n++) {
    const block = () => 1;
    if (n % 1000 === 0) blocks.push(new WeakRef(block));
    total += n % 100 === 0 ? bridge.evalRuby("2") : twice.call("twice", [n], { block });
    if (n % 1000 === 0) twice.call("twice", [n], { block });
  }
  t.equal(total, 200_000);
  bridge.stats();
  collectJavaScriptHeap();
  t.ok(blocks.filter((block) => block.deref()).length < 10);
});

t.test("bridges stand side by side, and close always succeeds", async (t) => {
  const other = await Bridge.open({
    load: [`${scratchFolder(t, { "é a.cr": "class Thing\n def run(&)\n yield\n 1\n end\nend" })}/é a.cr`],
  });
  const forgotten = other.constant("Thing").call("new");
  t.type(
    thrown(() => kit.call("echo", [forgotten])),
    ForeignHandleError,
  );
  thrown(() => forgotten.call("run", [], { block: () => other.close() }));
  other.close();
  t.type(
    thrown(() => forgotten.call("run")),
    BridgeClosedError,
  );
  t.type(
    thrown(() => other.evalCrystal("1")),
    BridgeClosedError,
  );
  t.strictSame([other.closed, other.stats().handles, kit.call("add", [1, 2])], [true, 0, 3]);
});

t.test("an open bridge or sandbox does not keep Node alive", async (t) => {
  const program = `const { Bridge, Sandbox } = await import(${JSON.stringify(new URL("../../dist/src/index.js", import.meta.url))});
    console.log((await Bridge.open()).evalCrystal("print 1; 2"), await (await Sandbox.open()).evalCrystal("3"));`;
  const run = execute(process.execPath, ["--input-type=module", "-e", program]);
  t.strictSame([run.status, run.stdout, run.stderr], [0, "12 3\n", ""]);
});
