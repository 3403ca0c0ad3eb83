/**
 * What crosses between peers. Data is copied and has one form whichever language made it; everything
 * else stays with its owner and crosses as a Reference. Common scalars are plain JavaScript values,
 * so passing them allocates nothing.
 */
import type { Language, Reference } from "./references.js";

export type Value =
  | null
  | boolean
  | number // an integer if `isInteger`, otherwise a float
  | bigint // only an integer past 53 bits
  | WholeFloat
  | string // text, never with a lone surrogate
  | Uint8Array // Bytes or a binary Ruby String; see also InvalidText
  | symbol // always Symbol.for(name)
  | Value[]
  | PackedArray
  | Map<Value, Value>
  | Set<Value>
  | RangeValue
  | TimeValue
  | RegexValue
  | Reference;

/** A float such as 2.0, which as a bare number would be taken for an integer. */
export class WholeFloat {
  constructor(readonly value: number) {}
}

/** A whole number that was written with a point, as JSON's `2.0`. Some languages write every number so, and an integer may take it. */
export class WrittenFloat extends WholeFloat {}

/** The bytes of a string that is meant as UTF-8 but is not valid. A peer that does not care sees plain bytes. */
export class InvalidText extends Uint8Array {}

export type PackedNumbers = Int8Array | Uint8Array | Int16Array | Uint16Array | Int32Array | Uint32Array | Float32Array | Float64Array;

/**
 * An Array whose elements are all floats or all integers, in a form that is copied in one piece. It means the same as
 * `toArray()`. The numbers still belong to the sender, so a receiver that keeps them takes a copy.
 */
export class PackedArray {
  /** @param holdsFloats false for a Float64Array of integers, which must be within 53 bits */
  constructor(
    readonly numbers: PackedNumbers,
    readonly holdsFloats: boolean = numbers instanceof Float64Array || numbers instanceof Float32Array,
  ) {}

  toArray(): Value[] {
    const { numbers, holdsFloats } = this;
    const values = new Array<Value>(numbers.length);
    for (let index = 0; index < numbers.length; index++) values[index] = holdsFloats ? floatValue(numbers[index]) : numbers[index];
    return values;
  }

  [Symbol.iterator](): Iterator<Value> {
    return this.toArray().values();
  }
}

/** The same value, for code that knows only plain arrays. */
export const unpacked = (value: Value): Exclude<Value, PackedArray> => (value instanceof PackedArray ? value.toArray() : value);

export class RangeValue {
  constructor(
    readonly begin: Value,
    readonly end: Value,
    readonly exclusive: boolean,
  ) {}
}

export class TimeValue {
  /** @param offset seconds east of UTC, or null for UTC itself */
  constructor(
    readonly unixSeconds: number,
    readonly nanoseconds: number,
    readonly offset: number | null,
  ) {}
}

export class RegexValue {
  readonly #syntax: Language | undefined;

  /**
   * @param flags any of Ruby's letters `i`, `m` and `x`, or in JavaScript's syntax its own
   * @param syntax the language that it is written in; without one, the receiver's
   */
  constructor(
    readonly source: string,
    readonly flags: string,
    syntax?: Language,
  ) {
    this.#syntax = syntax;
  }

  get syntax(): Language | undefined {
    return this.#syntax;
  }
}

/** How deep containers may nest. A cyclic value is refused by the same limit. */
export const MAX_NESTING = 1000;

/** Whether a bare number stands for an integer. Fractions, -0, NaN, infinities and numbers past 53 bits are floats. */
export function isInteger(number: number): boolean {
  return Number.isSafeInteger(number) && !Object.is(number, -0);
}

export function floatValue(number: number): number | WholeFloat {
  return isInteger(number) ? new WholeFloat(number) : number;
}

export function integerValue(integer: bigint): number | bigint {
  const number = Number(integer);
  return Number.isSafeInteger(number) ? number : integer;
}
