// How soon a program starts once it has been compiled: from the cache, through the gem, and built.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { SHAPES } from "./growth/shapes.mjs";

const GEM = fileURLToPath(new URL("../ruby/lib", import.meta.url));
const ROUNDS = { rounds: 15 };

export default async function (bench) {
  const inFolder = (name) => path.join(bench.folder, name);
  const env = { ...process.env, ZOISITE_CACHE_DIR: inFolder("cache") };
  const timed = (command, expect) => () => bench.run(command, { expect, env, cwd: bench.folder }).ms;
  const node = timed([process.execPath, "-e", "0"], "");
  /** The first run compiles, and the second saves V8's code. */
  const warmed = (start) => (start(), start(), start);

  const { source, printed } = SHAPES.classes(1000);
  fs.writeFileSync(inFolder("classes.cr"), source);
  await bench.compare(
    "1,000 classes, cached",
    { zoisite: warmed(timed([...bench.zoisite, "run", "classes.cr"], `${printed}\n`)), "node -e 0": node },
    ROUNDS,
  );

  if (bench.has("ruby")) {
    const script = 'Zoisite.load("classes.cr"); puts Stock7.new.add("a").total';
    const gem = warmed(timed(["ruby", "-I", GEM, "-rzoisite", "-e", script], `${printed}\n2\n`));
    await bench.compare("the gem calls them", { zoisite: gem, "node -e 0": node, "ruby -e 0": timed(["ruby", "-e", "0"], "") }, ROUNDS);
  }

  fs.writeFileSync(inFolder("line.cr"), "puts (1..4).sum");
  timed([...bench.zoisite, "build", "line.cr"], "")();
  await bench.compare("one line, built", { zoisite: timed([process.execPath, "line.mjs"], "10\n"), "node -e 0": node }, ROUNDS);
  console.log(`  its module has ${fs.statSync(inFolder("line.mjs")).size} bytes`);
}
