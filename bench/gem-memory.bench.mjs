// Resident memory on both sides over a million calls through the gem, with strings, blocks and dropped objects.
import { showMemory, withGem } from "./gem/driver.mjs";

export default async function (bench) {
  if (bench.has("ruby")) await withGem((measure) => showMemory(measure, "churn", 1_000_000));
}
