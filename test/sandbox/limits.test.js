import fs from "node:fs";
import t from "tap";
import { Bridge, BridgeClosedError, MemoryLimitError, Sandbox, StaleHandleError, TimeLimitError } from "../../dist/src/index.js";
import { Client, KIT } from "../rpc/support.js";
import { scratchFolder, zoisite } from "../support.js";

/** Shows that the runaway got going, so that it was not something else that met the limit. */
async function assertStopped(t, expected, limits, run, source) {
  let printed = "";
  const sandbox = await Sandbox.open({ limits, stdout: (text) => (printed += text) });
  await sandbox.define("stall", () => new Promise(() => {}));
  t.type(await sandbox[run](source).catch((error) => error), expected, source);
  t.strictSame([printed, sandbox.closed], [source.includes("print") ? "go" : "", true]);
  t.type(await sandbox.evalCrystal("1").catch((error) => error), BridgeClosedError);
  await t.resolves(sandbox.close());
}

t.test("the time limit stops every kind of runaway", async (t) => {
  const runaways = [
    ["evalRuby", "print :go; loop { begin; loop {}; rescue Exception; end }"],
    ["evalRuby", 'print :go; ("a" * 60 + "!").match?(/^(a+)+\\1$/)'],
    ["evalRuby", "print :go; raise Class.new(StandardError) { def message = loop {} }"],
    ["evalRuby", "print :go; Host.stall"],
    ["evalCrystal", "print :go; loop { }"],
    ["evalCrystal", "{% for x in (1..100_000) %}{% for y in (1..100_000) %}{% z = y %}{% end %}{% end %}"],
  ];
  for (const [run, source] of runaways) await assertStopped(t, TimeLimitError, { timeMs: 1500, memoryMb: 1024 }, run, source);
});

t.test("the memory limit holds in both languages, and is not taken for the time limit", async (t) => {
  const hoarders = [
    ["evalRuby", 'print :go; a = []; loop { a << "x" * 1_000_000 }'],
    ["evalRuby", 'print :go; ("x" * 1_000_000_000).size'],
    ["evalCrystal", "print :go; a = [] of Array(Int32); loop { a << [1, 2, 3] }"],
    ["evalCrystal", "print :go; a = [] of Bytes; loop { a << Bytes.new(1_000_000) }"],
    ["evalCrystal", 'print :go; s = "x"; loop { s += s }'],
    ["evalCrystal", "print :go; Array.new(500_000_000, 0).size"],
  ];
  for (const [run, source] of hoarders) await assertStopped(t, MemoryLimitError, { timeMs: 60_000, memoryMb: 96 }, run, source);
});

t.test("a plugin within its limits works as on a Bridge, whatever happens to another", async (t) => {
  const [plugin, other] = await Promise.all([Sandbox.open({ load: [KIT], limits: { memoryMb: 96 } }), Sandbox.open({ stderr: () => {} })]);
  t.teardown(() => plugin.close());
  await t.rejects(other.evalRuby('abort "no"'), { name: "ExitError", className: "SystemExit", status: 1 });
  t.ok(other.closed);

  const kit = await plugin.constant("Kit");
  const counter = await (await plugin.constant("Kit::Counter")).call("new", [], { kwargs: { count: 2 } });
  t.equal(await counter.call("add"), counter);
  t.equal(await kit.call("apply", [2], { block: async (n) => n + (await counter.call("count")) }), 5);
  const seen = [];
  for await (const element of counter) seen.push(element);
  t.strictSame(seen, [0, 1, 2]);
  const mine = new Error("mine");
  t.equal(await kit.call("apply", [1], { block: () => Promise.reject(mine) }).catch((error) => error), mine);
  await t.rejects(kit.call("jam"), { className: "Kit::Jammed", fields: { tray: 2 } });
  await t.rejects(plugin.evalCrystal("1.nope"), { name: "CompileError", diagnostics: [{ line: 1 }] });
  t.strictSame([counter.language, (await plugin.evalRubyAsync("Object.new")).language], ["crystal", "ruby"]);
  const members = (type) => (type ? [...Object.getOwnPropertyNames(type.prototype ?? {}), ...members(Object.getPrototypeOf(type))] : []);
  const lacking = members(Bridge).filter((name) => !members(Sandbox).includes(name));
  t.strictSame(lacking, ["loadedWith", "importNow"], "it has every method but the internal ones");
  counter.release();
  t.type(await counter.call("count").catch((error) => error), StaleHandleError);

  t.equal(await plugin.evalCrystal("(1..500).sum { |n| Array.new(100_000, n).size }"), 50_000_000, "Crystal's garbage does not count");
  t.equal(await plugin.evalRuby('(1..500).sum { ("x" * 1_000_000).size }'), 500_000_000, "nor does Ruby's");
  await t.rejects(plugin.evalRuby("(1..100_000).reduce([]) { |inner, _| [inner] }"), /nested|deep/);

  const file = `${scratchFolder(t)}/plugin.cr`;
  for (const version of [1, 2]) {
    fs.writeFileSync(file, `def version\n  ${version}\nend`);
    await plugin.load(file);
    t.equal(await plugin.call("version"), version, "a changed plugin is loaded again");
  }
  const spinning = kit.call("spin").catch((error) => error);
  await plugin.close();
  t.type(await spinning, BridgeClosedError, "close stops a call");
});

t.test("an output callback that throws ends the guest", async (t) => {
  const enough = new Error("enough");
  const stdout = () => {
    throw enough;
  };
  const sandbox = await Sandbox.open({ stdout });
  t.equal(await sandbox.evalCrystal("loop { puts 1 }").catch((error) => error), enough);
  t.ok(sandbox.closed);
  await sandbox.close();
});

t.test("the flags of run", async (t) => {
  const cwd = scratchFolder(t, {
    "spin.cr": 'STDERR.puts "warming"\nputs "go"\nloop { }',
    "read.rb": 'print File.read("data/note.txt"); exit 4',
    "data/note.txt": "open",
  });
  const run = (...args) => zoisite(["run", ...args], { cwd });
  t.match(run("spin.cr", "--time-limit", "3s"), { status: 1, stdout: "go\n", stderr: /^warming\nError: .*time limit of 3000 ms\n$/ });
  t.match(run("read.rb", "--sandbox"), { status: 1, stdout: /^$/, stderr: /Errno::/ });
  t.match(run("read.rb", "--allow-read", "data", "--memory-limit", "256"), { status: 4, stdout: "open" });
  t.match(run("read.rb", "--time-limit", "soon"), { status: 2, stderr: /--time-limit .*'soon'/ });
});

t.test("the flags of serve", async (t) => {
  const rpc = new Client("--time-limit", "1500");
  t.equal(await rpc.result("eval", { language: "crystal", source: "ENV.size" }), 0);
  t.match(await rpc.send("eval", { language: "crystal", source: "loop { }" }), { id: 2, error: { code: -32003, data: { limit: "time" } } });
  t.equal(await rpc.exited, 1);
});
