/**
 * Crystal values as TypeScript sees them: asking their type, moving them in and out of unions,
 * and building or reading tuples and objects.
 *
 * A value is always in the representation of some static type. Fields and tuple items are in that
 * of their declared type, so `wrap` what goes in and `unwrap` what comes out.
 */
import { fieldName, itemName } from "../image/escape.js";
import { asInstanceOf, membersOf } from "../crystal/types/model/types.js";
import type { GenericInstance, Metaclass, NumberArgument, Type } from "../crystal/types/model/types.js";
import { Box, CrystalObject, layoutsOf } from "./layouts.js";
import { isBoxedIn, shapeOf } from "../crystal/representation/shapes.js";
import type { Shape } from "../crystal/representation/shapes.js";
import { WideString } from "./strings.js";

export { CrystalObject };

/** A 64- or 128-bit integer: a number while it is a safe integer, and only past that a bigint. */
export type WideInt = number | bigint;

export function wideInt(value: bigint): WideInt {
  return value >= -9007199254740991n && value <= 9007199254740991n ? Number(value) : value;
}

const memberShaped = (type: Type, shape: Shape): Type =>
  membersOf(type).find((member) => shapeOf(member) === shape && !isBoxedIn(member, type)) ?? type;

/** The concrete type of a value whose static type is `type`. */
export function runtimeTypeOf(value: unknown, type: Type): Type {
  const { program } = type;
  switch (typeof value) {
    case "boolean":
      return program.bool;
    case "string":
      return program.string;
    case "symbol":
      return program.symbol;
    case "number":
    case "bigint":
      return memberShaped(type, "number");
    case "function":
      return memberShaped(type, "proc");
    default:
      if (value instanceof CrystalObject) return value.$type;
      if (value instanceof WideString) return program.string;
      return value === null || value === undefined ? program.nil : memberShaped(type, "bare");
  }
}

/** A value of any static type, in the representation of its own concrete type. */
export const unwrap = (value: unknown): unknown => (value instanceof Box ? value.$value : value);

/** A value of the concrete type `leaf`, in the representation of `holder`, which has that type among its own. */
export function wrap(value: unknown, leaf: Type, holder: Type): unknown {
  return isBoxedIn(leaf, holder) ? new (layoutsOf(leaf.program).of(leaf).construct)(value) : value;
}

/** A copy of a mutable struct, or any other value itself. */
export const copy = (value: unknown): unknown => (value instanceof CrystalObject ? value.$copy() : value);

export const classValue = (type: Type): CrystalObject => layoutsOf(type.program).classValue(type);

/** The type that a class value stands for. */
export const typeOfClassValue = (value: unknown): Type => ((value as CrystalObject).$type as Metaclass).instance;

/** A Tuple or NamedTuple, with items in the order of its type. */
export const makeTuple = (type: Type, items: readonly unknown[]): CrystalObject =>
  new (layoutsOf(type.program).of(type).construct)(...items);

export function tupleItems(tuple: unknown): unknown[] {
  const object = tuple as CrystalObject;
  return (object.$type as GenericInstance).args.map((_, index) => object[itemName(index)]);
}

/** An object or struct with these instance variables (named with their "@") and the rest zero. No initializer runs. */
export function makeObject(type: Type, variables: Record<string, unknown> = {}): CrystalObject {
  const { construct, fields } = layoutsOf(type.program).of(type);
  const given = new Map(Object.entries(variables).map(([name, value]) => [fieldName(name), value]));
  return new construct(...fields.map((field) => (given.has(field.property) ? given.get(field.property) : zeroOf(field.type))));
}

export const readField = (object: unknown, variable: string): unknown => (object as CrystalObject)[fieldName(variable)];

export function writeField(object: unknown, variable: string, value: unknown): void {
  (object as CrystalObject)[fieldName(variable)] = value;
}

export function isConcreteStruct(type: Type): boolean {
  if (type.kind !== "declared" && type.kind !== "instance") return false;
  return type.declaration.form === "struct" && !type.declaration.abstract && shapeOf(type) === "object";
}

type TypedArrayClass = new (size: number) => ArrayLike<number>;

const TYPED_ARRAYS: Record<string, TypedArrayClass | undefined> = {
  i8: Int8Array,
  u8: Uint8Array,
  i16: Int16Array,
  u16: Uint16Array,
  i32: Int32Array,
  u32: Uint32Array,
  f32: Float32Array,
  f64: Float64Array,
};

/** The typed array that can hold elements of this type, if one can. */
export function typedArrayFor(element: Type): TypedArrayClass | undefined {
  return element.kind === "declared" ? TYPED_ARRAYS[element.numberKind ?? ""] : undefined;
}

/** What `uninitialized` gives. A reference, a proc and a union are null. */
export function zeroOf(type: Type): unknown {
  const shape = shapeOf(type);
  if (shape === "number") return 0;
  if (shape === "bool") return false;
  if (!isConcreteStruct(type)) return null;
  const staticArray = asInstanceOf(type, type.program.staticArray);
  if (!staticArray) return makeObject(type);
  const [element, count] = staticArray.args;
  const length = Number((count as NumberArgument).value);
  const typedArray = typedArrayFor(element);
  return makeObject(type, { "@storage": typedArray ? new typedArray(length) : Array.from({ length }, () => zeroOf(element)) });
}
