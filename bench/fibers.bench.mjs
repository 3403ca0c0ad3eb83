// The cost of a fiber switch, beside `crystal build --release`.
import path from "node:path";
import { fileURLToPath } from "node:url";

const RING = fileURLToPath(new URL("fibers/ring.cr", import.meta.url));

export default async function (bench) {
  const timeOf = (command) => () => {
    const [holder, ms] = bench.run(command).stdout.split("\n");
    if (holder !== "180") throw new Error(`the token ended at ${holder}`);
    return Number(ms);
  };
  const contenders = { zoisite: timeOf([...bench.zoisite, "run", RING]) };
  if (bench.has("crystal")) {
    const native = path.join(bench.folder, "ring");
    bench.run(["crystal", "build", "--release", "-o", native, RING]);
    contenders.native = timeOf([native]);
  }
  await bench.compare("a ring of channels", contenders, { rounds: 3 });
}
