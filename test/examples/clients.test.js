// The examples of the gem, the protocol and the Node API.
import t from "tap";
import { ROOT, execute } from "../support.js";

const examples = [
  [
    ["ruby", "-I", "ruby/lib", "examples/ruby-gem/app.rb"],
    ["[2, 3, 5, 7, 11]", "true", "no primes between 370261 and 370373", "the limit must be at least 2"],
  ],
  [
    ["ruby", "examples/raw-protocol/client.rb"],
    ["Primes::Sieve", "gap from 89 to 97", "printed by Crystal"],
  ],
  [
    [process.execPath, "examples/node-program/app.mjs"],
    ["2 3 5 7 11 13 17 19 23 29", "25 PRIMES BELOW 100", "5 13 17 29", "the guest ran past its time limit of 1000 ms"],
  ],
];

for (const [[program, ...args], lines] of examples) {
  const { status, stdout, stderr } = execute(program, args, { cwd: ROOT });
  t.strictSame([status, stdout, stderr], [0, `${lines.join("\n")}\n`, ""], args.at(-1));
}
