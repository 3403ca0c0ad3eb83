/**
 * How a value of each type looks in JavaScript, and when a union has to box it.
 *
 * Nil, Bool, Symbol, String and objects say what they are. Numbers, procs and bare JavaScript
 * objects do not, so they are boxed where their static type admits another of the same shape.
 * Among several numbers, the first of Int32, Int64 and Float64 stays bare.
 */
import { isBoxable } from "../../image/format.js";
import type { Shape } from "../../image/format.js";
import { isModule, isNominal, membersOf } from "../types/model/types.js";
import type { Type } from "../types/model/types.js";

export { isBoxable };

/** The shape of one member of a union. A virtual type or a module counts as an object. */
export function shapeOf(type: Type): Shape {
  if (!isNominal(type)) return "object";
  const { program, declaration } = type;
  if (declaration.numberKind || declaration.form === "enum") return "number";
  switch (declaration) {
    case program.nil:
    case program.void:
      return "nil";
    case program.bool:
      return "bool";
    case program.char:
      return "number";
    case program.symbol:
      return "symbol";
    case program.string:
      return "string";
    case program.proc:
      return "proc";
    case program.storage:
    case program.opaque:
      return "bare";
    default:
      return "object";
  }
}

/** Whether a value of the concrete type `leaf` is boxed while its static type is `holder`. */
export function isBoxedIn(leaf: Type, holder: Type): boolean {
  if (leaf === holder) return false;
  const shape = shapeOf(leaf);
  if (!isBoxable(shape)) return false;
  const members = membersOf(holder);
  if (members.some(isModule)) return true;
  if (members.filter((member) => shapeOf(member) === shape).length <= 1) return false;
  const { i32, i64, f64 } = leaf.program.numbers;
  return leaf !== [i32, i64, f64].find((common) => members.includes(common));
}

/** Whether integers of this type, or an enum's values, can be bigints. */
export const isWide = (type: Type): boolean => type.kind === "declared" && /^[iu](64|128)$/.test(type.numberKind ?? "");

export function isConcreteStruct(type: Type): boolean {
  return isNominal(type) && type.declaration.form === "struct" && !type.declaration.abstract && shapeOf(type) === "object";
}

const TYPED_ARRAYS: Record<string, string | undefined> = {
  i8: "Int8Array",
  u8: "Uint8Array",
  i16: "Int16Array",
  u16: "Uint16Array",
  i32: "Int32Array",
  u32: "Uint32Array",
  f32: "Float32Array",
  f64: "Float64Array",
};

/** The name of the typed array that can hold elements of this type, if one can. */
export const typedArrayFor = (element: Type): string | undefined =>
  element.kind === "declared" ? TYPED_ARRAYS[element.numberKind ?? ""] : undefined;
