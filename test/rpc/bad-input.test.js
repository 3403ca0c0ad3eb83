import fc from "fast-check";
import t from "tap";
import { LineReader } from "../../dist/bridge/line-reader.js";
import { Client, frame, KIT } from "./support.js";

const rpc = new Client(KIT);
t.teardown(() => rpc.end());
const kit = await rpc.result("constant", { name: "Kit" });
const counter = await rpc.call(await rpc.result("constant", { name: "Kit::Counter" }), "new", 42);
const echo = (json) => frame(1, "call", { receiver: kit, method: "echo", args: ["X"] }).replace('"X"', () => json);
const nested = (depth) => "[".repeat(depth) + "]".repeat(depth);

t.test("each fault has its own error, and the connection goes on", async (t) => {
  const { handles } = await rpc.result("stats");
  const faults = [
    ["{not json", -32700, /not JSON/],
    [Buffer.from('"\xff"\n', "latin1"), -32700, /not valid UTF-8/],
    ["[]", -32600, /expected object/],
    ["null", -32600, /expected object/],
    ['{"id":1,"method":"hello"}', -32600, /jsonrpc/],
    ['{"jsonrpc":"2.0","id":{},"method":"hello"}', -32600, /id/],
    ['{"jsonrpc":"2.0","id":9007199254740993,"method":"hello"}', -32600, /id: .*53 bits/],
    [frame(1, "evall"), -32601, /Did you mean 'eval'/],
    [frame(1, "__proto__"), -32601, /unknown method/],
    [frame(1, "eval", { language: "cobol", source: "" }), -32602, /language/],
    [frame(1, "eval", ["crystal", "1"]), -32602, /expected object/],
    [frame(1, "call", { receiver: kit, method: "add", arguments: [] }), -32602, /arguments/],
    [frame(1, "call", { receiver: kit, method: "apply", block: 3 }), -32602, /block/],
    [frame(1, "load", {}), -32602, /one of path, paths and source/],
    [
      frame(1, "release", {
        refs: [
          [counter.$ref, 1],
          [1, -1],
        ],
      }),
      -32602,
      /refs\.1\.1/,
    ],
    [echo('{"$int":"1.5"}'), -32602, /\$int/],
    [echo('{"$bytes":"@@@@"}'), -32602, /base64/],
    [echo('{"$what":1}'), -32602, /unknown tag/],
    [echo('"\\ud800"'), -32602, /surrogate/],
    [echo('{"$ref":987654}'), -32002, /987654/],
    [echo(nested(1001)), -32003, /1000 levels/],
    [echo(nested(100_000)), -32003, /1000 levels/],
    ["[".repeat(2 ** 21), -32003, /brackets deep/],
    [frame(1, "eval", { language: "crystal", source: "1 +" }), -32001, /unexpected token/],
    [frame(1, "load", { path: "no such.cr" }), -32001, /no such\.cr/],
    [frame(1, "constant", { name: "Nowhere" }), -32000, /Nowhere/],
    [frame(1, "call", { receiver: counter, method: "fly" }), -32000, /fly/],
  ];
  for (const [line, code, message] of faults) t.match((await rpc.exchange(line)).error, { code, message }, String(line).slice(0, 90));
  t.equal(await rpc.call(counter, "count"), 42);
  t.equal((await rpc.result("stats")).handles, handles);
});

t.test("a value may be 1,000 levels deep", async (t) => {
  const hashes = `${'{"$hash":[[1,'.repeat(1000)}0${"]]}".repeat(1000)}`;
  for (const json of [nested(1000), hashes]) t.ok(JSON.stringify((await rpc.exchange(echo(json))).result) === json);
});

t.test("an endless line is refused at the limit, and not kept", async (t) => {
  const piece = Buffer.alloc(2 ** 24, "x");
  for (let count = 0; count < 9; count++) await rpc.write(piece);
  t.match((await rpc.next()).error, { code: -32003, message: /longer than 134217728 bytes/ });
  await rpc.write(piece);
  t.equal((await rpc.exchange(`\n${echo("1")}`)).result, 1);
});

t.test("lines mean the same however they are saved and cut", async (t) => {
  const lines = ['{"a":"é😀\uFFFD"}', "[1]"];
  const marked = `\uFEFF${lines.join("\r\n")}`;
  const saved = fc.constantFrom(
    Buffer.from(`${lines.join("\n\n \n")}\n`),
    Buffer.from(`#!/usr/bin/env zoisite serve\n${lines.join("\n")}`),
    Buffer.from(marked),
    Buffer.from(marked, "utf16le"),
    Buffer.from(marked, "utf16le").swap16(),
  );
  const readsBack = (bytes, sizes) => {
    let [at, reads] = [0, 0];
    const reader = new LineReader((into) => {
      const count = bytes.copy(into, 0, at, at + sizes[reads++ % sizes.length]);
      at += count;
      return count;
    });
    return lines.every((line) => reader.next().trimEnd() === line) && reader.next() === undefined;
  };
  t.doesNotThrow(() => fc.assert(fc.property(saved, fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1 }), readsBack), { seed: 6 }));
});

t.test("mutated lines, cut at random bytes, get orderly answers and harm no handle", async (t) => {
  const original = fc.constantFrom(
    frame(1, "call", { receiver: kit, method: "add", args: [1], kwargs: { b: 2 } }),
    echo('[{"$hash":[[{"$sym":"é"},{"$float":"2.0"}]]},{"$bytes":"AP8="},{"$int":"1"},{"$range":[1,2]}]'),
    `[${frame("a", "hello", {})},${frame(null, "describe", { receiver: counter })}]`,
  );
  const edit = fc.tuple(fc.nat(), fc.nat(3), fc.oneof(fc.uint8Array({ maxLength: 2 }), fc.constantFrom(...'"{}[],:\\\n0', "null", "")));
  const codes = new Set();
  const survives = async (line, edits, cuts) => {
    let bytes = Buffer.from(line);
    for (const [where, removed, inserted] of edits) {
      const at = where % bytes.length;
      bytes = Buffer.concat([bytes.subarray(0, at), Buffer.from(inserted), bytes.subarray(at + removed)]);
    }
    bytes = Buffer.concat([bytes, Buffer.from(`\n${frame("probe", "call", { receiver: counter, method: "count" })}\n`)]);
    const ends = [0, ...cuts.map((cut) => cut % bytes.length).sort((a, b) => a - b), bytes.length];
    for (let piece = 1; piece < ends.length; piece++) await rpc.write(bytes.subarray(ends[piece - 1], ends[piece]));
    let message;
    while ((message = await rpc.next()).id !== "probe") for (const { error } of [message].flat()) codes.add(error?.code);
    return message.result === 42 && !codes.has(-32603);
  };
  const property = fc.asyncProperty(
    original,
    fc.array(edit, { minLength: 1, maxLength: 3 }),
    fc.array(fc.nat(), { maxLength: 4 }),
    survives,
  );
  await fc.assert(property, { seed: 6, numRuns: 1000 });
  for (const code of [-32700, -32600, -32601, -32602]) t.ok(codes.has(code), `the mutations reached ${code}`);
});
