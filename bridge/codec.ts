/** Values to JSON and back, with nothing lost. What stands for a Reference is left to the caller. */
import { isUtf8 } from "../src/host/system.js";
import {
  floatValue,
  integerValue,
  InvalidText,
  isInteger,
  MAX_NESTING,
  PackedArray,
  RangeValue,
  Reference,
  RegexValue,
  TimeValue,
  type Value,
  WholeFloat,
  WrittenFloat,
} from "../src/exchange/index.js";
import { regexIn } from "../src/exchange/regex/index.js";
import { fromBase64, toBase64 } from "./attachments.js";
import type { BulkForms } from "./bulk.js";
import { INVALID_PARAMS, LIMIT, ProtocolError } from "./errors.js";
import { NUMBER_TAG } from "./line-scan.js";
import { checked, tagged } from "./schemas.js";

type Json = Record<string, unknown>;
export type HandleTag = "$ref" | "$peer" | "$type";

/** A key that an object cannot hold faithfully: it would pass for a tag, or JavaScript would sort it to the front. */
const AWKWARD_KEY = /^(\$|\d+$|__proto__$)/;
const LONE_SURROGATE = /\p{Surrogate}/u;
/** No receiver changes a value, and a Map is large even when it is empty. */
const EMPTY_HASH = new Map<Value, Value>();

function checkDepth(depth: number): void {
  if (depth >= MAX_NESTING) throw new ProtocolError(LIMIT, `the value is cyclic, or nested more than ${MAX_NESTING} levels deep`);
}

function floatJson(float: number): unknown {
  if (Number.isFinite(float) && !Number.isInteger(float)) return float;
  const text = Object.is(float, -0) ? "-0" : String(float);
  return { $float: /^-?\d+$/.test(text) ? `${text}.0` : text };
}

function bytesJson(bytes: Uint8Array, bulk: BulkForms | undefined): unknown {
  const $bytes = bulk?.attachments?.send(bytes) ?? toBase64(bytes);
  return bytes instanceof InvalidText ? { $bytes, text: true } : { $bytes };
}

function regexJson(regex: RegexValue, wanted: BulkForms["regexes"]): unknown {
  const { source, flags, syntax } = wanted === "ruby" ? regexIn("ruby", regex) : regex;
  return syntax && (wanted || syntax === "javascript") ? { $regex: source, flags, syntax } : { $regex: source, flags };
}

export function encodeValue(value: Value, encodeReference: (reference: Reference) => unknown, bulk?: BulkForms, depth = 0): unknown {
  if (value === null || typeof value === "string" || typeof value === "boolean") return value;
  if (typeof value === "number") return isInteger(value) ? value : floatJson(value);
  if (typeof value === "bigint") return { $int: value.toString() };
  if (typeof value === "symbol") return { $sym: value.description };
  if (value instanceof WholeFloat) return floatJson(value.value);
  if (value instanceof Uint8Array) return bytesJson(value, bulk);
  if (value instanceof TimeValue) return { $time: value.unixSeconds, nanoseconds: value.nanoseconds, offset: value.offset };
  if (value instanceof RegexValue) return regexJson(value, bulk?.regexes);
  const inner = (element: Value): unknown => encodeValue(element, encodeReference, bulk, depth + 1);
  if (value instanceof Reference) return bulk?.encodeRecord(value, inner) ?? encodeReference(value);
  checkDepth(depth);
  if (Array.isArray(value)) return bulk?.encodeArray(value, inner) ?? value.map(inner);
  if (value instanceof PackedArray) return bulk?.encodeArray(value, inner) ?? value.toArray().map(inner);
  if (value instanceof Set) return { $set: Array.from(value, inner) };
  if (value instanceof RangeValue) return { $range: [inner(value.begin), inner(value.end)], exclusive: value.exclusive };
  const pairs = Array.from(value, ([key, element]) => [inner(key), inner(element)]);
  return pairs.every(([key]) => typeof key === "string" && !AWKWARD_KEY.test(key)) ? Object.fromEntries(pairs) : { $hash: pairs };
}

