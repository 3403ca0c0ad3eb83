import t from "tap";
import { Bridge, Sandbox } from "../../dist/src/index.js";
import { execute, scratchFolder } from "../support.js";

const INDEX = JSON.stringify(new URL("../../dist/src/index.js", import.meta.url));
const failure = (promise) => promise.catch((error) => error);
const chainOf = (error) => (error ? [`${error.className ?? error.name}: ${error.message}`, ...chainOf(error.cause)] : []);

function runProgram(t, body, prefix = "", flags = "") {
  const cwd = scratchFolder(t, { "app.mjs": `import { Bridge, Sandbox } from ${INDEX};\n${body}` });
  return execute("sh", ["-c", `${prefix} exec "$0" ${flags} app.mjs`, process.execPath], { cwd });
}

for (const Kind of [Bridge, Sandbox]) {
  t.test(`${Kind.name}: errors keep their cause and Ruby's hint`, async (t) => {
    const guest = await Kind.open();
    t.teardown(() => guest.close());
    const wrapped = await failure(
      guest.evalRubyAsync("(({ price: 1 }.fetch(:prize) rescue raise IOError, 'no read') rescue raise 'no import')"),
    );
    t.strictSame(chainOf(wrapped), ["RuntimeError: no import", "IOError: no read", "KeyError: key not found: :prize"]);
    t.strictSame([wrapped.hint, wrapped.cause.cause.hint], [undefined, "Did you mean?  :price"]);
    t.match((await failure(guest.evalRubyAsync("'a'.upcsae"))).stack, /\nDid you mean\? {2}upcase\n/);
    const mine = new RangeError("mine");
    await guest.define("fail", () => Promise.reject(mine));
    t.equal((await failure(guest.evalRubyAsync("Host.fail rescue raise 'wrapped'"))).cause, mine, "a host's own error is itself again");
    await guest.define("deep", () => Promise.reject(new Error("outer", { cause: mine })));
    t.equal(await guest.evalRubyAsync("Host.deep rescue $!.cause&.message"), Kind === Bridge ? "mine" : null, "a sandbox is not shown it");
  });
}

t.test("deep recursion in a sandbox is an error under a small stack", async (t) => {
  const body = `const sandbox = await Sandbox.open({ allow: { env: process.env } });
    console.log(await sandbox.evalCrystal("def down(n : Int32) : Int32; down(n &+ 1) &+ 1; end; down(0)").catch((error) => error.className));
    console.log(await sandbox.evalCrystal('ENV["PATH"]') === process.env.PATH);`;
  t.strictSame(runProgram(t, body, "ulimit -s 4096;"), { status: 0, stdout: "SystemStackError\ntrue\n", stderr: "" });
});

t.test("--frozen-intrinsics", async (t) => {
  const body = `const bridge = await Bridge.open();
    const { fail } = await bridge.import({ language: "crystal", source: "def fail(at : Int32)\\n  [1][at] == 1 && raise %(no)\\nend" });
    for (const at of [0, 1]) await fail.$async()(at).catch((error) => console.log(error.className, error.backtrace[0]));
    console.log(await bridge.evalRubyAsync("fail_not").catch((error) => error.className));`;
  const stdout = "Exception (source):2:in `fail'\nIndexError (source):2:in `fail'\nNameError\n";
  t.strictSame(runProgram(t, body, "", "--frozen-intrinsics --no-warnings"), { status: 0, stdout, stderr: "" });
});

t.test("callbacks that end after their sandbox has print nothing", async (t) => {
  const body = `const sandbox = await Sandbox.open();
    await sandbox.load({ language: "crystal", source: "def job(& : -> Int32) : Int32\\n  yield\\nend" });
    const [answers, calls] = [[], []];
    for (let count = 0; count < 30; count++)
      await new Promise((asked) => calls.push(sandbox.call("job", [], { block: () => new Promise((answer) => asked(answers.push(answer))) }).catch(() => {})));
    await sandbox.close();
    for (const answer of answers) answer(1);
    await new Promise(setImmediate);
    console.log((await Promise.all(calls)).length);`;
  t.strictSame(runProgram(t, body), { status: 0, stdout: "30\n", stderr: "" });
});

t.test("a call past the limit of waiting Ruby calls is refused, and the others finish", async (t) => {
  const bridge = await Bridge.open();
  t.teardown(() => bridge.close());
  let open;
  const gate = new Promise((resolve) => (open = resolve));
  bridge.define("gate", () => gate);
  const wait = bridge.evalRuby("-> { Host.gate }");
  const calls = Array.from({ length: 3000 }, () => wait.callAsync("call"));
  await t.rejects(wait.callAsync("call"), { className: "FiberError", message: /3000 calls into Ruby are waiting/ });
  open(1);
  t.strictSame([new Set(await Promise.all(calls)), bridge.evalRuby("2")], [new Set([1]), 2]);
});
