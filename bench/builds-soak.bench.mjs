// A shorter soak, with each row on Ruby 4.0 and then on the default, 3.3. `ZOISITE_RUBY=4.0 npm run bench soak` is the full one.
import { reportFlatness } from "./bridge/flatness.mjs";
import { SOAKS } from "./soak.bench.mjs";

/** A fifth of the run must reach past the first collection of handles. */
const SHARE = 1 / 5;

export default async function (bench) {
  const rows = SOAKS.filter(([label]) => bench.wants(label)).flatMap(([label, count, step]) =>
    ["4.0", "3.3"].map((ruby) => ({
      label: `${label}, ${ruby}`,
      count: count * (label.includes("raises") ? SHARE / 4 : SHARE),
      step,
      ruby,
    })),
  );
  reportFlatness(rows);
}
