/** Code that asks a value's run-time type, or its truth. The value's code may be repeated, so it must be a name. */
import type { TypeTest } from "../passes/terms/term.js";
import { isBoxedIn, isConcreteStruct, isWide, shapeOf } from "../representation/shapes.js";
import { admits, falseyKinds, isOpen, misfitsOf, passesTest } from "../representation/type-answers.js";
import { asNamedTuple, asTuple, devirtualize, isUninstantiated, membersOf } from "../types/model/types.js";
import type { Type } from "../types/model/types.js";
import type { Chunk } from "./chunk.js";
import type { Code } from "./statements.js";

const anyOf = (tests: string[]): string => (tests.length === 0 ? "false" : `(${tests.join(" || ")})`);

/** Reads a property that every object's prototype has. */
const tagOf = (value: Code, type: Type, tag: string): string => `${value}${admits(type, type.program.nil) ? "?." : "."}${tag}`;

/** Tests for one concrete type. */
export function leafTest(chunk: Chunk, value: Code, type: Type, leaf: Type): string {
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
const isFinal = (type: Type): boolean =>
  !isUninstantiated(type) && (shapeOf(type) !== "object" || (isConcreteStruct(type) && !asTuple(type) && !asNamedTuple(type)));

export function typeTest(chunk: Chunk, value: Code, type: Type, { target, exact }: TypeTest): string {
  const { program } = type;
  const members = membersOf(type);
  const fits = (leaf: Type): boolean => passesTest(leaf, target, exact);
  const misfits = misfitsOf(type, target, exact);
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

/** Every prototype is told the index of the first of the tests that it passes. */
export function firstPassed(chunk: Chunk, value: Code, type: Type, tests: readonly TypeTest[]): string {
  const key = tests.map(({ target, exact }) => `${target.id}${exact ? "!" : ""}`).join();
  return tagOf(
    value,
    type,
    chunk.layouts.tagFor(key, "case", (leaf) => tests.findIndex(({ target, exact }) => passesTest(leaf, target, exact))),
  );
}

export function truthTest(chunk: Chunk, value: Code, type: Type): string {
  const { nil, bool, pointers } = falseyKinds(type);
  const tests = pointers.map((pointer) => {
    const isNull = `${value}.storage === null && ${value}.offset === 0`;
    return pointer === type ? `!(${isNull})` : `!(${leafTest(chunk, value, type, pointer)} && ${isNull})`;
  });
  if (bool) tests.unshift(`${value} !== false`);
  if (nil) tests.unshift(`${value} !== null`);
  return tests.length === 0 ? "true" : `(${tests.join(" && ")})`;
}
