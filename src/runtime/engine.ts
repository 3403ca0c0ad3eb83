/** Adjusts V8 to a program that has the process to itself. */
import { createRequire } from "node:module";
import { isNominal } from "../crystal/types/model/types.js";
import type { Type } from "../crystal/types/model/types.js";
import type { RuntimeContext } from "./context.js";
import { layoutsOf } from "./layouts.js";
import type { Layouts } from "./layouts.js";
import { isConcreteStruct } from "./values.js";

interface Tuning {
  flag: string;
  usual: number;
  tuned: number;
  helps(layouts: Layouts): boolean;
}

const isOwnStruct = (type: Type): boolean =>
  isConcreteStruct(type) && isNominal(type) && type.declaration.spans.every(({ source }) => !source.library);

const TUNINGS: readonly Tuning[] = [
  // How many classes V8 tells apart inline at one place, before it turns to a hash look-up. Doubles the speed of wide virtual calls.
  { flag: "max-valid-polymorphic-map-count", usual: 4, tuned: 12, helps: ({ longestChain }) => longestChain >= 4 },
  // V8 does not inline even a constructor in a branch that was rare at first, and structs are built everywhere.
  { flag: "min-inlining-frequency", usual: 0.15, tuned: 0, helps: ({ made }) => [...made.keys()].some(isOwnStruct) },
];

function setFlags(tunings: readonly Tuning[], setting: "usual" | "tuned"): void {
  const v8 = createRequire(import.meta.url)("node:v8") as typeof import("node:v8");
  for (const tuning of tunings) v8.setFlagsFromString(`--${tuning.flag}=${tuning[setting]}`);
}

/** While a flag is changed V8 rejects cached code, so this is done only for a program that gains and boots no Ruby, and is undone afterwards. */
export function withEngineTuned<Result>(context: RuntimeContext, run: () => Result): Result {
  const tunings = TUNINGS.filter((tuning) => tuning.helps(layoutsOf(context.program)));
  if (tunings.length === 0 || Object.keys(context.natives).length > 0) return run();
  setFlags(tunings, "tuned");
  try {
    return run();
  } finally {
    setFlags(tunings, "usual");
  }
}
