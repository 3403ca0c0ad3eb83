// Resident memory on both sides over a thousand loads of one file, as a development server makes them.
import { showMemory, withGem } from "./gem/driver.mjs";

export default async function (bench) {
  if (bench.has("ruby")) await withGem((measure) => showMemory(measure, "reload", 1000));
}
