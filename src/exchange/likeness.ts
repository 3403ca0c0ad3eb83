/**
 * What an object is like as data, as a Ruby BigDecimal, Date or Struct is. It crosses by reference all the same, and this
 * is used only where a parameter wants such data. `ruby/lib/zoisite/likeness.rb` is the other half.
 */
import { isInteger, TimeValue, type Value } from "./values.js";

export type Likeness =
  | { kind: "decimal"; digits: string }
  | { kind: "rational"; numerator: bigint; denominator: bigint }
  | { kind: "time"; time: TimeValue }
  | { kind: "hash"; entries: Map<Value, Value> };

const DECIMAL = /^(NaN|[-+]?(Infinity|\d+(\.\d+)?(e[-+]?\d+)?))$/i;

const integerOf = (value: Value): bigint | undefined =>
  typeof value === "bigint" || (typeof value === "number" && isInteger(value)) ? BigInt(value) : undefined;

/** From a list of the kind and its parts. Undefined for anything else. */
export function likenessOf(list: Value): Likeness | undefined {
  if (!Array.isArray(list)) return undefined;
  const [kind, first, second] = list;
  if (kind === "decimal" && typeof first === "string" && DECIMAL.test(first)) return { kind, digits: first };
  if (kind === "time" && first instanceof TimeValue) return { kind, time: first };
  if (kind === "hash" && first instanceof Map) return { kind, entries: first };
  const [numerator, denominator] = [integerOf(first), integerOf(second)];
  return kind === "rational" && numerator !== undefined && denominator ? { kind, numerator, denominator } : undefined;
}
