/** How a value from outside becomes a Crystal value of one static type. */
import type { Value } from "../../exchange/index.js";

export interface Importer {
  /** How far the value is from the type: the nearest overload or union member wins. NEVER if it cannot convert. */
  cost(value: Value): number;
  /** Only for a value whose cost is not NEVER. */
  convert(value: Value): unknown;
  /** Without this, a PackedArray is unpacked first. */
  readonly takesPacked?: boolean;
}

export const NEVER = Infinity;

export const COSTS = {
  exact: 0,
  /** For each step from an object's class up to the one asked for. */
  ancestor: 0.01,
  /** The same kind of thing in another form: a wider integer, a Tuple for an Array. */
  near: 1,
  /** A narrow or unsigned integer, an enum for a Symbol, a Set for an Array. */
  far: 2,
  /** A parameter that takes anything. Crystal too prefers it to a change of kind. */
  open: 3,
  /** An Integer as a float, a Symbol as a String. */
  otherKind: 4,
  /** Something is lost, such as all but the first character of a String. */
  lossy: 6,
  /** Data that is held as an RbRef. */
  held: 10,
  /** The value is dropped. */
  dropped: 100,
} as const;
