/** Adjusts V8 to a program that has the process to itself. */
import { createRequire } from "node:module";
import type { RuntimeContext } from "./context.js";
import { layoutsOf } from "./layouts.js";

/** How many classes V8 tells apart inline at one place in the code, before it turns to a hash look-up. */
const [USUAL_POLYMORPHISM, WIDE_POLYMORPHISM] = [4, 12];

function setPolymorphism(classes: number): void {
  const v8 = createRequire(import.meta.url)("node:v8") as typeof import("node:v8");
  v8.setFlagsFromString(`--max-valid-polymorphic-map-count=${classes}`);
}

/**
 * Doubles the speed of virtual calls over many classes. While a flag is changed V8 rejects cached code, so
 * this is done only for a program that has such calls and boots no Ruby, and is undone afterwards.
 */
export function withEngineTuned<Result>(context: RuntimeContext, run: () => Result): Result {
  if (layoutsOf(context.program).longestChain < USUAL_POLYMORPHISM || Object.keys(context.natives).length > 0) return run();
  setPolymorphism(WIDE_POLYMORPHISM);
  try {
    return run();
  } finally {
    setPolymorphism(USUAL_POLYMORPHISM);
  }
}
