/** Small constructors for typed code. */
import type { Expr, Label, Variable } from "../ir.js";
import { isSubtype } from "../model/hierarchy.js";
import type { Program } from "../model/program.js";
import { asInstanceOf, devirtualize, isModule, membersOf } from "../model/types.js";
import type { Type } from "../model/types.js";

export const nil = (program: Program): Expr => ({ op: "nil", type: program.nil });
export const bool = (program: Program, value: boolean): Expr => ({ op: "bool", type: program.bool, value });
export const int32 = (program: Program, value: number): Expr => ({ op: "number", type: program.int32, value: BigInt(value) });
export const text = (program: Program, value: string): Expr => ({ op: "string", type: program.string, value });
export const read = (variable: Variable, type: Type = variable.type): Expr => ({ op: "read", type, variable });
export const cast = (value: Expr, type: Type): Expr => (value.type === type ? value : { op: "cast", type, value });
export const newVariable = (name: string, type: Type): Variable => ({ name, type, writes: 0, captured: false });
export const newLabel = (): Label => ({ used: false });
export const neverReturns = (expr: Expr): boolean => expr.type.kind === "noReturn";

/** Stands where no run can arrive. */
export const unreachable = (program: Program): Expr => ({ op: "zero", type: program.noReturn });

export function classValue(type: Type): Expr {
  const value = devirtualize(type);
  return { op: "class", type: value.metaclass, value };
}

export function write(variable: Variable, value: Expr, alias = false): Expr {
  if (neverReturns(value)) return value;
  variable.writes++;
  return { op: "write", type: value.type, variable, value, alias };
}

/** The list with a first and a last item, where they are given. Spreading would leave it with spare room, in code that is kept. */
export function between<Item extends object>(first: Item | undefined, items: Item[], last: Item | undefined): Item[] {
  const list = !first ? items : items.length === 0 ? [first] : items.length === 1 ? [first, items[0]] : [first].concat(items);
  return last ? list.concat(last) : list;
}

const CONSTANT_OPS = new Set<Expr["op"]>(["nil", "bool", "number", "string", "symbol", "class"]);
export const isConstant = (expr: Expr): boolean => CONSTANT_OPS.has(expr.op);
export const isPure = (expr: Expr): boolean => isConstant(expr) || (expr.op === "read" && !neverReturns(expr));

/** The items in order, up to the first that never returns. There must be at least one. */
export function sequence(items: Expr[]): Expr {
  if (items.length === 1) return items[0];
  const kept: Expr[] = [];
  let index = 0;
  for (; index < items.length - 1 && !neverReturns(items[index]); index++) if (!isPure(items[index])) kept.push(items[index]);
  const last = items[index];
  if (kept.length === 0) return last;
  kept.push(last);
  return { op: "sequence", type: last.type, items: kept.slice() };
}

const isFalsyKind = (type: Type): boolean =>
  type === type.program.nil || type === type.program.bool || !!asInstanceOf(type, type.program.pointer);

/** Whether a value of the type always passes a condition, always fails it, or (undefined) may do either. */
export function truthOfType(type: Type): boolean | undefined {
  const { program } = type;
  if (type === program.nil) return false;
  const mayFail = (member: Type): boolean =>
    isModule(member) ? isSubtype(program.nil, member) || isSubtype(program.bool, member) : isFalsyKind(member);
  return membersOf(type).some(mayFail) ? undefined : true;
}

export function staticTruth(expr: Expr): boolean | undefined {
  if (expr.op === "bool") return expr.value;
  if (expr.op === "sequence") return staticTruth(expr.items[expr.items.length - 1]);
  if (expr.op === "cast" && expr.value.type === expr.type.program.bool) return staticTruth(expr.value);
  return truthOfType(expr.type);
}

/** Evaluates values once, so that the code built on them may mention them many times or in another order. */
export class Temporaries {
  private readonly locals: Variable[] = [];
  private readonly steps: Expr[] = [];

  hold(value: Expr): Expr {
    if (isConstant(value)) return value;
    const variable = newVariable("held", value.type);
    this.locals.push(variable);
    this.steps.push(write(variable, value, true));
    return read(variable);
  }

  holdAll(values: Expr[]): Expr[] {
    return values.every(isPure) ? values : values.map((value) => this.hold(value));
  }

  run(step: Expr): void {
    this.steps.push(step);
  }

  around(result: Expr): Expr {
    if (this.steps.length === 0) return result;
    const body = sequence([...this.steps, result]);
    return this.locals.length === 0 ? body : { op: "scope", type: body.type, locals: this.locals, label: newLabel(), body };
  }
}
