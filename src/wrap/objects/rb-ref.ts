/** `Anyolite::RbRef`, which holds any value of the exchange, with the view that it came through. */
import { fieldName } from "../../crystal/emit/escape.js";
import type { RuntimeContext } from "../../crystal/runtime/context.js";
import { layoutsOf } from "../../crystal/runtime/layouts.js";
import { CrystalObject } from "../../crystal/runtime/values.js";
import { StaleHandleError, WholeFloat } from "../../exchange/index.js";
import type { Value } from "../../exchange/index.js";
import type { View } from "../view.js";

const HELD = fieldName("@held");
const VIEW = fieldName("@view");
/** What an RbRef holds once it has let go. */
export const RELEASED = {};

export function makeRbRef(view: View, value: Value): CrystalObject {
  return new (layoutsOf(view.program).of(view.rbRefType).construct)(value, view);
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

class Identities {
  readonly ids = new WeakMap<object, number>();
  count = 0;
}

export function holdsSame(a: CrystalObject, b: CrystalObject): boolean {
  const [first, second] = [a[HELD], b[HELD]];
  if (first instanceof WholeFloat && second instanceof WholeFloat) return first.value === second.value;
  return a === b || (!isReleased(a) && Object.is(first, second));
}

/** Equal for RbRefs that hold the same thing. */
export function heldHash(context: RuntimeContext, ref: CrystalObject): number {
  const held = ref[HELD];
  if (held instanceof WholeFloat) return held.value | 0;
  if (typeof held !== "object" || held === null) return typeof held === "number" ? held | 0 : 0;
  const identities = context.state(Identities);
  if (!identities.ids.has(held)) identities.ids.set(held, ++identities.count | 0);
  return identities.ids.get(held)!;
}
