/** The conversions that Crystal makes unasked: literals, widening of numbers, and a proc whose result is dropped. */
import type { NumberKind } from "../../syntax/ast.js";
import { bitsOf, fitsKind } from "../../syntax/number-kinds.js";
import type { Expr } from "../ir.js";
import { isSubtype } from "../model/hierarchy.js";
import { asProc, isEnum, membersOf, numberKindOf } from "../model/types.js";
import type { DeclaredType, Type } from "../model/types.js";
import { cast } from "./build.js";

const MANTISSA_BITS: Partial<Record<NumberKind, number>> = { f32: 24, f64: 53 };

function widens(from: NumberKind, to: NumberKind): boolean {
  if (from[0] === "f") return from === "f32" && to === "f64";
  if (to[0] === "f") return bitsOf(from) <= MANTISSA_BITS[to]!;
  return bitsOf(to) > bitsOf(from) && (from[0] === "u" || to[0] === "i");
}

const floatOf = (value: number | bigint, kind: NumberKind): number => (kind === "f32" ? Math.fround(Number(value)) : Number(value));
const comparable = (name: string): string => name.replaceAll("_", "").toLowerCase();

const enumMembers = new WeakMap<DeclaredType, Map<string, bigint>>();

function enumMember(type: DeclaredType, symbol: string): bigint | undefined {
  let members = enumMembers.get(type);
  if (!members) {
    enumMembers.set(type, (members = new Map()));
    for (const [name, member] of [...type.names].reverse()) {
      if (member.kind === "constant" && member.enumValue !== undefined) members.set(comparable(name), member.enumValue);
    }
  }
  return members.get(comparable(symbol));
}

/** The value as exactly the type `target`, if it casts to it. */
export function autocastTo(value: Expr, target: Type): Expr | undefined {
  const [from, to] = [numberKindOf(value.type), numberKindOf(target)];
  if (from && to) {
    if (value.op !== "number") return widens(from, to) ? cast(value, target) : undefined;
    if (to[0] === "f") return { op: "number", type: target, value: floatOf(value.value, to) };
    return typeof value.value === "bigint" && fitsKind(value.value, to) ? { op: "number", type: target, value: value.value } : undefined;
  }
  if (value.op === "symbol" && isEnum(target)) {
    const member = enumMember(target as DeclaredType, value.value);
    return member === undefined ? undefined : { op: "number", type: target, value: member };
  }
  const wanted = asProc(target);
  if (!wanted || wanted.args.at(-1) !== target.program.nil) return undefined;
  const dropsResult = (member: Type): boolean => {
    const args = asProc(member)?.args;
    return args?.length === wanted.args.length && args.slice(0, -1).every((arg, index) => arg === wanted.args[index]);
  };
  return membersOf(value.type).every(dropsResult) ? cast(value, target) : undefined;
}

export function mayAutocast(value: Expr): boolean {
  return value.op === "symbol" || numberKindOf(value.type) !== undefined || membersOf(value.type).every(asProc);
}

/** The members of `target` that the value casts to. An integer literal prefers an integer type to a float. */
export function autocastTargets(value: Expr, targets: readonly Type[]): Type[] {
  const found = [...new Set(targets)].filter((target) => autocastTo(value, target));
  const integers = found.filter((target) => numberKindOf(target)?.[0] !== "f");
  return integers.length > 0 && value.op !== "number" ? integers : found;
}

/** The value, cast if need be, where a `target` is wanted; undefined if it does not fit. */
export function fitTo(value: Expr, target: Type): Expr | undefined {
  if (isSubtype(value.type, target)) return value;
  const targets = autocastTargets(value, membersOf(target));
  return targets.length === 1 ? autocastTo(value, targets[0]) : undefined;
}
