// What clients in other languages write: whole floats, long integers, and null for what they leave out.
import t from "tap";
import { Client, KIT } from "./support.js";

const rpc = new Client(KIT);
t.teardown(() => rpc.end());
const SOURCE = `def kind(value) : String\n  value.class.name\nend
  def pick(value : Int32) : String\n  "integer"\nend
  def pick(value : Float64) : String\n  "float"\nend
  def either(value : Int32 | Float64) : String\n  value.class.name\nend
  def sum(values : Array(Int64)) : Int64\n  values.sum\nend
  def same(value : Int128) : Int128\n  value\nend
  def count(values : Array(Hash(String, Int32))) : Int32\n  values.size\nend
  def nap : Nil\n  sleep 600.seconds\nensure\n  print "woke"\nend`;
await rpc.result("load", { language: "crystal", source: SOURCE });

const request = (method, params, id = 0) => rpc.exchange(`{"jsonrpc":"2.0","id":${id},"method":"${method}","params":${params}}`);
const call = async (method, args) => {
  const { result, error } = await request("call", `{"method":"${method}","args":[${args}]}`);
  return error?.message ?? result;
};

t.test("numbers keep their kind and their digits", async (t) => {
  for (const [method, args, expected] of [
    ["kind", "2.0", "Float64"],
    ["kind", "2e0", "Float64"],
    ["kind", "1e18", "Float64"],
    ["kind", "2", "Int32"],
    ["kind", '"2.0"', "String"],
    ["pick", "2.0", "float"],
    ["either", "2.00", "Float64"],
    ["sum", "[2.0, -0.0, 3E1, 1]", 33],
    ["same", "-1234567890123456789012345", { $int: "-1234567890123456789012345" }],
    ["same", "9007199254740993", { $int: "9007199254740993" }],
  ])
    t.strictSame(await call(method, args), expected, `${method}(${args})`);
  t.match(await call("same", '{"$float":"2.0"}'), /must be Int128/, "a tagged float is no integer");
  t.match(await call("same", "2.5"), /must be Int128/);
  t.match(await call("same", "02.0"), /not JSON/);
  t.strictSame(await request("stats", "{}", "7.0").then(({ id }) => id), 7);
});

t.test("null is left out, and a key beside a tag is refused", async (t) => {
  t.equal((await request("call", '{"receiver":null,"method":"kind","args":[1],"kwargs":null,"block":null,"result":null}')).result, "Int32");
  t.match((await request("call", '{"method":null}')).error, { code: -32602, message: /method/ });
  const kit = await rpc.result("constant", { name: "Kit" });
  t.equal((await request("call", `{"receiver":{"$ref":${kit.$ref}.0},"method":"add","args":[1.0,2]}`)).result, 3);
  const asked = await rpc.send("call", { receiver: kit, method: "apply", args: [1], block: { $peer: 1 } });
  t.equal((await rpc.answer(asked, { result: 5, error: null })).result, 5);
  for (const value of ['{"$int":"1","unit":"m"}', '{"name":"x","$sym":"a"}', `{"$ref":${kit.$ref},"size":null}`])
    t.match(await call("kind", value), /Unrecognized key/, value);
});

t.test("cancel unwinds a request that waits", async (t) => {
  await rpc.write('{"jsonrpc":"2.0","id":"nap","method":"call","params":{"method":"nap"}}\n');
  t.match(await rpc.exchange('{"jsonrpc":"2.0","method":"cancel","params":{"id":"nap"}}'), { id: "nap", error: { code: -32004 } });
  t.equal(rpc.output.stdout, "woke");
});

t.test("a line of many small objects takes memory in proportion", async (t) => {
  const objects = (count) => `[${"{},".repeat(count - 1)}{}]`;
  t.equal(await call("count", objects(500_000)), 500_000);
  t.match((await rpc.exchange(objects(3_000_000))).error, { code: -32003, message: /a batch may hold/ });
  t.match(await call("count", objects(5_000_001)), /more than 5000000 objects/);
  t.ok((await rpc.result("stats")).memoryBytes < 2 ** 30);
});
