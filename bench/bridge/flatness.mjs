// Checks that handles and memory at the end of a run are within 10% of what they were a fifth of the way in.
import { collectJavaScriptHeap } from "../../dist/src/host/system.js";
import { openRuby } from "./support.mjs";

/** Enough looks to catch the peak between two collections. */
const SLICES = 2500;
/** A few handles come and go with Ruby's conservative scan of its stack. */
const SPARE_HANDLES = 10;

/** Handles rise and fall between collections, so their figure is the most seen in a fifth. */
function measure({ count, step, setup = "", check = "", ruby }) {
  const { vm, evaluate } = openRuby(ruby);
  evaluate(`${setup}\ndef run(work) = ${count / SLICES}.times { ${step} }; $work = Work.new; nil`);
  const fifths = [];
  for (let fifth = 0; fifth < 5; fifth++) {
    let handles = 0;
    for (let slice = 0; slice < SLICES / 5; slice++) {
      evaluate("run($work)");
      const { rubyHandles, proxies } = vm.stats();
      handles = Math.max(handles, rubyHandles + proxies);
    }
    collectJavaScriptHeap();
    fifths.push({ handles, megabytes: (vm.stats().memoryBytes + process.memoryUsage().heapUsed) / 2 ** 20 });
  }
  evaluate(check);
  vm.close();
  return [fifths[0], fifths[4]];
}

/** Runs the Ruby code `step` of each row `count` times, after `setup` and before `check`. Throws if any row grew. */
export function reportFlatness(rows) {
  const grown = [];
  for (const row of rows) {
    const start = performance.now();
    const [early, last] = measure(row);
    const each = ((performance.now() - start) * 1000) / row.count;
    const isFlat = last.handles <= early.handles * 1.1 + SPARE_HANDLES && last.megabytes <= early.megabytes * 1.1;
    const columns = [
      `${row.count} ${row.label}`.padEnd(30),
      `${early.handles} -> ${last.handles} handles`.padEnd(26),
      `${early.megabytes.toFixed(0)} -> ${last.megabytes.toFixed(0)} MB`.padEnd(16),
      `${Number(each.toPrecision(2))} us each`.padEnd(16),
    ];
    console.log(`  ${columns.join(" ")} ${isFlat ? "flat" : "GREW"}`);
    if (!isFlat) grown.push(row.label);
  }
  if (grown.length > 0) throw new Error(`handles or memory grew: ${grown.join(", ")}`);
}
