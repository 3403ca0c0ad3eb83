import t from "tap";
import { Bridge } from "../../dist/src/index.js";
import { execute, scratchFolder } from "../support.js";

const INDEX = JSON.stringify(new URL("../../dist/src/index.js", import.meta.url));
const failure = (promise) => promise.catch((error) => error);
const chainOf = (error) => (error ? [`${error.className ?? error.name}: ${error.message}`, ...chainOf(error.cause)] : []);

function runProgram(t, body, prefix = "", flags = "") {
  const cwd = scratchFolder(t, { "app.mjs": `import { Bridge, Sandbox } from ${INDEX};\n${body}` });
  return execute("sh", ["-c", `${prefix} exec "$0" ${flags} app.mjs`, process.execPath], { cwd });
}

for (const Kind of [Bridge]) {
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
