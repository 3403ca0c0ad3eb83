// Uses Crystal and Ruby from Node, then runs an untrusted rule in a sandbox. From the project's root: node examples/node-program/app.mjs
import { Bridge, Sandbox, TimeLimitError } from "zoisite";

const bridge = await Bridge.open({ load: [new URL("../ruby-gem/primes.cr", import.meta.url)] });
const primes = [...bridge.constant("Primes::Sieve").call("new", [30])];
console.log(primes.join(" "));

bridge.define("shout", (text) => text.toUpperCase());
console.log(bridge.evalRuby('Host.shout("#{Primes::Sieve.new(100).count} primes below 100")'));
bridge.close();

for (const rule of ["numbers.select { |n| n % 4 == 1 }", "loop {}"]) {
  const sandbox = await Sandbox.open({ limits: { timeMs: 1000, memoryMb: 64 } });
  try {
    await sandbox.load({ source: `def pick(numbers) = ${rule}`, language: "ruby" });
    console.log((await sandbox.call("pick", [primes])).join(" "));
  } catch (error) {
    if (!(error instanceof TimeLimitError)) throw error;
    console.log(error.message);
  } finally {
    await sandbox.close();
  }
}
