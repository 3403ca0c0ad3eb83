/**
 * Code that moves a value from the representation of one static type to that of another, wider or
 * narrower. Most moves are free; the rest box, unbox or rebuild a tuple. The value is evaluated once.
 */
import { isBoxable, isBoxedIn, isConcreteStruct, shapeOf, typedArrayFor } from "../representation/shapes.js";
import { isSubtype } from "../types/model/hierarchy.js";
import { asInstanceOf, asNamedTuple, asProc, asTuple, isModule, membersOf } from "../types/model/types.js";
import type { GenericInstance, NumberArgument, Type } from "../types/model/types.js";
import type { Chunk } from "./chunk.js";
import { itemName } from "../../image/escape.js";
import { isFloat } from "../representation/number-kinds.js";
import type { Code } from "./statements.js";
import { leafTest } from "./type-tests.js";

const asAnyTuple = (type: Type): GenericInstance | undefined => asTuple(type) ?? asNamedTuple(type);

function haveSameOutline(a: GenericInstance, b: Type): boolean {
  if (b.kind !== "instance" || a.declaration !== b.declaration || a.args.length !== b.args.length) return false;
  if (asProc(a)) return a.args.slice(0, -1).every((input, index) => input === b.args[index]);
  return !a.keys || a.keys.every((key) => b.keys!.includes(key));
}

/** The concrete type that a `leaf` has once it is held as `to`, or undefined if it cannot be there. */
function counterpart(leaf: Type, to: Type): Type | undefined {
  const members = membersOf(to);
  if (members.includes(leaf)) return leaf;
  const structural = asAnyTuple(leaf) ?? asProc(leaf);
  const alike = structural ? members.filter((member) => haveSameOutline(structural, member)) : [];
  return alike.find((member) => isSubtype(leaf, member)) ?? (isSubtype(leaf, to) ? leaf : alike[0]);
}

function rebuildTuple(chunk: Chunk, value: Code, from: GenericInstance, to: GenericInstance): string {
  const helper = chunk.helper(`tuple ${from.id} ${to.id}`, "recast", () => {
    const items = to.args.map((item, index) => {
      const source = to.keys ? from.keys!.indexOf(to.keys[index]) : index;
      return convert(chunk, `value.${itemName(source)}`, from.args[source], item);
    });
    return `return new ${chunk.classOf(to)}(${items.join(", ")});\n`;
  });
  return `${helper}(${value})`;
}

/** Whether a value of the concrete type `leaf` looks different as a `to` than as a `from`. */
function leafChanges(leaf: Type, from: Type, to: Type): boolean {
  const target = counterpart(leaf, to);
  if (!target) return false;
  if (asAnyTuple(leaf)) return target !== leaf;
  const [wasBoxed, isBoxed] = [isBoxedIn(leaf, from), isBoxedIn(target, to)];
  return wasBoxed !== isBoxed || (isBoxed && target !== leaf);
}

/** For a leaf that changes. */
function convertLeaf(chunk: Chunk, value: Code, leaf: Type, from: Type, to: Type): Code {
  const target = counterpart(leaf, to)!;
  const tuple = asAnyTuple(leaf);
  if (tuple) return rebuildTuple(chunk, value, tuple, target as GenericInstance);
  const bare = isBoxedIn(leaf, from) ? `${value}.$value` : value;
  return isBoxedIn(target, to) ? `new ${chunk.classOf(target)}(${bare})` : bare;
}

function changingLeaves(from: Type, to: Type): Type[] {
  const sources = membersOf(from);
  const hidden = sources.some(isModule) ? membersOf(to).filter((member) => !sources.includes(member) && isSubtype(member, from)) : [];
  return [...sources, ...hidden].filter((leaf) => (isBoxable(shapeOf(leaf)) || asAnyTuple(leaf)) && leafChanges(leaf, from, to));
}

export const changesForm = (from: Type, to: Type): boolean => from !== to && (shapeOf(to) === "nil" || changingLeaves(from, to).length > 0);

export function convert(chunk: Chunk, value: Code, from: Type, to: Type): Code {
  if (from === to || from.kind === "noReturn") return value;
  if (shapeOf(to) === "nil") return shapeOf(from) === "nil" ? value : `(${value}, null)`;
  const changing = changingLeaves(from, to);
  if (changing.length === 0) return value;
  if (changing[0] === from || (changing.length === 1 && counterpart(changing[0], to) === to))
    return convertLeaf(chunk, value, changing[0], from, to);
  const helper = chunk.helper(`union ${from.id} ${to.id}`, "convert", () => {
    const cases = changing.map(
      (leaf) => `if (${leafTest(chunk, "value", from, leaf)}) return ${convertLeaf(chunk, "value", leaf, from, to)};\n`,
    );
    return `${cases.join("")}return value;\n`;
  });
  return `${helper}(${value})`;
}

/** Where paths join, V8 boxes a float from all of them unless it can see that each gives a number. */
export const unboxed = (code: Code, type: Type): Code => (isFloat(type) ? `(+${code})` : code);

/** The typed array for a storage of these elements that cannot grow, if there is one. */
export const packedClass = (chunk: Chunk, element: Type): string | undefined =>
  element === element.program.numbers.u64 ? chunk.support("WideArray") : typedArrayFor(element);

/** Storage of `size` zeros. `shared` says that one zero can stand in every element. */
export function zeroedStorage(chunk: Chunk, element: Type, size: Code, packed: boolean, shared: boolean): string {
  const typedArray = packed ? packedClass(chunk, element) : undefined;
  if (typedArray) return `new ${typedArray}(${size})`;
  const zero = zeroCode(chunk, element);
  return shared ? `${chunk.support("filled")}(${size}, ${zero})` : `${chunk.support("generated")}(${size}, () => ${zero})`;
}

function allocation(chunk: Chunk, type: Type): string {
  const staticArray = asInstanceOf(type, type.program.staticArray);
  if (!staticArray)
    return `new ${chunk.classOf(type)}(${chunk.layouts
      .of(type)
      .fields.map((field) => zeroCode(chunk, field.type))
      .join(", ")})`;
  const [element, count] = staticArray.args;
  return `new ${chunk.classOf(type)}(${zeroedStorage(chunk, element, String((count as NumberArgument).value), true, !isConcreteStruct(element))})`;
}

/** What `uninitialized` gives. */
export function zeroCode(chunk: Chunk, type: Type): string {
  const shape = shapeOf(type);
  if (shape === "number") return "0";
  if (shape === "bool") return "false";
  return isConcreteStruct(type) ? allocation(chunk, type) : "null";
}
