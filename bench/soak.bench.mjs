// Handles and memory must stay flat through one long synchronous run: at the end, within 10% of what they were a fifth of the way in.
import { collectJavaScriptHeap } from "../dist/src/exchange/index.js";
import { openRuby } from "./bridge/support.mjs";

const SOAKS = [
  ["calls", 1_000_000, "work.add(1, 2)"],
  ["string calls", 1_000_000, 'work.shout("some text")'],
  ["block calls", 1_000_000, "work.once { }"],
  ["stored blocks", 1_000_000, "work.store { }"],
  ["raises", 1_000_000, "(work.once { raise 'no' } rescue nil)"],
  ["Crystal raises", 100_000, "(work.fail rescue nil)"],
  ["dropped cycles", 1_000_000, "Work.new.then { |button| button.store { button.label } }"],
  ["evals", 100_000, "work.evaluate"],
];
/** Enough looks to catch the peak between two collections. */
const SLICES = 2500;
/** A few handles come and go with Ruby's conservative scan of its stack. */
const SPARE_HANDLES = 10;

/** Handles rise and fall between collections, so their figure is the most seen in the last fifth. */
function soak(count, step) {
  const { vm, evaluate } = openRuby();
  evaluate(`def run(work) = ${count / SLICES}.times { ${step} }; $work = Work.new; nil`);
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
  vm.close();
  return [fifths[0], fifths[4]];
}

export default async function (bench) {
  const grown = [];
  for (const [label, count, step] of SOAKS.filter(([label]) => bench.wants(label))) {
    const [early, last] = soak(count, step);
    const isFlat = last.handles <= early.handles * 1.1 + SPARE_HANDLES && last.megabytes <= early.megabytes * 1.1;
    const memory = `${early.megabytes.toFixed(0)} -> ${last.megabytes.toFixed(0)} MB`;
    console.log(
      `  ${`${count} ${label}`.padEnd(26)} ${`${early.handles} -> ${last.handles} handles`.padEnd(26)} ${memory.padEnd(16)} ${isFlat ? "flat" : "GREW"}`,
    );
    if (!isFlat) grown.push(label);
  }
  if (grown.length > 0) throw new Error(`handles or memory grew: ${grown.join(", ")}`);
}
