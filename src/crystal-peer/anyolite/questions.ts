/** What Crystal can find out, or set up, without running any Ruby. */
import { storageAt } from "../../runtime/collections/addresses.js";
import { Reference, WholeFloat, integerValue, refusal } from "../../exchange/index.js";
import type { Value } from "../../exchange/index.js";
import { isIntegerValue } from "../view/scalars.js";
import { CrystalInstance, ownObject } from "../view/crystal-instance.js";
import type { View } from "../view/view.js";

function kindOf(value: Value): string {
  if (value === null) return "nil";
  if (isIntegerValue(value)) return "integer";
  if (typeof value === "number" || value instanceof WholeFloat) return "float";
  if (value instanceof Uint8Array) return "string";
  if (ownObject(value) instanceof CrystalInstance) return "custom";
  if (value instanceof Reference) return value.kind;
  return Array.isArray(value) ? "array" : value instanceof Map ? "hash" : typeof value;
}

const hasWrapper = (view: View, value: Value): boolean => value instanceof Reference && view.options.ruby().hasProxy(value);

/** An id is an `rb_ref_id` of any type, or an `object_id`. */
function referencesWithId(view: View, id: Value): (Reference | undefined)[] {
  const { object } = typeof id === "number" ? (storageAt(id, "", 1) as { object?: object | null }) : {};
  // `get_object_id` gives a negative `rb_ref_id` as a UInt64.
  const signed = typeof id === "bigint" ? integerValue(BigInt.asIntN(64, id)) : id;
  const keyed = [...view.knownTypes()].map(({ hooks }) => hooks.withId(id) ?? hooks.withId(signed));
  return [object ? view.instances.get(object) : undefined, ...keyed];
}

export const QUESTIONS: Record<string, (view: View, operands: Value[]) => Value> = {
  same: (_, [value]) => value,
  kind: (_, [value]) => kindOf(value),
  depth: (view) => view.options.ruby().depth,
  is_closed: (view) => view.options.ruby().closed,
  has_wrapper: (view, [value]) => hasWrapper(view, value),
  given_block(view) {
    const { block } = view.frames;
    if (block === undefined)
      throw refusal("RuntimeError", "obtain_given_rb_block needs a method that has @[Anyolite::StoreBlockArg] and was called from Ruby");
    return block;
  },
  is_registered: (view, [, id]) => referencesWithId(view, id).some((reference) => hasWrapper(view, reference ?? null)),
};
