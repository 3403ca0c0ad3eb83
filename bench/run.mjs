// `npm run bench [NAME [FILTER]]` runs every `bench/NAME.bench.mjs`, or the named one.
// Each exports `async function (bench)` as its default; `harness.mjs` documents `bench`.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { Bench } from "./harness.mjs";

const SUFFIX = ".bench.mjs";
const [wanted, filter] = process.argv.slice(2);
const names = fs
  .readdirSync(new URL(".", import.meta.url))
  .filter((file) => file.endsWith(SUFFIX))
  .map((file) => file.slice(0, -SUFFIX.length));

if (wanted && !names.includes(wanted)) {
  console.error(`There is no benchmark called '${wanted}'. There are: ${names.join(", ")}.`);
  process.exit(2);
}

console.log(`Node ${process.versions.node} on ${os.cpus().length} x ${os.cpus()[0].model}`);
console.log("Each ratio is zoisite's figure over the peer's: the median of alternating rounds, then the lowest and highest.");
for (const name of wanted ? [wanted] : names) {
  console.log(`\n${name}`);
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "zoisite-bench-"));
  try {
    const { default: run } = await import(`./${name}${SUFFIX}`);
    await run(new Bench(folder, filter));
  } catch (error) {
    console.error(`  FAILED: ${error.message}`);
    process.exitCode = 1;
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}
