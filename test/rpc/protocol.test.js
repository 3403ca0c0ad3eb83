import t from "tap";
import { Client, frame, KIT } from "./support.js";
import { scratchFolder, zoisite } from "../support.js";

const rpc = new Client(KIT);
t.teardown(() => rpc.end());
const kit = await rpc.result("constant", { name: "Kit" });
const counters = await rpc.result("constant", { name: "Kit::Counter" });
const withBlock = (method, args, id) => rpc.send("call", { receiver: kit, method, args, block: { $peer: id } });

t.test("every tagged value comes back as it was sent", async (t) => {
  const values = [
    [null, true, -(2 ** 53) + 1, 0.5, "é\0\u2028", [[]], {}],
    [{ $int: "-18446744073709551616" }, { $float: "2.0" }, { $float: "-0.0" }, { $float: "NaN" }, { $float: "-Infinity" }],
    [{ $sym: "a b" }, { $bytes: "AP8=" }, { $bytes: "/w==", text: true }, { $set: [1, "a"] }, { $range: [1, null], exclusive: true }],
    [
      { $time: 1e9, nanoseconds: 5, offset: 3600 },
      { $regex: "a+", flags: "i" },
    ],
    [
      { $hash: [["$ref", 1]] },
      { $hash: [["__proto__", { a: 1 }]] },
      {
        $hash: [
          ["2", 0],
          ["1", 0],
        ],
      },
      { constructor: 1, toJSON: 2 },
    ],
  ];
  for (const value of values.flat()) t.strictSame(await rpc.call(kit, "echo", value), value, JSON.stringify(value).replace("\u2028", ""));
  const { result } = await rpc.exchange(frame(1, "call", { receiver: kit, method: "echo", args: ["X"] }).replace('"X"', '{"__proto__":1}'));
  t.strictSame(result, { $hash: [["__proto__", 1]] }, "__proto__ is just a key");
});

t.test("a release that crosses a resend keeps the object", async (t) => {
  const { handles } = await rpc.result("stats");
  const counter = await rpc.call(counters, "new", 2);
  t.strictSame(await rpc.call(counter, "add"), counter);
  await rpc.result("release", { refs: [[counter.$ref, 1]] });
  t.equal(await rpc.call(counter, "count"), 3);
  await rpc.result("release", { refs: [[counter.$ref, 1]] });
  t.equal((await rpc.send("call", { receiver: counter, method: "count" })).error.code, -32002);
  t.equal((await rpc.result("stats")).handles, handles);
  t.not((await rpc.call(counters, "new")).$ref, counter.$ref, "ids are not reused");
});

t.test("callbacks nest, and may be answered in any order", async (t) => {
  const [first, second] = [await withBlock("apply", [1], 1), await withBlock("apply", [2], 2)];
  t.match(first, { method: "call", params: { receiver: { $peer: 1 }, method: "call", args: [1] } });
  t.equal(await rpc.call(kit, "add", 3, 4), 7);
  t.equal((await rpc.answer(first, { result: 10 })).result, 10);
  t.equal((await rpc.answer(second, { result: 20 })).result, 20);
  t.strictSame(
    rpc.released.splice(0),
    [
      [1, 1],
      [2, 1],
    ],
    "a block that is only yielded to is released with its call",
  );

  const open = [];
  for (let depth = 0; depth < 500; depth++) open.push(await withBlock("apply", [depth], 100 + depth));
  let total = 0;
  for (const callback of open.reverse()) total = (await rpc.answer(callback, { result: total + 1 })).result;
  t.equal(total, 500);
});

t.test("an error from a callback can be rescued, and an unwinding cannot", async (t) => {
  await rpc.call(kit, "take_log");
  const raised = await rpc.answer(await withBlock("attempt", [], 3), { error: { code: 1, message: "no" } });
  t.equal(raised.result, "rescued Anyolite::RbError");
  const unwound = await rpc.answer(await withBlock("attempt", [], 4), { error: { code: -32004, message: "break" } });
  t.equal(unwound.error.code, -32004);
  t.strictSame(await rpc.call(kit, "take_log"), ["left attempt", "left attempt"]);
});

t.test("a Crystal exception that a callback hands back is itself again", async (t) => {
  const callback = await withBlock("attempt", [], 5);
  const { error } = await rpc.send("call", { receiver: kit, method: "jam" });
  t.match(error, { code: -32000, message: "jammed", data: { language: "crystal", class: "Kit::Jammed", backtrace: [/kit\.cr:\d+/] } });
  t.equal((await rpc.answer(callback, { error })).result, "rescued Kit::Jammed");
});

t.test("the server keeps a client's object, and calls it later", async (t) => {
  await rpc.call(kit, "kept=", { $peer: 6 });
  t.strictSame(await rpc.call(kit, "kept"), { $peer: 6 });
  const question = await rpc.send("call", { receiver: kit, method: "ask", args: [{ $peer: 6 }, "size"] });
  t.match(question.params, { receiver: { $peer: 6 }, method: "size" });
  t.equal((await rpc.answer(question, { result: 4 })).result, 4);
  await rpc.call(kit, "kept=", null);
  t.equal((await rpc.result("stats")).peers, 0);
  t.strictSame(
    rpc.released.filter(([id]) => id === 6),
    [[6, 2]],
    "both sendings are given back",
  );
});

