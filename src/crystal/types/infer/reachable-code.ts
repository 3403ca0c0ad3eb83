/** What the final code of an entry point leads to. Typing visits more: `typeof`, branches that cannot run, and passes that it did again. */
import { CompileFailure } from "../../../source/diagnostic.js";
import type { Diagnostic } from "../../../source/diagnostic.js";
import type { Expr, Instance } from "../ir.js";

type Trace = Diagnostic["trace"];

const isCode = (part: unknown): part is object =>
  Array.isArray(part) || (typeof part === "object" && part !== null && Object.getPrototypeOf(part) === Object.prototype);

/** Throws the nearest error that `errorOf` finds for an instance or an expression, with the calls that lead to it. */
export function failIfReached(entry: Instance, errorOf: (part: object) => Diagnostic | undefined): void {
  const callers = new Map<Instance, { caller: Instance; via: Expr } | undefined>([[entry, undefined]]);
  const traceTo = (instance: Instance): Trace => {
    const trace: Trace = [];
    for (let step = callers.get(instance); step; step = callers.get(step.caller)) {
      if (step.via.op === "call") trace.push({ message: `instantiating '${step.via.target.name}'`, span: step.via.span });
    }
    return trace;
  };
  const seen = new Set<object>();
  for (const instance of callers.keys()) {
    const parts: object[] = [instance];
    for (const part of parts) {
      const error = errorOf(part);
      if (error) throw new CompileFailure({ ...error, trace: traceTo(instance) });
      const expr = part as Expr;
      const next = expr.op === "call" ? expr.target : "global" in expr ? expr.global.initializer : undefined;
      if (next && !callers.has(next)) callers.set(next, { caller: instance, via: expr });
      for (const [key, value] of part === instance ? [["body", instance.body]] : Object.entries(part)) {
        if (key === "span" || key === "inlined" || !isCode(value) || seen.has(value)) continue;
        seen.add(value);
        parts.push(value);
      }
    }
  }
}
