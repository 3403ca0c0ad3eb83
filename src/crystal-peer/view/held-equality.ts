/** Equality of RbRefs. As with Ruby's `eql?`, data is compared by content and other objects by identity. No Ruby runs. */
import { checksum } from "../../image/checksum.js";
import type { CrystalObject } from "../../runtime/values.js";
import { BridgeClosedError, GuestError, Reference, dataOf, isInteger } from "../../exchange/index.js";
import type { Value } from "../../exchange/index.js";
import { heldValue, isReleased } from "./rb-ref.js";

const serials = new WeakMap<Reference, number>();
let lastSerial = 0;

/** The same text for equal values, and only for those. */
function keyOf(value: Value): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "symbol") return `:${JSON.stringify(value.description)}`;
  if (typeof value === "number" && !isInteger(value)) return `${value}f`;
  if (typeof value !== "object" || value === null) return String(value);
  if (value instanceof Reference) {
    if (!serials.has(value)) serials.set(value, ++lastSerial);
    return `#${serials.get(value)}`;
  }
  const parts = Array.from((Symbol.iterator in value ? value : Object.values(value)) as Iterable<Value>, keyOf);
  return `${value.constructor.name}(${(value instanceof Map || value instanceof Set ? parts.sort() : parts).join()})`;
}

/** A value that cannot be copied, because it is cyclic or its interpreter is closed, is equal only to itself. */
function heldKey(ref: CrystalObject): string {
  const held = heldValue(ref);
  try {
    return keyOf(dataOf(held));
  } catch (error) {
    if (error instanceof GuestError || error instanceof BridgeClosedError) return keyOf(held);
    throw error;
  }
}

export function holdsEqual(a: CrystalObject, b: CrystalObject): boolean {
  if (a === b || isReleased(a) || isReleased(b)) return a === b;
  return Object.is(heldValue(a), heldValue(b)) || heldKey(a) === heldKey(b);
}

export const heldHash = (ref: CrystalObject): number => (isReleased(ref) ? 0 : checksum(new TextEncoder().encode(heldKey(ref))) | 0);
