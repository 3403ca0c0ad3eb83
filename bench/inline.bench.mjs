// A crystallized prime count: how long after an edit its first result comes, and how fast it works beside Ruby.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

const GEM = fileURLToPath(new URL("../ruby/lib", import.meta.url));
const [LIMIT, PRIMES] = [1_000_000, 78_498];

/** Prints the count and the milliseconds of each of `calls` calls. `edit` makes a body that no cache has seen. */
const script = (word, edit, calls) => `${word && 'require "zoisite/crystalruby"'}
${word}
def primes(limit)
  found = ${edit} - ${edit}
  2.upto(limit) do |candidate|
    divisor = 2
    while divisor * divisor <= candidate && candidate % divisor != 0
      divisor += 1
    end
    found += 1 if divisor * divisor > candidate
  end
  found
end
${calls}.times do
  start = Process.clock_gettime(Process::CLOCK_MONOTONIC, :float_millisecond)
  abort "wrong count" unless primes(${LIMIT}) == ${PRIMES}
  puts Process.clock_gettime(Process::CLOCK_MONOTONIC, :float_millisecond) - start
end
`;

export default async function (bench) {
  if (!bench.has("ruby")) return;
  const file = path.join(bench.folder, "primes.rb");
  let edits = Date.now() % 1e9;
  const run = (word, calls, flags = []) => {
    fs.writeFileSync(file, script(word, edits++, calls));
    const { stdout, ms } = bench.run(["ruby", ...flags, "-I", GEM, file]);
    return { total: ms, work: Number(stdout.trim().split("\n").at(-1)) };
  };
  const work = () => run("crystallize", 2).work;
  await bench.compare("edit to result", {
    zoisite: () => run("crystallize", 1).total,
    "10 x ruby -e 0 + work": () => 10 * bench.run(["ruby", "-e", "0"]).ms + work(),
  });
  const hasYjit = spawnSync("ruby", ["--yjit", "-e", "exit RubyVM::YJIT.enabled?"]).status === 0;
  const plain = () => run("", 2, hasYjit ? ["--yjit"] : []).work;
  await bench.compare("the work", { zoisite: work, [hasYjit ? "Ruby with YJIT" : "Ruby, which has no YJIT"]: plain }, { rounds: 3 });
}
