/** One walk over a method instance, gathering what the linker and the writer must know before any code is written. */
import type { Expr, FunctionBody, Instance, Variable } from "../types/ir.js";
import { asProc, membersOf } from "../types/model/types.js";
import type { Type } from "../types/model/types.js";
import { spreadsBits } from "./halves.js";
import { is64Bit } from "./number-kinds.js";
import { isOpen } from "./type-tests.js";

/** Something that may suspend: a method instance, the body of a proc, or a Proc type. */
export type Suspender = FunctionBody | Type;

/** How variables are used. */
export interface Usage {
  /** Those that can be written more than once in one life. */
  reassigned: Set<Variable>;
  /** Those that can be read more than once in one life. */
  reread: Set<Variable>;
  /** The 64-bit ones that are kept as two halves. */
  halved: Set<Variable>;
  /** Those that are given the result of a call on their own value. */
  accumulating: Set<Variable>;
}

export const emptyUsage = (): Usage => ({ reassigned: new Set(), reread: new Set(), halved: new Set(), accumulating: new Set() });

export function addUsage(usage: Usage, more: Usage): void {
  for (const kind of ["reassigned", "reread", "halved", "accumulating"] as const)
    for (const variable of more[kind]) usage[kind].add(variable);
}

export interface Summary extends Usage {
  /** The instances that it calls, initializers of globals among them, and from how many places. */
  callees: Map<Instance, number>;
  /** How many nodes it has. */
  size: number;
  /** It has no loop, `rescue`, proc or pointer to a variable. */
  straight: boolean;
  ensures: boolean;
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

export function operandsOf(expr: Expr): readonly Expr[] {
  switch (expr.op) {
    case "concat":
      return expr.parts;
    case "tuple":
    case "storage":
    case "sequence":
      return expr.items;
    case "call":
    case "intrinsic":
      return expr.args;
    case "element":
      return [expr.tuple];
    case "cell":
      return [expr.place];
    case "field":
      return [expr.object];
    case "setField":
      return [expr.object, expr.value];
    case "write":
    case "setGlobal":
    case "not":
    case "exit":
    case "isA":
    case "cast":
    case "unmatched":
      return [expr.value];
    case "if":
      return [expr.condition, expr.then, expr.else];
    case "and":
    case "or":
      return [expr.left, expr.right];
    case "while":
      return [expr.condition, expr.body];
    case "scope":
      return [expr.body];
    case "try":
      return [expr.body, ...expr.rescues.map(({ body }) => body), expr.else, expr.ensure].filter((part) => part !== undefined);
    default:
      return [];
  }
}

class Summarizer {
  readonly summary: Summary = {
    ...emptyUsage(),
    callees: new Map(),
    size: 0,
    straight: true,
    ensures: false,
    makesProcs: false,
    suspensions: [],
    mutated: new Set(),
    procs: [],
    wideStores: [],
    open: false,
  };
  /** For each variable that is not yet written, or not yet read, how many loops and procs surround its declaration. */
  private readonly unwritten = new Map<Variable, number>();
  private readonly unread = new Map<Variable, number>();
  private repeats = 0;

  constructor(private current: FunctionBody) {}

  visitFunction(body: FunctionBody): void {
    const outer = this.current;
    this.current = body;
    for (const param of body.params) this.unread.set(param, this.repeats);
    this.declare(body.locals);
    this.visit(body.body);
    this.current = outer;
  }

  private declare(variables: readonly Variable[]): void {
    for (const variable of variables) {
      this.unwritten.set(variable, this.repeats);
      this.unread.set(variable, this.repeats);
    }
  }

  private needsAllBits(value: Expr): boolean {
    return spreadsBits(value) || (value.op === "read" && this.summary.halved.has(value.variable));
  }

  private noteWrite(variable: Variable, value: Expr): void {
    if (is64Bit(variable.type) && !variable.captured && this.needsAllBits(value)) this.summary.halved.add(variable);
    if (this.unwritten.get(variable) !== this.repeats) this.summary.reassigned.add(variable);
    const folds = value.op === "call" && value.args.some((arg) => arg.op === "read" && arg.variable === variable);
    if (folds && !variable.captured && this.summary.reassigned.has(variable)) this.summary.accumulating.add(variable);
    this.unwritten.delete(variable);
  }

  private noteCall(target: Instance | undefined): void {
    if (!target) return;
    this.summary.callees.set(target, (this.summary.callees.get(target) ?? 0) + 1);
    this.summary.suspensions.push({ cause: target, effect: this.current });
  }

  private visit(expr: Expr): void {
    const { summary } = this;
    const repeats = expr.op === "while" || expr.op === "proc";
    if (repeats) this.repeats++;
    if (repeats || (expr.op === "try" && expr.rescues.length > 0) || expr.op === "cell") summary.straight = false;
    if (expr.op !== "sequence" && expr.op !== "scope" && expr.op !== "cast") summary.size++;
    summary.open ||= expr.type.kind === "union" ? expr.type.members.some(isOpen) : isOpen(expr.type);
    switch (expr.op) {
      case "write":
        this.noteWrite(expr.variable, expr.value);
        break;
      case "read":
        if (this.unread.get(expr.variable) !== this.repeats) summary.reread.add(expr.variable);
        this.unread.delete(expr.variable);
        break;
      case "scope":
        this.declare(expr.locals);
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
        if (expr.place.op === "read") summary.reassigned.add(expr.place.variable);
        if (expr.place.op === "field") summary.mutated.add(expr.place.object.type);
        break;
      case "try":
        summary.ensures ||= expr.ensure !== undefined;
        for (const { variable } of expr.rescues) if (variable) summary.reassigned.add(variable);
        break;
      case "proc":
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
        const waits = intrinsic.kind === "native" ? intrinsic.suspends : intrinsic.kind === "primitive" && intrinsic.name === "suspend";
        if (waits) summary.suspensions.push({ cause: undefined, effect: this.current });
        if (intrinsic.kind === "primitive" && intrinsic.name === "proc_call") {
          summary.suspensions.push({ cause: expr.args[0].type, effect: this.current });
        }
        break;
      }
      default:
    }
    for (const operand of operandsOf(expr)) this.visit(operand);
    if (repeats) this.repeats--;
  }
}

export function summarize(instance: Instance): Summary {
  const summarizer = new Summarizer(instance);
  summarizer.visitFunction(instance);
  return summarizer.summary;
}
