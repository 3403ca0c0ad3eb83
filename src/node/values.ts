/** The values that JavaScript has no way of its own to write. */
import { WholeFloat } from "../exchange/index.js";

/** A Range of either language. A missing end is null. */
export class Range<T = unknown> {
  constructor(
    readonly begin: T,
    readonly end: T,
    readonly exclusive = false,
  ) {}
}

export class ByReference {
  constructor(readonly target: object) {}
}

/** Gives a guest a Float even where the number is whole. */
export function float(number: number): WholeFloat {
  return new WholeFloat(number);
}

/** Gives a guest the object itself where it would get a copy, as of an array or a plain object. */
export function byReference(object: object): ByReference {
  return new ByReference(object);
}
