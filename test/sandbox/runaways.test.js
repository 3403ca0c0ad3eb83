// A call that runs out of time, beside others in the same sandbox.
import t from "tap";
import { BridgeClosedError, Sandbox, TimeLimitError } from "../../dist/src/index.js";

const RULES = `
def spin = loop {}
def careful = loop { begin; loop {}; rescue StandardError; end }
def stubborn = loop { begin; loop {}; rescue Exception; end }
def backtrack = ("a" * 60 + "!").match?(/^(a+)+\\1$/)
def doze = sleep(1000)
def fidget = loop { sleep 0.001 }
def chatter = loop { Host.echo(1) }
def hang = Host.never
def in_thread = Thread.new { loop {} }.join
def locked = LOCK.synchronize { loop {} }
def cling = begin; loop {}; ensure; loop {}; end
def quick = 42
def patient = Host.released + LOCK.synchronize { Host.echo(1) }
LOCK = Mutex.new`;

const NATIVE = `
def crystal_spin; while true; end; end
def crystal_doze; sleep 1000.seconds; end
def crystal_fidget; loop { Fiber.yield }; end`;

const outcomeOf = (call) => call.catch((error) => error);

/** `patient` gives 42, and cannot end before `release` is called. */
async function openSandbox(t) {
  const sandbox = await Sandbox.open({ limits: { timeMs: 2000 } });
  t.teardown(() => sandbox.close());
  let release;
  const released = new Promise((resolve) => (release = () => resolve(41)));
  await sandbox.define("released", () => released);
  await sandbox.define("never", () => new Promise(() => {}));
  await sandbox.define("echo", (value) => value);
  await sandbox.load({ language: "crystal", source: NATIVE });
  await sandbox.evalRuby(RULES, { file: "rules.rb" });
  return { sandbox, release };
}

/** The neighbour is made a second later, so that it has time left when a runaway that only waits has none. */
async function runAway(sandbox, method, release) {
  const runaway = outcomeOf(sandbox.call(method));
  await new Promise((resolve) => setTimeout(resolve, 1000));
  const neighbour = outcomeOf(sandbox.call("patient"));
  const error = await runaway;
  const wasClosed = sandbox.closed;
  const later = await outcomeOf(sandbox.call("quick"));
  release();
  return { error, wasClosed, later, neighbour: await neighbour };
}

for (const method of "spin careful backtrack doze fidget chatter hang in_thread locked crystal_doze crystal_fidget".split(" ")) {
  t.test(`${method} is stopped alone`, async (t) => {
    const { sandbox, release } = await openSandbox(t);
    const { error, wasClosed, later, neighbour } = await runAway(sandbox, method, release);
    t.type(error, TimeLimitError);
    t.equal(neighbour, 42);
    t.ok(wasClosed, "the sandbox is closed from the limit on");
    t.type(later, BridgeClosedError);
    t.equal(later.cause, error);
  });
}

t.test("a call that was under way before the runaway began is not charged for it, and the error names the line", async (t) => {
  const { sandbox, release } = await openSandbox(t);
  const neighbour = sandbox.call("patient");
  const error = await outcomeOf(sandbox.call("spin"));
  release();
  t.match(error.message, / at rules\.rb:2$/);
  t.equal(await neighbour, 42);
});

t.test("each of two runaways gets its own error", async (t) => {
  const { sandbox } = await openSandbox(t);
  const [first, second, third] = await Promise.all(["spin", "careful", "quick"].map((method) => outcomeOf(sandbox.call(method))));
  t.match([first.message, second.message], [/ at rules\.rb:2$/, / at rules\.rb:3$/]);
  t.equal(third, 42);
});

for (const method of ["crystal_spin", "cling", "stubborn"]) {
  t.test(`${method} cannot be left, and ends the process`, async (t) => {
    const { sandbox } = await openSandbox(t);
    const neighbour = outcomeOf(sandbox.call("patient"));
    const error = await outcomeOf(sandbox.call(method));
    t.type(error, TimeLimitError);
    t.type(await neighbour, BridgeClosedError);
    t.equal((await neighbour).cause, error);
  });
}
