// Imports Crystal as a module, then runs an untrusted Ruby rule in a sandbox. From the project's root:
//   node dist/zoisite.cjs stubs examples/ruby-gem/primes.cr --dts --module > examples/ruby-gem/primes.d.cr.ts
//   npx tsc -p examples/node-program
//   node --import zoisite/register examples/node-program/app.mjs
import { Sandbox, TimeLimitError } from "zoisite";
import { Primes } from "../ruby-gem/primes.cr";

const sieve = new Primes.Sieve(100);
const primes: number[] = [...sieve].filter((prime) => prime < 30);
console.log(primes.join(" "));
console.log(`${sieve.size()} primes up to ${sieve.limit}, and 91 is ${sieve.isPrime(91) ? "one" : "none"}`);
sieve.eachGap({ atLeast: 8 }, (low, high) => console.log(`gap from ${low} to ${high}`));

interface Rule {
  pick(numbers: number[]): Promise<number[]>;
}

for (const body of ["numbers.select { |n| n % 4 == 1 }", "loop {}"]) {
  await using sandbox = await Sandbox.open({ limits: { timeMs: 1000, memoryMb: 64 } });
  const rule = await sandbox.import<Rule>({ source: `def pick(numbers) = ${body}`, language: "ruby" });
  try {
    console.log((await rule.pick(primes)).join(" "));
  } catch (error) {
    if (!(error instanceof TimeLimitError)) throw error;
    console.log("the rule was stopped");
  }
}
