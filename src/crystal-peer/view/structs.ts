/** Copies of structs that cross. */
import { CrystalObject, layoutOf } from "../../runtime/values.js";

/**
 * A struct with its own fields, or any other value itself. The emitter copies only structs that the code
 * typed so far can change, but a peer may go on to call a setter that nothing has typed yet.
 */
export function detached(value: unknown): unknown {
  if (!(value instanceof CrystalObject) || !value.$type.isConcreteStruct) return value;
  const { construct, fields, elements } = layoutOf(value.$type);
  return elements ? value.$copy() : new construct(...fields.map(([property]) => detached(value[property])));
}
