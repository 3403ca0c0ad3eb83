/** `Anyolite::RbRef`, which holds any value of the exchange, with the view that it came through. */
import { fieldName } from "../../image/escape.js";
import { CrystalObject, layoutOf } from "../../runtime/values.js";
import { StaleHandleError } from "../../exchange/index.js";
import type { Value } from "../../exchange/index.js";
import type { View } from "./view.js";

const HELD = fieldName("@held");
const VIEW = fieldName("@view");
/** What an RbRef holds once it has let go. */
export const RELEASED = {};

export function makeRbRef(view: View, value: Value): CrystalObject {
  return new (layoutOf(view.rbRefType).construct)(value, view);
}

export function heldValue(ref: CrystalObject): Value {
  const held = ref[HELD];
  if (held === RELEASED) throw new StaleHandleError("this RbRef was released");
  return held as Value;
}

export const isReleased = (ref: CrystalObject): boolean => ref[HELD] === RELEASED;

export function release(ref: CrystalObject): null {
  ref[HELD] = RELEASED;
  return null;
}

/** The view of an RbRef; undefined for any other value. */
export function viewOf(value: unknown): View | undefined {
  const view = value instanceof CrystalObject ? (value[VIEW] as View | undefined) : undefined;
  return view && view.rbRefType === (value as CrystalObject).$type ? view : undefined;
}
