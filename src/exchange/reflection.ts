/**
 * What a peer asks in order to give objects of any language a native face. A Ruby object or a remote one has no
 * TypeReference, so each question is a conversation, and takes many objects at once to spare round trips.
 */
import { type Conversation, settle } from "./conversation.js";
import type { MethodDescription } from "./descriptions.js";
import { refusal } from "./errors.js";
import { type Reference, TypeReference } from "./references.js";
import type { Value } from "./values.js";

export type ReflectedMethod = Pick<MethodDescription, "name" | "overloads" | "isGetter">;

export interface ReflectedType {
  name: string;
  kind: "class" | "struct" | "enum" | "module";
  /** If it is a record, the getters that make it up. */
  recordFields: string[] | null;
  /** Inherited methods are listed too. */
  instanceMethods: ReflectedMethod[];
  classMethods: ReflectedMethod[];
  superclass: Reference | null;
  modules: Reference[];
  constants: Map<string, Value>;
}

export interface Reflector {
  typesOf(objects: Reference[]): Conversation<Reference[]>;
  describe(types: Reference[]): Conversation<ReflectedType[]>;
  /** Calls each object's getters. */
  read(records: [object: Reference, getters: string[]][]): Conversation<Value[][]>;
}

/** The top-level names of a file. A function is a method of `receiver`. */
export interface FileExports {
  receiver: Reference;
  functions: ReflectedMethod[];
  constants: Map<string, Value>;
}

export function reflectedType(type: TypeReference, description = type.describe()): ReflectedType {
  const { name, kind, superclass, modules = [], constants, copyable, isRecord, fields, enumerableMethods = [] } = description;
  const listed = ({ name, overloads, isGetter }: MethodDescription): ReflectedMethod => ({ name, overloads, isGetter });
  const own = description.instanceMethods.map(listed);
  const unlisted = [...enumerableMethods, ...(copyable ? ["dup"] : [])].filter((other) => !own.some((method) => method.name === other));
  const instanceMethods = [...own, ...unlisted.map((other) => ({ name: other }))];
  const classMethods = description.classMethods.map(listed);
  return { name, kind, recordFields: isRecord ? fields : null, instanceMethods, classMethods, superclass, modules, constants };
}

export function topLevelExports(top: Reference, { classMethods, constants }: ReflectedType): FileExports {
  return { receiver: top, functions: classMethods, constants };
}

function described(type: Reference | undefined, subject: Reference): TypeReference {
  if (type instanceof TypeReference) return type;
  throw refusal("TypeError", `a ${subject.className} has no description`);
}

/** Answers for the objects that carry their own description, as Crystal's do. */
export const describedTypes: Reflector = {
  // eslint-disable-next-line require-yield
  *typesOf(objects) {
    return objects.map((object) => described(object.type, object));
  },
  // eslint-disable-next-line require-yield
  *describe(types) {
    return types.map((type) => reflectedType(described(type, type)));
  },
  *read(records) {
    const rows: Value[][] = [];
    for (const [object, getters] of records) {
      const row: Value[] = [];
      for (const getter of getters) row.push(yield* settle(object.send(getter, [])));
      rows.push(row);
    }
    return rows;
  },
};

/** A ReflectedType or FileExports as a value, in which form Ruby writes it and the protocol carries it. */
export function reflectionToValue(part: unknown): Value {
  if (Array.isArray(part)) return part.map(reflectionToValue);
  if (typeof part !== "object" || part === null || Object.getPrototypeOf(part) !== Object.prototype) return part as Value;
  return new Map(Object.entries(part).flatMap(([key, item]) => (item === undefined ? [] : [[key, reflectionToValue(item)]])));
}

export function reflectionFromValue<T>(part: Value): T {
  if (Array.isArray(part)) return part.map(reflectionFromValue) as T;
  if (!(part instanceof Map)) return part as T;
  return Object.fromEntries(Array.from(part, ([key, item]) => [key, key === "constants" ? item : reflectionFromValue(item)])) as T;
}
