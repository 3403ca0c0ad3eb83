import fs from "node:fs";
import { setTimeout as delay } from "node:timers/promises";
import t from "tap";
import { Bridge } from "../../dist/src/index.js";
import { execute } from "../support.js";
import { checkRows, checkScriptRows, here, runCrystal } from "./support.js";

t.setTimeout(240_000);

t.test("threads in a script", async (t) => void checkScriptRows(t, "threads.rb", "library.cr"));

t.test("threads under a Crystal host", async (t) => void checkRows(t, "threads.cr"));

t.test("threads behind a Bridge", async (t) => {
  const bridge = await Bridge.open();
  t.teardown(() => bridge.close());
  bridge.define("later", () => delay(5));
  bridge.define("again", (source) => bridge.evalRuby(source));
  bridge.evalRuby("LOCK = Mutex.new; $count = 0");
  const bump = (name) =>
    bridge.evalRubyAsync(`Thread.current[:name] = "${name}"
      LOCK.synchronize { $count = $count.tap { Host.later } + 1 }
      [Thread.current[:name], $count].join`);
  t.strictSame(await Promise.all(["a", "b", "c"].map(bump)), ["a1", "b2", "c3"], "calls that overlap are threads");
  t.equal(bridge.evalRuby("($monitor = Monitor.new).synchronize { Host.again('$monitor.mon_owned?') }"), true, "a callback's call is not");
  await new Promise((resolve) => {
    const keepAlive = setInterval(() => {}, 1000);
    bridge.define("done", () => resolve(clearInterval(keepAlive)));
    bridge.evalRuby("Thread.new { sleep 0.01; Host.done }; nil");
  });
  t.pass("a thread goes on between calls");
});

t.test("the network is refused by name", async (t) => {
  const { stderr } = runCrystal(`require "anyolite"
    Anyolite::RbInterpreter.create(sandbox: true) { Anyolite.eval(%(require "net/http"; Net::HTTP.start("127.0.0.1", 1))) }`);
  t.match(stderr, /TCPSocket.open is not available: the embedded Ruby has no network/);
});

// ruby.wasm 4.0 has no bigdecimal, which they need.
t.test("Debian's gems run from a sandbox's load path as they do on MRI", async (t) => {
  const gems = "/usr/share/rubygems-integration/all/gems";
  const wanted = /^(activesupport|activemodel|i18n|tzinfo|zeitwerk|concurrent-ruby|dry-[a-z]+)-\d/;
  const folders = fs.readdirSync(gems).filter((name) => wanted.test(name));
  const loadPaths = folders.flatMap((name) => [`${gems}/${name}/lib`, `${gems}/${name}/lib/concurrent-ruby`]).filter(fs.existsSync);
  const script = here("programs", "scripts", "known_gems.rb");
  const mri = execute("ruby", [script]);
  t.match(mri, { status: 0, stdout: /octopi.*"role":"guest"/s });
  const { stdout, stderr } = runCrystal(`require "anyolite"
    Anyolite::RbInterpreter.create(ruby: "3.3", allow_read: ["/usr/share/zoneinfo"], load_paths: ${JSON.stringify(loadPaths)}) do |rb|
      rb.load_script_from_file(${JSON.stringify(script)})
    end`);
  t.equal(stdout, mri.stdout, "the output", { stderr });
});
