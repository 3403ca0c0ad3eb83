/** What a sandboxed interpreter is given for a Crystal object or type that reaches it by way of another peer. */
import type { Reference } from "../../exchange/index.js";
import { CrystalInstance } from "../view/crystal-instance.js";
import { CrystalType } from "../view/crystal-type.js";
import type { View } from "../view/view.js";

/** The other peer's view may show more, such as the class methods of `File`. Nothing of another program has a place in this view. */
export function admitted(view: View, reference: Reference): Reference | undefined {
  const type = reference instanceof CrystalInstance ? reference.type : reference;
  if (!(type instanceof CrystalType) || type.view === view) return reference;
  if (type.view.context !== view.context) return undefined;
  if (!(reference instanceof CrystalInstance)) return view.typeFor(type.exposed);
  return view.exporters.of(reference.crystalType)(reference.value, 0) as Reference;
}
