/** Which Crystal types cross as data, and how deep a value of each must be copied. */
import { qualifiedName } from "../../crystal/types/model/type-names.js";
import { isNominal, numberKindOf } from "../../crystal/types/model/types.js";
import type { GenericInstance, Type } from "../../crystal/types/model/types.js";
import { BY_COPY, BY_REFERENCE } from "../../exchange/index.js";
import type { CopyDepth } from "../../exchange/index.js";

export type DataKind =
  | "nil"
  | "bool"
  | "integer"
  | "bigInteger"
  | "float"
  | "char"
  | "string"
  | "symbol"
  | "bytes"
  | "array"
  | "tuple"
  | "namedTuple"
  | "hash"
  | "set"
  | "range"
  | "time"
  | "regex"
  | "proc"
  | "pointer"
  | "rbRef"
  | "enum"
  | "class"
  | "union"
  | "object";

/** By name, since asking the program for one of these types would load its file. */
const BY_NAME: Record<string, DataKind | undefined> = {
  Nil: "nil",
  Void: "nil",
  Bool: "bool",
  Char: "char",
  String: "string",
  Symbol: "symbol",
  Array: "array",
  Tuple: "tuple",
  NamedTuple: "namedTuple",
  Hash: "hash",
  Set: "set",
  Range: "range",
  Time: "time",
  Regex: "regex",
  Proc: "proc",
  Pointer: "pointer",
  BigInt: "bigInteger",
  "Anyolite::RbRef": "rbRef",
};

export function dataKindOf(type: Type): DataKind {
  if (type.kind === "noReturn") return "nil";
  if (type.kind === "union") return "union";
  if (type.kind === "metaclass") return "class";
  if (!isNominal(type)) return "object";
  if (type.declaration.form === "enum") return "enum";
  const number = numberKindOf(type);
  if (number) return number.startsWith("f") ? "float" : "integer";
  const name = qualifiedName(type.declaration);
  if (name === "Slice") return argumentsOf(type)[0] === type.program.numbers.u8 ? "bytes" : "object";
  return BY_NAME[name] ?? "object";
}

export const argumentsOf = (type: Type): readonly Type[] => (type as GenericInstance).args ?? [];

/** How many levels lie above the nearest RbRef. */
export function copyDepthOf(type: Type, seen = new Set<Type>()): CopyDepth {
  if (seen.has(type)) return BY_COPY;
  const least = (types: readonly Type[]): CopyDepth =>
    Math.min(BY_COPY, ...types.map((each) => copyDepthOf(each, new Set([...seen, type]))));
  if (type.kind === "union") return least(type.members);
  switch (dataKindOf(type)) {
    case "rbRef":
      return BY_REFERENCE;
    case "array":
    case "tuple":
    case "namedTuple":
    case "set":
      return Math.min(BY_COPY, least(argumentsOf(type)) + 1);
    case "hash":
      return Math.min(BY_COPY, least(argumentsOf(type).slice(1)) + 1);
    default:
      return BY_COPY;
  }
}

/** Ruby's letters against Crystal's `Regex::Options`, where `m` is two bits. */
export const REGEX_FLAGS: readonly [letter: string, bits: number, test: number][] = [
  ["i", 1, 1],
  ["m", 6, 2],
  ["x", 8, 8],
];
