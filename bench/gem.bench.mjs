// What a call through the gem costs, against a bare JSON-line echo between Ruby and Node, and whether size costs linear time.
import { withGem } from "./gem/driver.mjs";

export default async function (bench) {
  if (!bench.has("ruby")) return;
  await withGem(async (measure) => {
    const figure = (kind, count) => async () => (await measure(kind, count))[0];
    for (const kind of ["calls", "echoes", "blocks"]) await measure(kind, 10_000);
    const perCall = { rounds: 9, unit: "us" };
    await bench.compare("one call", { zoisite: figure("calls", 5000), "bare echo": figure("echoes", 5000) }, perCall);
    await bench.compare("call with a block", { zoisite: figure("blocks", 2500), "bare echo": figure("echoes", 2500) }, perCall);
    await bench.compare("32 MB of binary", { zoisite: figure("binary", 32_000), "3.2 MB": figure("binary", 3200) });
  });
}
