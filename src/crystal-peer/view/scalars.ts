/** Importers for numbers, text and symbols. */
import type { NumberKind } from "../../image/format.js";
import { fromBytes, fromText } from "../../runtime/strings.js";
import { InvalidText, WholeFloat, WrittenFloat, isInteger } from "../../exchange/index.js";
import type { Value } from "../../exchange/index.js";
import { COSTS, NEVER } from "./importer.js";
import type { Importer } from "./importer.js";

const unchanged = (value: Value): Value => value;

export const isIntegerValue = (value: Value): value is number | bigint =>
  typeof value === "number" ? isInteger(value) : typeof value === "bigint";
export const isNumberValue = (value: Value): boolean =>
  typeof value === "number" || typeof value === "bigint" || value instanceof WholeFloat;

export const NIL: Importer = { cost: (value) => (value === null ? COSTS.exact : COSTS.dropped), convert: () => null };
export const BOOL: Importer = { cost: (value) => (typeof value === "boolean" ? COSTS.exact : NEVER), convert: unchanged };
export const SYMBOL: Importer = { cost: (value) => (typeof value === "symbol" ? COSTS.exact : NEVER), convert: unchanged };

export function integerRange(kind: NumberKind): [min: bigint, max: bigint] {
  const bits = BigInt(kind.slice(1));
  return kind.startsWith("u") ? [0n, (1n << bits) - 1n] : [-(1n << (bits - 1n)), (1n << (bits - 1n)) - 1n];
}

const asInteger = (value: Value): Value => (typeof value === "object" ? (value as WrittenFloat).value + 0 : value);
/** Any overload or union member that takes a float comes first. */
const costAsInteger = (importer: Importer, value: Value): number =>
  value instanceof WrittenFloat ? importer.cost(asInteger(value)) + COSTS.otherKind : NEVER;

const INT32: Importer = {
  cost: (value) => (typeof value !== "number" ? costAsInteger(INT32, value) : Object.is(value | 0, value) ? COSTS.exact : NEVER),
  convert: asInteger,
};

export function integerImporter(kind: NumberKind): Importer {
  if (kind === "i32") return INT32;
  const [min, max] = integerRange(kind);
  const [low, high] = [Number(min), Number(max)];
  const price = kind === "i64" ? COSTS.near : COSTS.far;
  const importer: Importer = {
    cost(value) {
      if (typeof value === "number") return isInteger(value) && value >= low && value <= high ? price : NEVER;
      return typeof value !== "bigint" ? costAsInteger(importer, value) : value >= min && value <= max ? price : NEVER;
    },
    convert: asInteger,
  };
  return importer;
}

const asNumber = (value: Value): number => (value instanceof WholeFloat ? value.value : Number(value));

export function floatImporter(kind: NumberKind): Importer {
  const round = kind === "f32" ? Math.fround : (number: number): number => number;
  const price = kind === "f32" ? COSTS.near : COSTS.exact;
  return {
    cost(value) {
      if (!isNumberValue(value)) return NEVER;
      const number = asNumber(value);
      if (!Number.isFinite(round(number)) && (typeof value === "bigint" || Number.isFinite(number))) return NEVER;
      return isIntegerValue(value) ? price + COSTS.otherKind : price;
    },
    convert: (value) => round(asNumber(value)),
  };
}

export const CHAR: Importer = {
  cost(value) {
    if (typeof value !== "string" || value === "") return NEVER;
    return value.length === (value.codePointAt(0)! > 0xffff ? 2 : 1) ? COSTS.near : COSTS.lossy;
  },
  convert: (value) => (value as string).codePointAt(0),
};

export function stringImporter(legacy: boolean): Importer {
  return {
    cost(value) {
      if (typeof value === "string" || value instanceof InvalidText) return COSTS.exact;
      return value instanceof Uint8Array ? COSTS.near : typeof value === "symbol" ? COSTS.otherKind : NEVER;
    },
    convert(value) {
      if (typeof value === "string") return fromText(value);
      if (typeof value === "symbol") return fromText((legacy ? ":" : "") + value.description);
      const bytes = value as Uint8Array;
      return fromBytes(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1"));
    },
  };
}