function decodeText(text: string): string {
  if (LONE_SURROGATE.test(text)) throw new ProtocolError(INVALID_PARAMS, "a string holds half of a surrogate pair; send it as $bytes");
  return text;
}

/** A number whose text was kept. */
function writtenNumber(text: unknown): Value {
  if (typeof text !== "string" || Number.isNaN(Number(text))) throw new ProtocolError(INVALID_PARAMS, `unknown tag "${NUMBER_TAG}"`);
  return /^-?\d+$/.test(text) ? integerValue(BigInt(text)) : new WrittenFloat(Number(text));
}

function decodeBytes({ $bytes, text }: { $bytes: string | number; text?: boolean }, bulk: BulkForms | undefined): Uint8Array | string {
  const attachments = bulk?.attachments;
  if (!attachments && typeof $bytes === "number") throw new ProtocolError(INVALID_PARAMS, "invalid $bytes: expected base64");
  const bytes = attachments?.take($bytes, "$bytes") ?? fromBase64($bytes as string, "$bytes");
  return !text ? bytes : isUtf8(bytes) ? Buffer.from(bytes.buffer).toString() : new InvalidText(bytes);
}

export function decodeValue(json: unknown, decodeHandle: (tag: HandleTag, json: Json) => Reference, bulk?: BulkForms, depth = 0): Value {
  if (json === null || json === undefined) return null;
  if (typeof json === "boolean" || typeof json === "number") return json;
  if (typeof json === "string") return decodeText(json);
  const inner = (element: unknown): Value => decodeValue(element, decodeHandle, bulk, depth + 1);
  const tag = Array.isArray(json) ? undefined : Object.keys(json).find((key) => key.startsWith("$"));
  if (tag === "$ref" || tag === "$peer" || tag === "$type") return decodeHandle(tag, json as Json);
  const scalar = tag === undefined ? undefined : decodeScalar(tag, json, bulk);
  if (scalar !== undefined) return scalar;
  checkDepth(depth);
  switch (tag) {
    case undefined:
      if (Array.isArray(json)) return json.map(inner);
      return Object.keys(json).length === 0
        ? EMPTY_HASH
        : new Map(Object.entries(json).map(([key, item]) => [decodeText(key), inner(item)]));
    case "$hash":
      return new Map(checked(tagged.$hash, json, tag).$hash.map(([key, item]) => [inner(key), inner(item)]));
    case "$set":
      return new Set(checked(tagged.$set, json, tag).$set.map(inner));
    case "$range": {
      const { $range, exclusive = false } = checked(tagged.$range, json, tag);
      return new RangeValue(inner($range[0]), inner($range[1]), exclusive);
    }
    default: {
      const value = bulk?.decode(tag, json, inner);
      if (value !== undefined) return value;
      throw new ProtocolError(INVALID_PARAMS, `unknown tag ${JSON.stringify(tag)}; send a Hash with such a key as $hash`);
    }
  }
}

function decodeScalar(tag: string, json: unknown, bulk: BulkForms | undefined): Value | undefined {
  switch (tag) {
    case NUMBER_TAG:
      return writtenNumber((json as Json)[tag]);
    case "$int":
      return integerValue(BigInt(checked(tagged.$int, json, tag).$int));
    case "$float":
      return floatValue(Number(checked(tagged.$float, json, tag).$float));
    case "$sym":
      return Symbol.for(decodeText(checked(tagged.$sym, json, tag).$sym));
    case "$bytes":
      return decodeBytes(checked(tagged.$bytes, json, tag), bulk);
    case "$time": {
      const { $time, nanoseconds = 0, offset = null } = checked(tagged.$time, json, tag);
      return new TimeValue($time, nanoseconds, offset);
    }
    case "$regex": {
      const { $regex, flags = "", syntax } = checked(tagged.$regex, json, tag);
      return new RegexValue(decodeText($regex), flags, syntax);
    }
    default:
      return undefined;
  }
}
