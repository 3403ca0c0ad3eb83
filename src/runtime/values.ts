/**
 * Crystal values as TypeScript sees them: asking their type, moving them in and out of unions,
 * and building or reading tuples and objects.
 *
 * A value is always in the representation of some static type. Fields and tuple items are in that
 * of their declared type, so `wrap` what goes in and `unwrap` what comes out.
 */
import { fieldName, itemName } from "../image/escape.js";
import type { Shape } from "../image/format.js";
import { Box, CrystalObject } from "./layouts.js";
import type { Layout } from "./layouts.js";
import { WideString } from "./strings.js";
import type { Type } from "./types.js";

export { CrystalObject };

/** A 64- or 128-bit integer: a number while it is a safe integer, and only past that a bigint. */
export type WideInt = number | bigint;

export function wideInt(value: bigint): WideInt {
  return value >= -9007199254740991n && value <= 9007199254740991n ? Number(value) : value;
}

export const layoutOf = (type: Type): Layout => type.table.layouts.of(type);

/** The same value, now aware of the variables that its type has gained since it was made. */
export function withLateFields<Held>(value: Held): Held {
  if (value instanceof CrystalObject) value.$type.table.layouts.update(value);
  return value;
}

const memberShaped = (type: Type, shape: Shape): Type =>
  type.members.find((member) => member.shape === shape && !member.isBoxedIn(type)) ?? type;

/** The concrete type of a value whose static type is `type`. */
export function runtimeTypeOf(value: unknown, type: Type): Type {
  const { table } = type;
  switch (typeof value) {
    case "boolean":
      return table.shaped("bool");
    case "string":
      return table.shaped("string");
    case "symbol":
      return table.shaped("symbol");
    case "number":
    case "bigint":
      return memberShaped(type, "number");
    case "function":
      return memberShaped(type, "proc");
    default:
      if (value instanceof CrystalObject) return value.$type;
      if (value instanceof WideString) return table.shaped("string");
      return value === null || value === undefined ? table.shaped("nil") : memberShaped(type, "bare");
  }
}

/** A value of any static type, in the representation of its own concrete type. */
export const unwrap = (value: unknown): unknown => (value instanceof Box ? value.$value : value);

/** A value of the concrete type `leaf`, in the representation of `holder`, which has that type among its own. */
export function wrap(value: unknown, leaf: Type, holder: Type): unknown {
  return leaf.isBoxedIn(holder) ? new (layoutOf(leaf).construct)(value) : value;
}

/** A copy of a mutable struct, or any other value itself. */
export const copy = (value: unknown): unknown => (value instanceof CrystalObject ? value.$copy() : value);

export const classValue = (type: Type): CrystalObject => type.table.layouts.classValue(type);

/** The type that a class value stands for. */
export const typeOfClassValue = (value: unknown): Type => (value as CrystalObject).$type.instance!;

/** A Tuple or NamedTuple, with items in the order of its type. */
export const makeTuple = (type: Type, items: readonly unknown[]): CrystalObject => new (layoutOf(type).construct)(...items);

export function tupleItems(tuple: unknown): unknown[] {
  const object = tuple as CrystalObject;
  return object.$type.args.map((_, index) => object[itemName(index)]);
}

/** An object or struct with these instance variables (named with their "@") and the rest zero. No initializer runs. */
export function makeObject(type: Type, variables: Record<string, unknown> = {}): CrystalObject {
  const { construct, fields } = layoutOf(type);
  const given = new Map(Object.entries(variables).map(([name, value]) => [fieldName(name), value]));
  return new construct(...fields.map(([property, zero]) => (given.has(property) ? given.get(property) : type.table.layouts.zeroOf(zero))));
}

export const readField = (object: unknown, variable: string): unknown => (object as CrystalObject)[fieldName(variable)];

export function writeField(object: unknown, variable: string, value: unknown): void {
  (object as CrystalObject)[fieldName(variable)] = value;
}
