/** `Anyolite::RbRef`, which holds any value of the exchange, with the view that it came through. */
import { layoutsOf } from "../../crystal/runtime/layouts.js";
import { CrystalObject, readField, writeField } from "../../crystal/runtime/values.js";
import { StaleHandleError } from "../../exchange/index.js";
import type { Value } from "../../exchange/index.js";
import type { View } from "../view.js";

const RELEASED = {};

export function makeRbRef(view: View, value: Value): CrystalObject {
  return new (layoutsOf(view.program).of(view.rbRefType).construct)(value, view);
}

export function heldValue(ref: CrystalObject): Value {
  const held = readField(ref, "@held");
  if (held === RELEASED) throw new StaleHandleError("this RbRef was released");
  return held as Value;
}

export const isReleased = (ref: CrystalObject): boolean => readField(ref, "@held") === RELEASED;

export const release = (ref: CrystalObject): void => writeField(ref, "@held", RELEASED);

/** The view of an RbRef; undefined for any other value. */
export const viewOf = (value: unknown): View | undefined =>
  value instanceof CrystalObject && value.$type === (readField(value, "@view") as View | undefined)?.rbRefType ? (readField(value, "@view") as View) : undefined;
