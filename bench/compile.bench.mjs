// How long the compiler takes: on one fresh line, on a long program, and on one ten times as long.
import fs from "node:fs";
import path from "node:path";
import { programOf } from "./compile/program.mjs";

export default async function (bench) {
  const save = (name, text) => {
    fs.writeFileSync(path.join(bench.folder, name), text);
    return path.join(bench.folder, name);
  };

  let edits = 0;
  const freshLine = (line) => () => {
    const file = save("line.cr", `${line(++edits)}\n`);
    return bench.run([...bench.zoisite, "run", file], { expect: `${edits * 10}\n` }).ms;
  };
  const node = () => bench.run([process.execPath, "-e", "0"]).ms;
  const lines = {
    "a fresh line": (n) => `puts (1..4).sum { |n| n * ${n} }`,
    "a line of arithmetic": (n) => `puts ${n} * 4 + ${n} * 6`,
    "a line with a def": (n) => `def f(n); n * 10; end; puts f(${n})`,
  };
  for (const [label, line] of Object.entries(lines)) {
    freshLine(line)();
    await bench.compare(label, { zoisite: freshLine(line), "node -e 0": node }, { rounds: 15 });
  }

  const [long, longer] = [5000, 50_000].map((length) => save(`program${length}.cr`, programOf(length)));
  // No two runs have the same text, so none comes from the cache.
  const edited = (file) => (fs.appendFileSync(file, `\n# ${++edits}\n`), file);
  const check = (file) => () => bench.run([...bench.zoisite, "check", edited(file)], { expect: "" }).ms;
  bench.run([...bench.zoisite, "run", long], { expect: "true\n" });
  check(long)();
  if (bench.has("crystal")) {
    await bench.compare("check 5,000 lines", {
      zoisite: check(long),
      crystal: () => bench.run(["crystal", "build", "--no-codegen", long]).ms,
    });
  }
  await bench.compare("check 50,000 lines", { zoisite: check(longer), "5,000 lines": check(long) }, { rounds: 3 });

  const probe = save("peak.cjs", 'process.on("exit", () => console.error(process.resourceUsage().maxRSS));');
  const peak = (file) => () => Number(bench.run([process.execPath, "-r", probe, bench.zoisite[1], "check", edited(file)]).stderr) / 1024;
  await bench.compare("peak memory of that", { zoisite: peak(longer), "5,000 lines": peak(long) }, { rounds: 1, unit: "MB" });
}