t.test("batches, notifications and requests sent without waiting", async (t) => {
  const add = (id, n) => frame(id, "call", { receiver: kit, method: "add", args: [n, n] });
  t.match(await rpc.exchange(`[${add("a", 1)},${add(undefined, 2)},null,${frame("b", "dance")}]`), [
    { id: "a", result: 2 },
    { id: null, error: { code: -32600 } },
    { id: "b", error: { code: -32601 } },
  ]);
  t.strictSame(await rpc.exchange(`[${add(0, 1)}]`), [{ jsonrpc: "2.0", id: 0, result: 2 }], "a batch of one is still an array");
  t.equal((await rpc.exchange(`[${add(undefined, 1)}]\n${frame(undefined, "dance")}\n${add("next", 1)}`)).id, "next");

  const count = 100_000;
  void rpc.write(Array.from({ length: count }, (_, n) => `${add(n, n)}\n`).join(""));
  let inOrder = 0;
  for (let n = 0; n < count; n++) if ((await rpc.next()).result === 2 * n) inOrder++;
  t.equal(inOrder, count, "the request loop does not recurse");
});

t.test("what a guest prints never breaks a frame", async (t) => {
  const forged = '{"jsonrpc":"2.0","id":1,"result":0}\npartial';
  t.equal(await rpc.call(kit, "say", forged), null);
  await rpc.result("eval", {
    language: "crystal",
    source: 'STDERR.print "é"; STDOUT.write_byte(0xC3); STDOUT.flush; STDOUT.write_byte(0xA9)',
  });
  t.strictSame(rpc.output, { stdout: `${forged}é`, stderr: "é" });
  t.equal(await rpc.result("eval", { language: "crystal", source: "gets" }), null, "a guest cannot read the protocol");
});

t.test("describe", async (t) => {
  const description = await rpc.result("describe", { receiver: counters });
  t.match(description, { name: "Kit::Counter", kind: "class", enumerable: true });
  t.ok(description.ancestors.includes("Enumerable(Int32)"));
  t.match(description.instanceMethods.find(({ name }) => name === "add").signatures, [/amount : Int32 = 1/]);
  t.ok((await rpc.result("describe", { receiver: kit })).constants.includes("Colour"));
  t.match((await rpc.result("describe", { receiver: null })).classMethods, [{ name: "kit_greeting" }]);
});

t.test("the hosted Ruby's objects are handles too", async (t) => {
  t.equal((await rpc.result("stats")).rubyLoaded, false);
  const source = "class Box; def initialize(n) = @n = n; def get = yield(@n); end; def twice(n) = Kit.add(n, n)";
  t.strictSame(await rpc.result("load", { language: "ruby", source }), ["Box", "twice"]);
  const box = await rpc.call(await rpc.result("constant", { name: "Box" }), "new", 5);
  t.equal(box.class, "Box");
  const callback = await rpc.send("call", { receiver: box, method: "get", block: { $peer: 7 } });
  t.equal((await rpc.answer(callback, { result: await rpc.call(null, "twice", ...callback.params.args) })).result, 10);
  t.match(await rpc.result("describe", { receiver: box }), { name: "Box", superclass: "Object", instanceMethods: [{ name: "get" }] });
  t.match((await rpc.send("eval", { language: "ruby", source: "{}.fetch(:a)" })).error.data, { language: "ruby", class: "KeyError" });
});

t.test("rpc.discover lists exactly what is served", async (t) => {
  const { openrpc, methods, components } = await rpc.result("rpc.discover");
  t.match(openrpc, /^1\./);
  const names = [
    "hello",
    "load",
    "loadProgram",
    "unload",
    "attach",
    "rewind",
    "snapshot",
    "restore",
    "deadlock",
    "eval",
    "constant",
    "call",
    "describe",
    "define",
    "release",
    "stats",
  ];
  names.push("import", "reflect", "cancel", "shutdown", "rpc.discover");
  t.strictSame(
    methods.map(({ name }) => name),
    names,
  );
  t.match(methods[names.indexOf("eval")].params, [
    { name: "language", required: true, schema: { enum: ["crystal", "ruby"] } },
    { name: "source" },
  ]);
  t.ok(components.schemas.Value.anyOf.some(({ required }) => required?.[0] === "$bytes"));
});

t.test("the ways to end", async (t) => {
  const serve = (input, ...args) => zoisite(["serve", ...args], { input });
  t.match(serve(`${frame(1, "shutdown")}\n${frame(2, "hello")}\n`), { status: 0, stdout: /^[^\n]*"id":1,"result":null}\n$/, stderr: /^$/ });
  const folder = scratchFolder(t, { "a.cr": "def once(&)\n yield\nend" });
  const waiting = serve(frame(1, "call", { method: "once", block: { $peer: 1 } }), `${folder}/a.cr`);
  t.match(waiting, { status: 0, stdout: /"id":1,"error".*closed the connection/ }, "input ends during a callback");
  t.match(serve(frame(1, "eval", { language: "crystal", source: "exit 3" })), { status: 3, stdout: /"class":"SystemExit"/ });
  t.match(serve("", "missing.cr"), { status: 1, stdout: /^$/, stderr: /missing\.cr/ });
});

t.test("a guest that opens a standard stream by name does not reach the connection", async (t) => {
  const client = new Client();
  t.equal(await client.result("eval", { language: "crystal", source: 'File.write("/dev/stdout", "a"); File.read("/dev/stdin")' }), "");
  await client.result("eval", { language: "ruby", source: 'File.write("/dev/stdout", "b"); File.write("/dev/stderr", "c")' });
  t.strictSame(client.output, { stdout: "ab", stderr: "c" });
  await client.end();
});
