/** What the emitter asks about a number's type. */
import type { Width } from "../../image/widths.js";
import type { NumberKind } from "../syntax/ast.js";
import type { Expr } from "../types/ir.js";
import type { Type } from "../types/model/types.js";

/** An enum has that of its base type. */
const declaredKind = (type: Type): NumberKind | undefined => (type.kind === "declared" ? type.numberKind : undefined);

/** Of a type that is held as a number. A Char is its code point, and an enum with no base type an Int32. */
export const kindOf = (type: Type): NumberKind => declaredKind(type) ?? "i32";

export const isInteger = (type: Type): boolean => /^[iu]/.test(declaredKind(type) ?? "");

export const isFloat = (type: Type): boolean => declaredKind(type)?.[0] === "f";

export const is64Bit = (type: Type): boolean => declaredKind(type) === "i64" || declaredKind(type) === "u64";

export const isNarrowInteger = (type: Type): boolean => /^[iu](8|16|32)$/.test(declaredKind(type) ?? "");

/** The operator of a number primitive. */
export function operatorOf(expr: Expr): string | undefined {
  return expr.op === "intrinsic" && expr.intrinsic.kind === "primitive" && expr.intrinsic.name === "number"
    ? expr.intrinsic.method
    : undefined;
}

/** Keeps the low bits of an exact JavaScript number. */
export function truncated(code: string, { bits, signed }: Width): string {
  if (bits === 32) return signed ? `(${code} | 0)` : `(${code} >>> 0)`;
  return signed ? `(${code} << ${32 - bits} >> ${32 - bits})` : `(${code} & ${2 ** bits - 1})`;
}
