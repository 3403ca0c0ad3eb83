// What it costs to move much data through the gem: beside a Marshal round trip for each direction that it travels, and for
// numbers beside `Array#pack` through a pipe. Then two threads of computation on a pool of two, beside one bridge.
import { withGem } from "./gem/driver.mjs";

const WORKLOADS = {
  floats_in: "1M floats in",
  floats_sorted: "100k floats sorted",
  strings: "100k strings and back",
  integers_in: "1M integers in",
  hashes_in: "10k hashes in",
  records_in: "10k records in",
  binary: "10 MB and back",
  records_out: "10k records out",
  each_walked: "each over 100k",
};

export default async function (bench) {
  if (!bench.has("ruby")) return;
  await withGem(async (measure) => {
    const figure = (kind, subject) => async () => (await measure(kind, subject))[0];
    const compare = async (label, contenders) => {
      if (bench.wants(label)) for (const warmUp of [...Object.values(contenders), contenders.zoisite]) await warmUp();
      return bench.compare(label, contenders, { rounds: 7 });
    };
    const results = [];
    for (const [name, label] of Object.entries(WORKLOADS)) {
      results.push(await compare(label, { zoisite: figure("work", name), Marshal: figure("marshal", name) }));
    }
    if (bench.filter === "") bench.summarize("the nine", results);
    for (const name of ["floats_in", "integers_in"]) {
      await compare(WORKLOADS[name], { zoisite: figure("work", name), "pack and a pipe": figure("pack", name) });
    }
    await compare("a pool of 2", { zoisite: figure("pool", 2), "one bridge": figure("pool", 1) });
  });
}
