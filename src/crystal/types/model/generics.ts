/** Instantiating generic types, and replacing type parameters by their arguments. */
import { fail } from "../../../source/diagnostic.js";
import type { NumberKind } from "../../syntax/ast.js";
import { announceSubtype, virtualOf } from "./hierarchy.js";
import type { Program } from "./program.js";
import { qualifiedName } from "./type-names.js";
import { GenericInstance, NumberArgument, asTuple, isUnbound } from "./types.js";
import type { DeclaredType, Type } from "./types.js";
import { merge } from "./unions.js";

const MAX_NESTING = 100;
/** A type that feeds on itself can double in size at each step, long before it is too deep. */
const MAX_SIZE = 10_000;
/** Or it can fork at each step, and give more types than can be made before any is too deep. */
const DEEP = 6;
const MAX_DEEP_TYPES = 10_000;

/** How deep a type is nested, or how many names it takes to write. */
function measure(type: Type, what: "depth" | "size"): number {
  if (type.kind === "instance") return type[what];
  if (type.kind === "metaclass") return measure(type.instance, what);
  if (type.kind === "virtual") return measure(type.base, what);
  return type.kind === "union" && type.aliasName === undefined ? measureAll(type.members, what) : 1;
}

function measureAll(types: readonly Type[], what: "depth" | "size"): number {
  return types.reduce((total, type) => (what === "size" ? total + measure(type, what) : Math.max(total, measure(type, what))), 0);
}

/** The instance for exactly these arguments. Callers check the count, and make class arguments virtual. */
export function instantiate(generic: DeclaredType, args: readonly Type[], keys?: readonly string[]): GenericInstance {
  let key = keys ? JSON.stringify(keys) : "";
  for (const arg of args) key += `${arg.id},`;
  let instance = generic.instances.get(key);
  if (instance) return instance;
  const [depth, size] = [1 + measureAll(args, "depth"), 1 + measureAll(args, "size")];
  if (depth > MAX_NESTING || size > MAX_SIZE) {
    const kind = generic === generic.program.tuple ? "tuple" : "generic";
    fail(undefined, `${kind} type too nested: ${qualifiedName(generic)} grows past ${MAX_NESTING} levels or ${MAX_SIZE} parts`);
  }
  if (depth > DEEP && ++generic.program.deepTypeCount > MAX_DEEP_TYPES) {
    fail(undefined, `generic type too nested: ${qualifiedName(generic)} is among over ${MAX_DEEP_TYPES} types of more than ${DEEP} levels`);
  }
  instance = new GenericInstance(generic, args, keys, depth, size);
  generic.instances.set(key, instance);
  if (!instance.unbound) announceSubtype(generic);
  return instance;
}

export const tupleOf = (program: Program, elements: readonly Type[]): GenericInstance => instantiate(program.tuple, elements);

export function namedTupleOf(program: Program, keys: readonly string[], values: readonly Type[]): GenericInstance {
  return instantiate(program.namedTuple, values, keys);
}

export const procOf = (inputs: readonly Type[], output: Type): GenericInstance => instantiate(output.program.proc, [...inputs, output]);

export function numberArgument(program: Program, value: bigint, kind: NumberKind = "i32"): NumberArgument {
  const key = String(value);
  let argument = program.numberArguments.get(key);
  if (!argument) program.numberArguments.set(key, (argument = new NumberArgument(program, value, kind)));
  return argument;
}

/** What a type parameter stands for in an instance. A splat parameter stands for a tuple. */
export function typeArgument(instance: GenericInstance, name: string): Type | undefined {
  const { typeParams = [], splatIndex } = instance.declaration;
  const index = typeParams.findIndex((param) => param.name === name);
  if (index < 0) return undefined;
  if (instance.keys) return instance;
  if (splatIndex === undefined || index < splatIndex) return instance.args[index];
  const extra = instance.args.length - typeParams.length;
  return index > splatIndex ? instance.args[index + extra] : tupleOf(instance.program, instance.args.slice(index, index + extra + 1));
}

function substituteAll(types: readonly Type[], instance: GenericInstance): Type[] {
  return types.flatMap((type) => {
    const replaced = substitute(type, instance);
    if (type.kind !== "parameter" || !type.isSplat) return [replaced];
    return asTuple(replaced)?.args ?? [replaced.kind === "parameter" && !replaced.isSplat ? replaced.splat : replaced];
  });
}

/** Replaces the parameters of the instance's declaration in a type that was written in terms of them. */
export function substitute(type: Type, instance: GenericInstance): Type {
  if (!isUnbound(type)) return type;
  switch (type.kind) {
    case "parameter":
      return (type.owner === instance.declaration && typeArgument(instance, type.name)) || type;
    case "instance": {
      const args = substituteAll(type.args, instance).map((arg, index) => (type.args[index]?.kind === "instance" ? virtualOf(arg) : arg));
      return instantiate(type.declaration, args, type.keys);
    }
    case "union":
      return merge(type.program, substituteAll(type.members, instance));
    case "virtual":
      return virtualOf(substitute(type.base, instance));
    case "metaclass":
      return substitute(type.instance, instance).metaclass;
    default:
      return type;
  }
}
