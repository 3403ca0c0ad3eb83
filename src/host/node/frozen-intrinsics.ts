import { tracing } from "../traces.js";
import { requireBuiltin } from "./require.js";

/** Takes traces with a new realm's Error, if this one's is frozen. */
export function allowForFrozenIntrinsics(): void {
  if (Object.isFrozen(tracing.Error)) tracing.Error = (requireBuiltin("node:vm") as typeof import("node:vm")).runInNewContext("Error");
}
