/** What the passes and the emitter ask about a number's type. */
import { WIDTHS } from "../../image/widths.js";
import type { IntegerKind, Width } from "../../image/widths.js";
import type { NumberKind } from "../syntax/ast.js";
import type { Type } from "../types/model/types.js";

/** An enum has that of its base type. */
const declaredKind = (type: Type): NumberKind | undefined => (type.kind === "declared" ? type.numberKind : undefined);

/** Of a type that is held as a number. A Char is its code point, and an enum with no base type an Int32. */
export const kindOf = (type: Type): NumberKind => declaredKind(type) ?? "i32";

/** Of a type that is held as an integer. */
export const widthOf = (type: Type): Width => WIDTHS[kindOf(type) as IntegerKind];

export function isFloat(type: Type): boolean {
  const kind = declaredKind(type);
  return kind === "f64" || kind === "f32";
}

export function is64Bit(type: Type): boolean {
  const kind = declaredKind(type);
  return kind === "i64" || kind === "u64";
}

export const isInteger = (type: Type): boolean => declaredKind(type) !== undefined && !isFloat(type);

export const isNarrowInteger = (type: Type): boolean => isInteger(type) && widthOf(type).bits <= 32;

/** The operators whose results, on 64-bit integers, are likely to need all the bits. */
export const SPREADING_OPERATORS: ReadonlySet<string> = new Set(["&*", "&+", "^", "|", "<<", "~"]);
