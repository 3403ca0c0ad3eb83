/**
 * Decides which calls are replaced by the callee's body.
 *
 * V8 inlines too, but only up to a budget for each function, and Crystal code spends that on getters,
 * constructors and indexing before the calls that matter get any. So trivial methods are always
 * inlined here, and short ones where a call costs most.
 */
import type { Expr, Variable } from "../types/ir.js";
import { isAllocation } from "./construction.js";
import { carriesAllBits } from "./halves.js";
import { addUsage } from "./summary.js";
import { LONG_WEIGHT, SHORT_WEIGHT, TRIVIAL_WEIGHT } from "./weights.js";
import type { Node, Writer } from "./writer.js";

/** How much one function takes in, past what is trivial. V8 does not optimize very long functions. */
const INLINING_BUDGET = 1500;

/** How heavy a method may be to be inlined in itself once, and twice. */
const SELF_INLINING_WEIGHTS = [SHORT_WEIGHT, TRIVIAL_WEIGHT];

const undisturbed = new WeakSet<Expr>();

/** Whether a write binds a parameter, and none of the caller's variables can change before the call is over. */
export const bindsUndisturbed = (write: Expr): boolean => undisturbed.has(write);

/** The call as scopes, in the form that inference gives a method that yields. */
function expansionOf({ target, args, span, type }: Node<"call">): Expr {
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

/** A method that is inlined in itself binds anew the very variables that its arguments read, so those are worked out first. */
function expansionInItself(call: Node<"call">): Expr {
  const { target, type } = call;
  const locals = target.params.map((param): Variable => ({ ...param, writes: 1, captured: false }));
  const writes = locals.map((variable, index): Expr => {
    return { op: "write", type: variable.type, variable, value: call.args[index], alias: target.hasSelf && index === 0 };
  });
  const args = locals.map((variable): Expr => ({ op: "read", type: variable.type, variable }));
  return {
    op: "scope",
    type,
    locals,
    label: { used: false },
    body: { op: "sequence", type, items: [...writes, expansionOf({ ...call, args })] },
  };
}

export class Inliner {
  private budget = INLINING_BUDGET;

  constructor(private readonly writer: Writer) {}

  /** The body to write in place of a call, if that is worth it. A result that must be copied is left to the callee's `return`. */
  expansion(call: Node<"call">, unused = false): Expr | undefined {
    const { surroundings, statements, usage, instance } = this.writer;
    const { target, args } = call;
    if (!unused && surroundings.mutability.needsCopy(target.type)) return undefined;
    const cost = this.costOf(call);
    if (cost > this.budget) return undefined;
    this.budget -= cost;
    addUsage(usage, surroundings.inline(target));
    if (target === instance) return expansionInItself(call);
    target.params.forEach((param, index) => {
      const arg = args[index];
      if (param.type === arg.type && carriesAllBits(this.writer, arg)) statements.halvedOnce.add(param);
    });
    return expansionOf(call);
  }

  /** What inlining the call takes from the budget; infinite if it would not pay. */
  private costOf(call: Node<"call">): number {
    const { writer } = this;
    const { target, args } = call;
    const { weights } = writer.surroundings;
    const weight = weights.of(target);
    if (weight <= TRIVIAL_WEIGHT || (weight <= SHORT_WEIGHT && (isAllocation(call) || writer.constructions.unbuilt(args[0])))) return 0;
    if (weight <= SHORT_WEIGHT && this.isCostly(call)) return weight;
    if (target !== writer.instance && this.passesAllBits(call) && writer.depthIn(target) === 0) return weights.ofBody(target, LONG_WEIGHT);
    // V8 never inlines a function in itself, and each level of doing so halves the calls.
    if (target === writer.instance) return weights.ofBody(target, SELF_INLINING_WEIGHTS[writer.depthIn(target)] ?? 0);
    return writer.catcher && writer.depthIn(target) === 0 && weights.leadsToRaise(target) ? weights.ofBody(target) : Infinity;
  }

  /** Whether the call would allocate a BigInt for an argument or its result. */
  private passesAllBits(call: Node<"call">): boolean {
    return [call, ...call.args].some((expr) => carriesAllBits(this.writer, expr));
  }

  /** Calls in loops count most. V8 never inlines a generator, and a struct that is passed or returned has to be built. */
  private isCostly({ target, args }: Node<"call">): boolean {
    const { loops, surroundings, constructions } = this.writer;
    if (loops > 0 || surroundings.suspends(target)) return true;
    return constructions.isImmutable(target.type) || args.some((arg) => constructions.isSealed(arg));
  }
}
