// The time to compile and run a program of ten times the size, against that of the base size. In step would be 10x or less.
import fs from "node:fs";
import path from "node:path";
import { Bridge } from "../dist/src/index.js";
import { RULES, SHAPES, lateRule } from "./growth/shapes.mjs";

const BASE_SIZES = { ring: 30, subclasses: 100, classes: 100, variables: 1000 };
const BATCH = 100;

export default async function compileGrowth(bench) {
  let runs = 0;
  for (const [shape, base] of Object.entries(BASE_SIZES)) {
    const at = (size) => () => {
      const { source, printed } = SHAPES[shape](size);
      const file = path.join(bench.folder, `${shape}.cr`);
      // No two runs have the same text, so none comes from the cache.
      fs.writeFileSync(file, `${source}\n# ${path.basename(bench.folder)} ${runs++}\n`);
      return bench.run([...bench.zoisite, "run", file], { expect: `${printed}\n` }).ms;
    };
    await bench.compare(shape, { "ten times": at(base * 10), [`size ${base}`]: at(base) }, { rounds: 3 });
  }

  // The cost of one more subclass on a live bridge. Steady would be 1x.
  const after = (count) => async () => {
    const bridge = await Bridge.open({});
    bridge.load({ language: "crystal", source: `${RULES}\n# ${path.basename(bench.folder)} ${runs++}` });
    let start;
    for (let number = 0; number < count + BATCH; number++) {
      if (number === count) start = performance.now();
      if (bridge.evalCrystal(lateRule(number)) !== number) throw new Error(`Rule${number} was not called`);
    }
    const ms = (performance.now() - start) / BATCH;
    bridge.close();
    return ms;
  };
  await bench.compare("a late subclass", { "after 1000": after(1000), "after 100": after(100) }, { rounds: 3 });
}
