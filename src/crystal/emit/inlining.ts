/**
 * Decides which calls are replaced by the callee's body.
 *
 * V8 inlines too, but only up to a budget for each function, and Crystal code spends that on getters,
 * constructors and indexing before the calls that matter get any. So trivial methods are always
 * inlined here, and short ones inside loops.
 */
import type { Expr, Instance } from "../types/ir.js";
import type { Summary } from "./summary.js";

/** Weights count nodes of typed code, with those of whatever is inlined in turn. */
export const TRIVIAL_WEIGHT = 24;
export const SHORT_WEIGHT = 90;
/** How much one function takes in, past what is trivial. V8 does not optimize very long functions. */
export const INLINING_BUDGET = 1500;

export class Weights {
  private readonly known = new Map<Instance, number>();
  private readonly visiting = new Set<Instance>();

  constructor(private readonly summaryOf: (instance: Instance) => Summary) {}

  /** Infinite for an instance that must stay a function. */
  of(instance: Instance): number {
    let weight = this.known.get(instance);
    if (weight === undefined) this.known.set(instance, (weight = this.measure(instance)));
    return weight;
  }

  private measure(instance: Instance): number {
    const { size, straight, open, callees } = this.summaryOf(instance);
    if (!straight || open || size > SHORT_WEIGHT || instance.type.kind === "noReturn") return Infinity;
    let weight = size;
    this.visiting.add(instance);
    for (const [callee, calls] of callees) {
      if (this.visiting.has(callee)) weight = Infinity;
      else if (weight <= SHORT_WEIGHT && this.of(callee) <= SHORT_WEIGHT) weight += calls * this.of(callee);
    }
    this.visiting.delete(instance);
    return weight <= SHORT_WEIGHT ? weight : Infinity;
  }
}

const undisturbed = new WeakSet<Expr>();

/** Whether a write binds a parameter, and none of the caller's variables can change before the call is over. */
export const bindsUndisturbed = (write: Expr): boolean => undisturbed.has(write);

/** The call as scopes, in the form that inference gives a method that yields. */
export function expansionOf({ target, args, span, type }: Expr & { op: "call" }): Expr {
  const { params, locals, label, body, name, hasSelf } = target;
  if (
    hasSelf &&
    args.length === 1 &&
    body.op === "field" &&
    body.object.op === "read" &&
    body.object.variable === params[0] &&
    body.type === type
  ) {
    return { ...body, object: args[0] };
  }
  const bindings = params.map((variable, index) => {
    const binding: Expr = { op: "write", type: variable.type, variable, value: args[index], alias: hasSelf && index === 0 };
    if (args.slice(index + 1).every(({ op }) => op === "read" || op === "number")) undisturbed.add(binding);
    return binding;
  });
  const inner: Expr = {
    op: "scope",
    type: target.type,
    locals: locals.filter((local) => !params.includes(local)),
    label,
    body,
    inlined: { name, call: span },
  };
  return {
    op: "scope",
    type,
    locals: params,
    label: { used: false },
    body: { op: "sequence", type: target.type, items: [...bindings, inner] },
  };
}
