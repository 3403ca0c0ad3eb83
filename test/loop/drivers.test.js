// Calls that wait, under each kind of driver.
import { setTimeout as delay } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import t from "tap";
import { Bridge } from "../../dist/src/index.js";
import { Client, frame } from "../rpc/support.js";
import { execute } from "../support.js";

const WAITING = fileURLToPath(new URL("waiting.cr", import.meta.url));
const TURNS = ["a in", "a out", "b in", "b out"];

t.test("from Node", async (t) => {
  let printed = "";
  const bridge = await Bridge.open({ load: [WAITING], stdout: (text) => (printed += text) });
  t.teardown(() => bridge.close());
  const waiting = bridge.constant("Waiting");
  const start = (method, ...args) => waiting.callAsync(method, args);

  const taking = start("take");
  await delay(5);
  await start("give", 7);
  t.equal(await taking, 7, "one call waits on a channel for a later one");
  t.same((await Promise.all([start("locked", "a"), start("locked", "b")]))[1], TURNS, "calls take turns at a mutex");

  const spinning = start("spin_until_ticked");
  await delay(5);
  waiting.call("ticks=", [-1]);
  t.equal(await spinning, null, "a call that only yields leaves the event loop free");

  const giving = start("give_late", 8);
  t.equal(waiting.call("take"), 8, "a synchronous call gets what an asynchronous one has yet to send");
  await giving;

  const seen = [];
  const watching = waiting.callAsync("each_taken", [2], { block: async (value) => void seen.push(await start("nap", 0.001, `${value}`)) });
  await Promise.all([start("give", 1), start("give", 2), watching]);
  t.same(seen, ["1", "2"], "a block that awaits another call");

  waiting.call("tick_behind", [3]);
  while (printed === "") await delay(5);
  t.equal(waiting.call("ticks"), 2, "fibers go on between calls");
  t.throws(() => waiting.call("stuck"), /Deadlock/, "a synchronous call that nothing can wake");
});

t.test("a Node program ends although fibers sleep, and hears of a call that nothing can wake", async (t) => {
  const script = `
    import { Bridge } from ${JSON.stringify(new URL("../../dist/src/index.js", import.meta.url))};
    const bridge = await Bridge.open({ load: [${JSON.stringify(WAITING)}] });
    await bridge.constant("Waiting").callAsync("stuck").catch((error) => console.log(error.message));
    console.log(await bridge.constant("Waiting").callAsync("nap", [0.01, "woke"]));
    bridge.constant("Waiting").call("tick_behind", [1e9]);`;
  t.match(await execute(process.execPath, ["--input-type=module", "-e", script]), { status: 0, stdout: /^Deadlock.*\nwoke\n$/ });
});

for (const flags of [[], ["--sandbox"]]) {
  t.test(`over RPC ${flags}`, async (t) => {
    const client = new Client(WAITING, ...flags);
    const receiver = await client.result("constant", { name: "Waiting" });
    const start = (id, method, ...args) => client.write(`${frame(id, "call", { receiver, method, args })}\n`);
    const results = async (count) => {
      const replies = {};
      for (let left = count; left > 0; left--)
        await client.next().then(({ id, result, error }) => (replies[id] = error?.message ?? result));
      return replies;
    };

    await start("take", "take");
    t.equal(await client.call(receiver, "nap", 0.001, "between"), "between", "a later call overtakes one that waits");
    await start("give", "give", 7);
    t.same(await results(2), { take: 7, give: null }, "they share a channel");
    await Promise.all([start("a", "locked", "a"), start("b", "locked", "b")]);
    t.same((await results(2)).b, TURNS, "and a mutex");

    await client.call(receiver, "tick_behind", 3);
    await delay(100);
    if (flags.length > 0) t.equal(await client.call(receiver, "ticks"), 0, "a sandbox runs nothing between calls");
    else t.ok((await client.call(receiver, "ticks")) > 0, "fibers go on between calls");

    await Promise.all([start("stuck", "stuck"), start("nap", "nap", 0.05, "woke")]);
    const ended = client.end();
    t.match(await results(2), { stuck: /Deadlock/, nap: "woke" }, "calls that wait are answered after the input ends");
    t.equal(await ended, 0);
  });
}
