// Resident memory on both sides over a million calls through the gem, with strings, blocks and dropped objects.
import { withGem } from "./gem/driver.mjs";

const STEPS = 5;

export default async function (bench) {
  if (!bench.has("ruby")) return;
  await withGem(async (measure) => {
    const samples = [];
    for (let step = 0; step < STEPS; step++) samples.push(await measure("churn", 1_000_000 / STEPS));
    for (const [column, side] of ["Ruby", "bridge"].entries()) {
      const sizes = samples.map((sample) => sample[column]);
      console.log(`  ${side.padEnd(8)} ${sizes.join(", ")} MB after each fifth: ${(sizes.at(-1) / sizes[0]).toFixed(2)}x`);
    }
  });
}
