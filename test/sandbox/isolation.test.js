import { AsyncLocalStorage } from "node:async_hooks";
import fs from "node:fs";
import { setTimeout as delay } from "node:timers/promises";
import t from "tap";
import { Sandbox } from "../../dist/src/index.js";
import { scratchFolder } from "../support.js";

t.test("overlapping calls are threads, with their own locals", async (t) => {
  const sandbox = await Sandbox.open({ limits: { timeMs: 20_000 } });
  t.teardown(() => sandbox.close());
  await sandbox.define("save", () => delay(5));
  await sandbox.evalRuby(`LOCK = Mutex.new
    def bump(name) = (Thread.current[:name] = name) && LOCK.synchronize { [$count = $count.to_i.tap { Host.save } + 1, Thread.current[:name]].join }`);
  t.strictSame(await Promise.all(["a", "b", "c"].map((name) => sandbox.call("bump", [name]))), ["1a", "2b", "3c"]);
});

t.test("output is given in the context of the call that printed it", async (t) => {
  const tenant = new AsyncLocalStorage();
  const seen = [];
  const sandbox = await tenant.run("opener", () => Sandbox.open({ stdout: (text) => seen.push(`${tenant.getStore()}:${text}`) }));
  t.teardown(() => sandbox.close());
  await Promise.all(["a", "b"].map((name) => tenant.run(name, () => sandbox.evalCrystal(`print "${name}"`))));
  t.strictSame(seen, ["a:a", "b:b"]);
});

t.test("a thrown error shows its plain values, and leads nowhere", async (t) => {
  const source = `require "anyolite"
    def ask(callback : Anyolite::RbRef, name : String)
      Anyolite.call_rb_block(callback)
      ""
    rescue error : Anyolite::RbError
      Anyolite.call_rb_method_of_object(error.ref, name).to_s
    end`;
  const sandbox = await Sandbox.open();
  await sandbox.load({ language: "crystal", source });
  t.teardown(() => sandbox.close());
  const fail = () => {
    throw Object.assign(new Error("refused"), { code: "E_BUSY", config: { token: "secret" } });
  };
  t.equal(await sandbox.call("ask", [fail, "code"]), "E_BUSY");
  await t.rejects(sandbox.call("ask", [fail, "config"]), /not offered/);
});

t.test("a guest's variables do not steer what the host loads next", async (t) => {
  const sandbox = await Sandbox.open({ allow: { env: { MODE: "strict" } } });
  t.teardown(() => sandbox.close());
  await sandbox.evalCrystal('ENV["MODE"] = "lax"');
  await sandbox.load({ language: "crystal", source: 'def mode\n{{ env("MODE") }}\nend' });
  t.equal(await sandbox.call("mode"), "strict");
});

t.test("no grant covers the cache", async (t) => {
  const root = scratchFolder(t, { "home/cache/entry": "kept", "other/entry": "" });
  t.intercept(process, "env", { value: { ...process.env, ZOISITE_CACHE_DIR: `${root}/home/cache` } });
  const sandbox = await Sandbox.open({ allow: { write: [root] } });
  t.teardown(() => sandbox.close());
  const at = (file) => JSON.stringify(`${root}/${file}`);
  await sandbox.evalCrystal(`File.write(${at("home/note")}, "")`);
  for (const attempt of [
    `File.write(${at("home/cache/entry")}, "")`,
    `File.read(${at("home/cache/entry")})`,
    `File.rename(${at("home")}, ${at("old")})`,
  ]) {
    await t.rejects(sandbox.evalCrystal(attempt), { className: /^File::/ }, attempt);
  }
  t.equal(fs.readFileSync(`${root}/home/cache/entry`, "utf8"), "kept");
});
