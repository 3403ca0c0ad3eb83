/** The values that JavaScript has no way of its own to write. */
import { RegexValue } from "../exchange/index.js";
import { regexIn } from "../exchange/regex/index.js";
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

/** A regular expression in a guest's own syntax, which a RegExp could not always hold. */
export class Regex {
  readonly #syntax: "crystal" | "ruby" | undefined;

  /**
   * @param flags any of Ruby's letters `i`, `m` and `x`
   * @param syntax the language that it is written in; without one, that of the guest which gets it
   */
  constructor(
    readonly source: string,
    readonly flags = "",
    syntax?: "crystal" | "ruby",
  ) {
    if (typeof source !== "string") throw new OptionError("Regex: source: expected a string");
    if (!/^[imx]*$/.test(flags)) throw new OptionError("Regex: flags: expected any of i, m and x");
    if (syntax !== undefined && syntax !== "crystal" && syntax !== "ruby")
      throw new OptionError('Regex: syntax: expected "crystal" or "ruby"');
    this.#syntax = syntax;
  }

  get syntax(): "crystal" | "ruby" | undefined {
    return this.#syntax;
  }

  /** A RegExp that matches the same strings. Throws if there can be none, and names the part that JavaScript lacks. */
  toRegExp(): RegExp {
    const { source, flags } = regexIn("javascript", new RegexValue(this.source, this.flags, this.#syntax ?? "ruby"));
    return new RegExp(source, flags);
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
