/** Says why a value does not convert, down to the element at fault. */
import type { Expectation } from "../../image/surface.js";
import type { Type } from "../../runtime/types.js";
import { RangeValue, Reference, RegexValue, TimeValue, TypeReference, WholeFloat, dataOf, refusal } from "../../exchange/index.js";
import type { GuestError, Value } from "../../exchange/index.js";
import { CrystalInstance } from "./crystal-instance.js";
import type { View } from "./view.js";
import { entryFor } from "./containers.js";
import { dataKindOf, genericNameOf } from "./data-kinds.js";
import { NEVER } from "./importer.js";
import { enumSymbols } from "./importers.js";
import { integerRange, isIntegerValue, isNumberValue } from "./scalars.js";

const SHOWN = 40;

const clipped = (text: string): string => (text.length > SHOWN ? `${text.slice(0, SHOWN)}...` : text);

export function classNameOf(value: Value): string {
  if (value === null) return "nil";
  if (isIntegerValue(value)) return "Integer";
  if (isNumberValue(value)) return "Float";
  if (typeof value === "boolean") return String(value);
  if (typeof value === "symbol") return "Symbol";
  if (typeof value === "string" || value instanceof Uint8Array) return "String";
  if (value instanceof Reference) return value instanceof TypeReference ? `the class ${value.className}` : value.className;
  if (value instanceof RangeValue) return "Range";
  if (value instanceof TimeValue) return "Time";
  if (value instanceof RegexValue) return "Regexp";
  return value instanceof Set ? "Set" : value instanceof Map ? "Hash" : "Array";
}

function literalOf(value: Value): string | undefined {
  if (typeof value === "string") return JSON.stringify(clipped(value));
  if (typeof value === "symbol") return `:${clipped(value.description!)}`;
  if (value instanceof WholeFloat) return `${value.value}.0`;
  return typeof value === "number" || typeof value === "bigint" ? clipped(String(value)) : undefined;
}

function described(value: Value): string {
  if (Array.isArray(value)) return `Array of size ${value.length}`;
  const literal = literalOf(value);
  return literal ? `${classNameOf(value)} ${literal}` : classNameOf(value);
}

type Part = [place: string, value: Value, type: Type];

/** The elements of a container with the types that they need, if the container itself is of the right kind. */
function partsOf(value: Value, type: Type): Part[] | undefined {
  const { args } = type;
  const kind = dataKindOf(type);
  if ((kind === "array" || kind === "set") && (Array.isArray(value) || value instanceof Set))
    return [...value].map((item, index) => [`[${index}]`, item, args[0]]);
  if (kind === "tuple" && Array.isArray(value) && value.length === args.length)
    return value.map((item, index) => [`[${index}]`, item, args[index]]);
  if (kind === "range" && value instanceof RangeValue)
    return [
      [".begin", value.begin, args[0]],
      [".end", value.end, args[1]],
    ];
  if (!(value instanceof Map)) return undefined;
  if (kind === "hash")
    return [...value].flatMap(([key, item]): Part[] => [
      [".keys", key, args[0]],
      [`[${literalOf(key) ?? classNameOf(key)}]`, item, args[1]],
    ]);
  if (kind !== "namedTuple") return undefined;
  return type.keys!.flatMap((key, index): Part[] => {
    const item = entryFor(value, key);
    return item === undefined ? [] : [[`[:${key}]`, item, args[index]]];
  });
}

function overflowed(value: Value, type: Type): string | undefined {
  const numbers = type.members.filter((member) =>
    member.numberKind?.startsWith("f") ? isNumberValue(value) : member.numberKind && isIntegerValue(value),
  );
  if (numbers.length === 0) return undefined;
  const kind = numbers[0].numberKind!;
  const bounds = numbers.length === 1 && !kind.startsWith("f") ? ` (${integerRange(kind).join("..")})` : "";
  return `${literalOf(value)} does not fit in ${numbers.join(" or ")}${bounds}`;
}

function hintFor(view: View, value: Value, type: Type): string {
  if (value instanceof CrystalInstance && !view.owns(value.crystalType)) return ", which belongs to another Crystal program";
  if (dataKindOf(type) === "enum") return `; the symbols are ${[...enumSymbols(view, type).keys()].map((name) => `:${name}`).join(", ")}`;
  return dataKindOf(type) === "namedTuple" && value instanceof Map
    ? ` with the keys ${clipped([...value.keys()].map(literalOf).join(", "))}`
    : "";
}

const bareName = ({ name }: Type): string => name.replace(/^\((.*)\)$/, "$1");

export function expectationText(expectation: Expectation<Type>): string {
  switch (expectation.kind) {
    case "exact":
      return bareName(expectation.type);
    case "open":
      return expectation.within?.name ?? "_";
    case "generic":
      return `${genericNameOf(expectation.declaration)}(${expectation.args.map(expectationText).join(", ")})`;
    case "either":
      return expectation.options.map(expectationText).join(" | ");
  }
}

export const expectedButGot = (subject: string, expected: string, value: Value): string => {
  const given = described(value);
  const isNamesake = given === expected && value instanceof Reference && value.language !== "crystal";
  return `${subject} must be ${isNamesake ? `Crystal's ${expected}, not the caller's own` : `${expected}, not`} ${given}`;
};

/** The error for a value that cannot be a `type`. `subject` names it, as in "Shop#add: argument price". */
export function mismatch(view: View, subject: string, given: Value, type: Type): GuestError {
  const value = dataOf(given);
  const overflow = overflowed(value, type);
  if (overflow) return refusal("RangeError", `${subject}: ${overflow}`);
  const containers = type.members.map((member) => partsOf(value, member.base)).filter((parts) => parts !== undefined);
  const culprit =
    containers.length === 1 ? containers[0].find(([, item, wanted]) => view.importers.element(wanted).cost(item) === NEVER) : undefined;
  if (culprit) return mismatch(view, subject + culprit[0], culprit[1], culprit[2]);
  const empty =
    value instanceof Reference && value.language === "ruby" && type.members.some((member) => view.isExposedAs(member, value.className));
  if (empty) return refusal("RuntimeError", `${subject} is a ${value.className} that was never initialized`);
  return refusal("ArgumentError", expectedButGot(subject, bareName(type), value) + hintFor(view, value, type));
}

/** Converts a value, or says why not. */
export function imported(view: View, subject: string | (() => string), value: Value, type: Type): unknown {
  const importer = view.importers.of(type);
  if (importer.cost(value) === NEVER) throw mismatch(view, typeof subject === "string" ? subject : subject(), value, type);
  return importer.convert(value);
}
