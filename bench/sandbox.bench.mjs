// How long after its deadline each kind of runaway is reported to the host.
import { Sandbox, TimeLimitError } from "../dist/src/index.js";

const ROUNDS = 2;
const TIME_MS = 1000;

const RUNAWAYS = [
  ["Ruby loop", "evalRuby", "loop {}"],
  ["rescue Exception", "evalRuby", "loop { begin; loop {}; rescue Exception; end }"],
  ["Ruby regex", "evalRuby", '("a" * 60 + "!").match?(/^(a+)+\\1$/)'],
  ["String#*", "evalRuby", 'loop { "ab" * 400_000_000 }'],
  ["endless inspect", "evalRuby", "p Class.new { def inspect = loop {} }.new"],
  ["stalled callback", "evalRuby", "Host.stall"],
  ["Crystal loop", "evalCrystal", "loop { }"],
  ["Crystal regex", "evalCrystal", '("a" * 60 + "!").matches?(/^(a+)+\\1$/)'],
  ["endless macro", "evalCrystal", "{% for x in (1..100_000) %}{% for y in (1..100_000) %}{% z = y %}{% end %}{% end %}"],
];

async function lateness(run, source) {
  const sandbox = await Sandbox.open({ limits: { timeMs: TIME_MS } });
  await sandbox.define("stall", () => new Promise(() => {}));
  await sandbox[run]("1");
  const start = performance.now();
  const outcome = await sandbox[run](source).catch((error) => error);
  const late = performance.now() - start - TIME_MS;
  await sandbox.close();
  if (!(outcome instanceof TimeLimitError)) throw new Error(`${source} ended with ${outcome}`);
  return late;
}

export default async function (bench) {
  for (const [label, run, source] of RUNAWAYS.filter(([name]) => bench.wants(name))) {
    const samples = [];
    for (let round = 0; round < ROUNDS; round++) samples.push(await lateness(run, source));
    console.log(`  ${label.padEnd(22)} stopped ${Math.round(Math.min(...samples))} to ${Math.round(Math.max(...samples))} ms late`);
  }
}
