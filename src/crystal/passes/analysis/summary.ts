/** One walk over a method instance, gathering what the linker and the passes must know before any code is written. */
import { SPREADING_OPERATORS, is64Bit } from "../../representation/number-kinds.js";
import { isOpen } from "../../representation/type-answers.js";
import { operandsOf } from "../../types/ir.js";
import type { Expr, FunctionBody, Instance, Variable } from "../../types/ir.js";
import type { OverrideKey } from "../../types/model/overrides.js";
import { asProc, membersOf } from "../../types/model/types.js";
import type { Type } from "../../types/model/types.js";

/** Something that may suspend: a method instance, the body of a proc, a Proc type, or the call of a peer's override. */
export type Suspender = FunctionBody | Type | OverrideKey;

export interface Summary {
  /** The instances that it calls, initializers of globals among them. */
  callees: Set<Instance>;
  /** How many expressions it has. */
  size: number;
  /** It has no loop, `rescue`, proc or pointer to a variable. */
  straight: boolean;
  /** It throws an exception itself, as `raise` does. */
  raises: boolean;
  /** It does arithmetic that is likely to need all the bits of a 64-bit integer. */
  mixesBits: boolean;
  /** Some of its code can outlive a call of it. */
  makesProcs: boolean;
  /** If `cause` suspends then so does `effect`. A missing cause always does. */
  suspensions: { cause: Suspender | undefined; effect: Suspender }[];
  /** Types whose fields it changes after they were initialized. */
  mutated: Set<Type>;
  procs: (Expr & { op: "proc" })[];
  /** Its stores that are likely to need all 64 bits of a field. */
  wideStores: (Expr & { op: "setField" })[];
  /** It handles a type that later code can add subtypes to, so its calls may need more cases. */
  open: boolean;
}

const spreadsBits = (expr: Expr): boolean =>
  expr.op === "intrinsic" && expr.intrinsic.kind === "primitive" && is64Bit(expr.type) && SPREADING_OPERATORS.has(expr.intrinsic.method);

class Summarizer {
  readonly summary: Summary = {
    callees: new Set(),
    size: 0,
    straight: true,
    raises: false,
    mixesBits: false,
    makesProcs: false,
    suspensions: [],
    mutated: new Set(),
    procs: [],
    wideStores: [],
    open: false,
  };
  /** Those that are given a value which is likely to need all 64 bits. */
  private wideVariables: Set<Variable> | undefined;

  constructor(private current: FunctionBody) {}

  visitFunction(body: FunctionBody): void {
    const outer = this.current;
    this.current = body;
    this.visit(body.body);
    this.current = outer;
  }

  private needsAllBits(value: Expr, calls = 2): boolean {
    switch (value.op) {
      case "call":
        return calls > 0 && this.needsAllBits(value.target.body, calls - 1);
      case "scope":
        return this.needsAllBits(value.body, calls);
      case "sequence":
        return value.items.length > 0 && this.needsAllBits(value.items.at(-1)!, calls);
      case "write":
      case "setField":
        return this.needsAllBits(value.value, calls);
      case "read":
        return this.wideVariables?.has(value.variable) === true;
      default:
        return spreadsBits(value);
    }
  }

  private noteCall(target: Instance | undefined): void {
    if (!target) return;
    this.summary.callees.add(target);
    this.summary.suspensions.push({ cause: target, effect: this.current });
  }

  private visit(expr: Expr): void {
    const { summary } = this;
    const { op, type } = expr;
    if (op !== "sequence" && op !== "scope" && op !== "cast") summary.size++;
    summary.open ||= type.kind === "union" ? type.members.some(isOpen) : isOpen(type);
    switch (op) {
      case "read":
        return;
      case "write":
        if (is64Bit(expr.variable.type) && this.needsAllBits(expr.value)) (this.wideVariables ??= new Set()).add(expr.variable);
        break;
      case "call":
        this.noteCall(expr.target);
        break;
      case "global":
      case "setGlobal":
        this.noteCall(expr.global.initializer);
        break;
      case "setField":
        if (!expr.initializing) summary.mutated.add(expr.object.type);
        if (is64Bit(expr.fieldType) && this.needsAllBits(expr.value)) summary.wideStores.push(expr);
        break;
      case "cell":
        summary.straight = false;
        if (expr.place.op === "field") summary.mutated.add(expr.place.object.type);
        break;
      case "while":
        summary.straight = false;
        break;
      case "try":
        summary.straight &&= expr.rescues.length === 0;
        break;
      case "proc":
        summary.straight = false;
        summary.makesProcs = true;
        summary.suspensions.push({ cause: expr.function, effect: expr.type });
        summary.procs.push(expr);
        this.visitFunction(expr.function);
        break;
      case "cast":
        for (const cause of membersOf(expr.value.type).filter(asProc)) {
          for (const effect of membersOf(expr.type).filter(asProc)) summary.suspensions.push({ cause, effect });
        }
        break;
      case "intrinsic": {
        const { intrinsic } = expr;
        const primitive = intrinsic.kind === "primitive" ? intrinsic.name : undefined;
        if (intrinsic.kind === "native" ? intrinsic.suspends : primitive === "suspend")
          summary.suspensions.push({ cause: undefined, effect: this.current });
        if (intrinsic.kind === "native" && intrinsic.override)
          summary.suspensions.push({ cause: intrinsic.override, effect: this.current });
        if (primitive === "proc_call") summary.suspensions.push({ cause: expr.args[0].type, effect: this.current });
        summary.raises ||= primitive === "raise";
        summary.mixesBits ||= spreadsBits(expr);
        break;
      }
      default:
    }
    for (const operand of operandsOf(expr)) this.visit(operand);
  }
}

export function summarize(instance: Instance): Summary {
  const summarizer = new Summarizer(instance);
  summarizer.visitFunction(instance);
  return summarizer.summary;
}
