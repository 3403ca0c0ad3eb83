/** Methods that peers get although no Crystal type defines them. */
import { classValue } from "../../crystal/runtime/values.js";
import { globalType } from "../../crystal/types/declare/index.js";
import { instantiate } from "../../crystal/types/model/generics.js";
import type { DeclaredType, NominalType } from "../../crystal/types/model/types.js";
import type { Side } from "../surface/annotations.js";
import type { MethodGroup, MethodTable } from "../surface/methods.js";
import type { Signature } from "../surface/signature.js";
import type { View } from "../view.js";

/** A pointer is opaque: a peer can hold it, compare it and hand it back. */
export function pointerTable(type: NominalType, side: Side): MethodTable {
  const scope = { owner: type, self: type };
  const only = (target: string, params: Signature["params"] = []): MethodGroup => ({ signatures: () => [{ target, params, scope }] });
  if (side === "class") return new Map([["new", only("new")]]);
  return new Map([
    ["to_s", only("address.to_s")],
    ["==", only("==", [{ name: "other" }])],
    ["hash", only("address")],
  ]);
}

/** The `===` of an exception class, which lets Ruby write `rescue Shop::SoldOut` although it was raised as one of Ruby's. */
export function rescueTest(view: View, type: NominalType): MethodGroup {
  const test = instantiate(globalType(view.program, "Anyolite::RescueTest") as DeclaredType, [type]);
  const receiver = { value: classValue(test), type: test.metaclass };
  const params = [{ name: "error", type: view.rbRefType }];
  return { signatures: () => [{ target: "matches?", receiver, params, positionalCount: 1, scope: { owner: type, self: type } }] };
}
