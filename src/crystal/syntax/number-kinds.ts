/** The built-in number types, by their literal suffix. */
import type { NumberKind } from "./ast.js";

export const FAMILY_NAMES: Record<string, string> = { i: "Int", u: "UInt", f: "Float" };

export const bitsOf = (kind: NumberKind): number => Number(kind.slice(1));
export const numberTypeName = (kind: NumberKind): string => FAMILY_NAMES[kind[0]] + bitsOf(kind);

export function wrapToKind(value: bigint, kind: NumberKind): bigint {
  return kind[0] === "u" ? BigInt.asUintN(bitsOf(kind), value) : BigInt.asIntN(bitsOf(kind), value);
}

export const fitsKind = (value: bigint, kind: NumberKind): boolean => wrapToKind(value, kind) === value;
