/** Code that asks a value's run-time type, or its truth. The value's code may be repeated, so it must be a name. */
import { isBoxedIn, isConcreteStruct, isWide, shapeOf } from "../representation/shapes.js";
import { isSubtype } from "../types/model/hierarchy.js";
import { asInstanceOf, asNamedTuple, asTuple, devirtualize, isModule, isUninstantiated, membersOf } from "../types/model/types.js";
import type { Type } from "../types/model/types.js";
import type { Chunk } from "./chunk.js";

/** Whether the type stands for others, of which later code can add more. */
export const isOpen = (type: Type): boolean =>
  type.kind === "virtual" || isModule(type) || isUninstantiated(type) || (type.kind === "metaclass" && type.instance.kind === "virtual");

/** Whether a value of this static type can have the concrete type `leaf`. */
const admits = (type: Type, leaf: Type): boolean =>
  membersOf(type).some((member) => member === leaf || (isOpen(member) && isSubtype(leaf, member)));

const isPointer = (type: Type): boolean => asInstanceOf(type, type.program.pointer) !== undefined;

const anyOf = (tests: string[]): string => (tests.length === 0 ? "false" : `(${tests.join(" || ")})`);

/** Reads a property that every object's prototype has. */
export const tagOf = (value: string, type: Type, tag: string): string => `${value}${admits(type, type.program.nil) ? "?." : "."}${tag}`;

/** Tests for one concrete type. */
export function leafTest(chunk: Chunk, value: string, type: Type, leaf: Type): string {
  switch (isBoxedIn(leaf, type) ? "object" : shapeOf(leaf)) {
    case "nil":
      return `${value} === null`;
    case "bool":
      return `typeof ${value} === "boolean"`;
    case "symbol":
      return `typeof ${value} === "symbol"`;
    case "proc":
      return `typeof ${value} === "function"`;
    case "number":
      return isWide(leaf) ? `(typeof ${value} === "number" || typeof ${value} === "bigint")` : `typeof ${value} === "number"`;
    case "string":
      return `${chunk.support("isStr")}(${value})`;
    case "bare":
      return `${chunk.support("isBare")}(${value})`;
    case "object":
      return `${tagOf(value, type, "$id")} === ${leaf.id}`;
  }
}

/** Whether nothing but the type itself can be its subtype. */
export const isFinal = (type: Type): boolean =>
  !isUninstantiated(type) && (shapeOf(type) !== "object" || (isConcreteStruct(type) && !asTuple(type) && !asNamedTuple(type)));

export const passes = (leaf: Type, target: Type, exact = false): boolean =>
  exact ? membersOf(target).some((each) => devirtualize(each) === leaf) : isSubtype(leaf, target);

export function typeTest(chunk: Chunk, value: string, type: Type, target: Type, exact = false): string {
  const { program } = type;
  const members = membersOf(type);
  const fits = (leaf: Type): boolean => passes(leaf, target, exact);
  const misfits = members.filter((member) => (exact && isOpen(member)) || !fits(member));
  if (misfits.length === 0) return "true";
  if (misfits.length === 1 && misfits[0] === program.nil && members.length > 1) return `(${value} !== null)`;

  const leaves = new Set(members.filter((member) => !isOpen(member) && fits(member)));
  const tests: string[] = [];
  if (members.some(isOpen)) {
    for (const plain of [program.nil, program.bool, program.symbol, program.string])
      if (admits(type, plain) && fits(plain)) leaves.add(plain);
    const targets = membersOf(target).map(devirtualize);
    if (exact || targets.every(isFinal)) {
      for (const leaf of targets) if (admits(type, leaf)) leaves.add(leaf);
    } else {
      tests.push(`${tagOf(value, type, chunk.layouts.tagFor(String(target.id), `is_${target}`, fits))} === true`);
      for (const leaf of leaves) if (shapeOf(leaf) === "object") leaves.delete(leaf);
    }
  }
  return anyOf([...[...leaves].map((leaf) => leafTest(chunk, value, type, leaf)), ...tests]);
}

/** The ways in which a value of this type can be falsey. */
export function falseyKinds(type: Type): { nil: boolean; bool: boolean; pointers: Type[] } {
  const { program } = type;
  return {
    nil: admits(type, program.nil) || type === program.void,
    bool: admits(type, program.bool),
    pointers: membersOf(type).filter(isPointer),
  };
}

export function truthTest(chunk: Chunk, value: string, type: Type): string {
  const { nil, bool, pointers } = falseyKinds(type);
  const tests = pointers.map((pointer) => {
    const isNull = `${value}.storage === null && ${value}.offset === 0`;
    return pointer === type ? `!(${isNull})` : `!(${leafTest(chunk, value, type, pointer)} && ${isNull})`;
  });
  if (bool) tests.unshift(`${value} !== false`);
  if (nil) tests.unshift(`${value} !== null`);
  return tests.length === 0 ? "true" : `(${tests.join(" && ")})`;
}
