// Ruby's memory over many descents of 200 levels, at the end against a fifth of the way in.
import { openRuby } from "./bridge/support.mjs";

const DESCENTS = `
  WORK = Work.new
  def through_c(levels, &bottom) = levels.zero? ? bottom.call : [1].each { through_c(levels - 1, &bottom) }
  def through_crystal(levels, &bottom) = levels.zero? ? bottom.call : WORK.once { through_crystal(levels - 1, &bottom) }`;

const ROWS = [
  ["C frames, raise", "through_c", 10_000, "raise 'x'"],
  ["C frames, Fiber", "through_c", 10_000, "[1].each.next"],
  ["C frames, GC", "through_c", 5000, "GC.start(full_mark: false)"],
  ["Crystal, raise", "through_crystal", 3000, "raise 'x'"],
  ["Crystal, Fiber", "through_crystal", 5000, "[1].each.next"],
];

export default async function (bench) {
  for (const [label, descent, count, bottom] of ROWS.filter(([label]) => bench.wants(label))) {
    const { vm, evaluate } = openRuby();
    evaluate(DESCENTS);
    const megabytesAfter = (times) => {
      const reached = evaluate(`n = 0; ${times}.times { ${descent}(200) { n += 1; ${bottom} } rescue nil }; n`);
      if (reached !== times) throw new Error(`${label}: ${reached} of ${times} descents reached the bottom`);
      return vm.stats().memoryBytes / 2 ** 20;
    };
    const [early, late] = [megabytesAfter(count / 5), megabytesAfter((4 * count) / 5)];
    await bench.compare(label, { zoisite: () => late, [`after ${count / 5} of ${count}`]: () => early }, { rounds: 1, unit: "MB" });
    vm.close();
  }
}
