/** The values that JavaScript has no way of its own to write. */
import { OptionError } from "./errors.js";

/** A Range of either language. A missing end is null. */
export class Range<T = unknown> {
  constructor(
    readonly begin: T,
    readonly end: T,
    readonly exclusive = false,
  ) {}

  get [Symbol.toStringTag](): "Range" {
    return "Range";
  }
}

/** A regular expression in the guests' own syntax, which a RegExp could not always hold. */
export class Regex {
  /** @param flags any of Ruby's letters `i`, `m` and `x` */
  constructor(
    readonly source: string,
    readonly flags = "",
  ) {
    if (typeof source !== "string") throw new OptionError("Regex: source: expected a string");
    if (!/^[imx]*$/.test(flags)) throw new OptionError("Regex: flags: expected any of i, m and x");
  }

  get [Symbol.toStringTag](): "Regex" {
    return "Regex";
  }
}

export class Float {
  constructor(readonly value: number) {}
}

export class ByReference {
  constructor(readonly target: object) {}
}

/** Gives a guest a Float even where the number is whole. */
export function float(number: number): Float {
  if (typeof number !== "number") throw new OptionError("float: expected a number");
  return new Float(number);
}

/** Gives a guest the object itself where it would get a copy, as of an array or a plain object. */
export function byReference(object: object): ByReference {
  if (Object(object) !== object) throw new OptionError("byReference: expected an object");
  return new ByReference(object);
}
