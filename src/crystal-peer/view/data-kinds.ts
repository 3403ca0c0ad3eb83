/** Which Crystal types cross as data, and how deep a value of each must be copied. */
import type { Type } from "../../runtime/types.js";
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
const BY_NAME = new Map(
  Object.entries<DataKind>({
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
  }),
);

/** The full name of a type without its parameters or arguments. */
export const genericNameOf = ({ declaration }: Type): string => declaration.name.split("(", 1)[0];

/** What a JavaScript iterable is where a restriction asks for an Enumerable. */
export const FOREIGN_ENUMERABLE = "Anyolite::ForeignEnumerable";

export function dataKindOf(type: Type): DataKind {
  if (type.kind === "noReturn") return "nil";
  if (type.kind === "union") return "union";
  if (type.kind === "metaclass") return "class";
  if (!type.form) return "object";
  if (type.form === "enum") return "enum";
  if (type.numberKind) return type.numberKind.startsWith("f") ? "float" : "integer";
  const name = genericNameOf(type);
  if (name === "Slice") return type.args[0]?.numberKind === "u8" ? "bytes" : "object";
  return BY_NAME.get(name) ?? "object";
}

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
      return Math.min(BY_COPY, least(type.args) + 1);
    case "hash":
      return Math.min(BY_COPY, least(type.args.slice(1)) + 1);
    default:
      return BY_COPY;
  }
}
