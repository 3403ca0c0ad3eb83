// The examples of the gem, the protocol and the Node API.
import fs from "node:fs";
import path from "node:path";
import t from "tap";
import { ROOT, execute, scratchFolder, zoisite } from "../support.js";

const examples = [
  [
    ["ruby", "-I", "ruby/lib", "examples/ruby-gem/app.rb"],
    ["[2, 3, 5, 7, 11]", "true", "no primes between 370261 and 370373", "the limit must be at least 2"],
  ],
  [
    ["ruby", "examples/raw-protocol/client.rb"],
    ["Primes::Sieve", "gap from 89 to 97", "printed by Crystal"],
  ],
];

for (const [[program, ...args], lines] of examples) {
  const { status, stdout, stderr } = execute(program, args, { cwd: ROOT });
  t.strictSame([status, stdout, stderr], [0, `${lines.join("\n")}\n`, ""], args.at(-1));
}

t.test("the Node example passes tsc --strict, and runs", async (t) => {
  const cwd = scratchFolder(t, { "package.json": '{ "type": "module" }' });
  for (const name of ["node-program", "ruby-gem"]) fs.cpSync(path.join(ROOT, "examples", name), path.join(cwd, name), { recursive: true });
  fs.mkdirSync(path.join(cwd, "node_modules"));
  fs.symlinkSync(ROOT, path.join(cwd, "node_modules/zoisite"));
  fs.writeFileSync(
    path.join(cwd, "ruby-gem/primes.d.cr.ts"),
    zoisite(["stubs", "ruby-gem/primes.cr", "--dts", "--module"], { cwd }).stdout,
  );
  const node = (...args) => execute(process.execPath, args, { cwd });
  t.strictSame(node(path.join(ROOT, "node_modules/typescript/bin/tsc"), "-p", "node-program"), { status: 0, stdout: "", stderr: "" });
  const lines = [
    "2 3 5 7 11 13 17 19 23 29",
    "25 primes up to 100, and 91 is none",
    "gap from 89 to 97",
    "5 13 17 29",
    "the rule was stopped",
  ];
  t.strictSame(node("--import", "zoisite/register", "node-program/app.mjs"), { status: 0, stdout: `${lines.join("\n")}\n`, stderr: "" });
});
