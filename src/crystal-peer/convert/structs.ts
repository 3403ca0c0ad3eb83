/** Copies of structs that cross. */
import { layoutsOf } from "../../runtime/layouts.js";
import { CrystalObject, isConcreteStruct } from "../../runtime/values.js";
import { asInstanceOf } from "../../crystal/types/model/types.js";

/**
 * A struct with its own fields, or any other value itself. The emitter copies only structs that the code
 * typed so far can change, but a peer may go on to call a setter that nothing has typed yet.
 */
export function detached(value: unknown): unknown {
  if (!(value instanceof CrystalObject) || !isConcreteStruct(value.$type)) return value;
  const type = value.$type;
  if (asInstanceOf(type, type.program.staticArray)) return value.$copy();
  const { construct, fields } = layoutsOf(type.program).of(type);
  return new construct(...fields.map(({ property }) => detached(value[property])));
}
