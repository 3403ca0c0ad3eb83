/** Collects JavaScript's heap on demand, so that dropped References are found even inside one long synchronous run. */
import { requireBuiltin } from "./require.js";

interface Collector {
  endHold(): void;
  gc(): void;
}

let collector: Collector | undefined;

function makeCollector(): Collector {
  const v8 = requireBuiltin("node:v8") as typeof import("node:v8");
  const vm = requireBuiltin("node:vm") as typeof import("node:vm");
  if (!globalThis.gc) v8.setFlagsFromString("--expose-gc");
  const context = vm.createContext({}, { microtaskMode: "afterEvaluate" });
  const gc = vm.runInContext("gc", context) as () => void;
  if (!globalThis.gc) v8.setFlagsFromString("--no-expose-gc");
  const nothing = new vm.Script("");
  return { endHold: () => void nothing.runInContext(context), gc };
}

/** A WeakRef holds its target until the current job ends. Draining another context's own queue counts as that. */
export function endWeakHold(): void {
  (collector ??= makeCollector()).endHold();
}

/** After this, every WeakRef whose target was unreachable is empty. */
export function collectJavaScriptHeap(): void {
  endWeakHold();
  collector?.gc();
}
