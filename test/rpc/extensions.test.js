// What a client can ask for in `hello`, and that one which does not ask sees none of it.
import t from "tap";
import "../support.js";
import { Client, KIT, frame } from "./support.js";

const base64 = (numbers) => Buffer.from(numbers.buffer).toString("base64");
const kit = { $type: "Kit@1" };
const LISTS = `module Lists
  def self.halves(count : Int32) : Array(Float64)
    Array.new(count) { |index| index / 2 }
  end

  def self.count(count : Int32, & : Int32 ->) : Nil
    count.times { |index| yield index }
  end
end`;

t.test("a client that does not ask", async (t) => {
  const rpc = new Client(KIT);
  t.teardown(() => rpc.end());
  const evaluate = (source) => rpc.result("eval", { language: "crystal", source });
  t.strictSame(await evaluate("Array.new(100, 7)"), Array(100).fill(7), "gets plain arrays");
  t.match(await evaluate("Kit::Point.new(1, 2)"), { $ref: Number }, "handles to records");
  t.type((await evaluate("Bytes.new(100_000)")).$bytes, "string", "and base64 in place");
  const refused = await rpc.send("call", { receiver: await evaluate("Kit"), method: "echo", args: [{ $packed: "", type: "i32" }] });
  t.match(refused.error, { code: -32602, message: /unknown tag "\$packed"/ });
});

t.test("a client that asks", async (t) => {
  const rpc = new Client();
  t.teardown(() => rpc.end());
  await rpc.result("hello", { programs: true, packed: true, records: true, overlap: true });
  const { names, inputs } = await rpc.result("loadProgram", { program: 1, load: { path: KIT } });
  t.ok(names.includes("Kit") && JSON.stringify(inputs).includes("module Kit"), "is told what a program read");
  await rpc.result("loadProgram", { program: 2, load: { language: "crystal", source: LISTS } });
  const lists = { $type: "Lists@2" };
  const halves = Float64Array.from({ length: 20 }, (_, index) => index / 2);
  t.strictSame(await rpc.call(lists, "halves", 20), { $packed: base64(halves), type: "f64" });
  t.strictSame(await rpc.call(kit, "echo", { $packed: base64(Int16Array.of(-1, 300)), type: "i16" }), { $packed: "//8sAQ==", type: "i16" });
  const point = (fields) => ({ $record: "Kit::Point@1", fields });
  t.strictSame(await rpc.call(point({ x: 1, y: 2 }), "+", point({ y: 4, x: 3 })), point({ x: 4, y: 6 }));
  const attach = (id, data) => rpc.write(`${frame(undefined, "attach", { id, data })}\n`);
  await attach(1, "AQID");
  await attach(1, "BA==");
  t.strictSame(await rpc.call(kit, "reverse", { $bytes: 1 }), { $bytes: "BAMCAQ==" });

  await attach(2, "not base64!");
  t.match(await rpc.result("hello", { spool: { input: 4, output: 5, token: "not in any file" } }), { spool: false });
  await rpc.write(`${frame(undefined, "attach", { id: 3, spooled: [4096, 10] })}\n`);
  const bad = [
    [{ $packed: "AQID", type: "f64" }, /\$packed: 3 bytes are not a whole number of f64/],
    [{ $packed: "AQID", type: "f16" }, /\$packed: type/],
    [{ $packed: "!!!!", type: "u8" }, /\$packed: expected base64/],
    [{ $packed: base64(BigInt64Array.of(0n, 2n ** 60n)), type: "i64" }, /element 1 is past 53 bits/],
    [{ $bytes: 1 }, /attachment 1 was never sent, or has been used/],
    [{ $bytes: 2 }, /attachment 2: expected base64/],
    [{ $bytes: 3 }, /attachment 3: expected data, since there is no spool/],
    [{ $rows: ["a", "b"], columns: [[1]] }, /2 keys, but 1 columns/],
    [{ $rows: ["a", "b"], columns: [[1], [1, 2]] }, /column 1 has 2 values/],
    [point({ x: 1 }), /the field y of Kit::Point is missing/],
    [point({ x: 1, y: 2, z: 3 }), /Kit::Point has no field "z"/],
    [point({ x: 1, y: "two" }), /Kit::Point: field y.*Int32/],
    [{ $records: "Kit::Point@1", fields: { x: [1, 2], y: [1] } }, /y has 1 values, but x has 2/],
    [{ $records: "Kit::Point@1", fields: { x: [1], y: 5 } }, /y is not an array/],
    [{ $record: "Kit::Counter@1", fields: { count: 1 } }, /Kit::Counter does not cross by value/],
    [{ $record: "Kit::Nothing@1", fields: {} }, /no type named Kit::Nothing@1/],
  ];
  for (const [value, message] of bad) {
    t.match((await rpc.send("call", { receiver: kit, method: "echo", args: [value] })).error, { message }, JSON.stringify(value));
  }
  t.match((await rpc.send("restore", { state: "{}" })).error, { code: -32602, message: /state/ });
  t.equal(await rpc.call(kit, "add", 1, 2), 3, "the connection goes on");

  const batch = await rpc.send("call", { receiver: lists, method: "count", args: [5], block: { $peer: 1 }, batch: true });
  t.strictSame(batch.params.yields, [0, 1, 2, 3, 4], "yields come in a batch");
  await rpc.write(`${frame(undefined, "rewind", { request: batch.params.during, taken: 4 })}\n`);
  const rest = await rpc.answer(batch, { result: null });
  t.strictSame(rest.params.args, [4], "and after a rewind, from where the block stopped");
  t.match(await rpc.answer(rest, { result: null }), { id: batch.params.during, result: null });
});
