/** Tells V8 when to optimize Ruby's module. Each flag is changed for the length of one call, so that it affects no other module. */
import type * as V8 from "node:v8";
import { requireBuiltin } from "./require.js";

/** About how many bytes of its code a function runs before V8 optimizes it: by default in Node 20, and in later versions. */
const DEFAULT_BUDGETS = [1_800_000, 13_000_000];
const LATE_BUDGET = 150_000_000;

/** V8 compiles a function at its first call, and leaves out the counter that leads to optimization while this flag names another. */
export function neverOptimized<T>(action: () => T): T {
  const v8 = requireBuiltin("node:v8") as typeof V8;
  v8.setFlagsFromString("--wasm-tier-up-filter=0");
  try {
    return action();
  } finally {
    v8.setFlagsFromString("--wasm-tier-up-filter=-1");
  }
}

/**
 * By default a `require` has V8 optimize a hundred functions that have all but finished their work. That takes seconds of
 * processor time, and on a small machine takes them from Ruby. A module made here must run for longer first.
 */
export function optimizedLate<T>(make: () => T): T {
  const v8 = requireBuiltin("node:v8") as typeof V8;
  const flags = v8.cachedDataVersionTag();
  v8.setFlagsFromString(`--wasm-tiering-budget=${LATE_BUDGET}`);
  try {
    return make();
  } finally {
    // A flag cannot be read, but the tag depends on them all.
    for (const budget of DEFAULT_BUDGETS) if (v8.cachedDataVersionTag() !== flags) v8.setFlagsFromString(`--wasm-tiering-budget=${budget}`);
  }
}
