/** Methods that peers get although no Crystal type defines them. */
import { globalType } from "../types/declare/index.js";
import { instantiate } from "../types/model/generics.js";
import { isUninstantiated } from "../types/model/types.js";
import type { DeclaredType, NominalType } from "../types/model/types.js";
import { rbRefType } from "./call-code.js";
import type { Side } from "./annotations.js";
import type { MethodGroup, VisibleMethods } from "./methods.js";
import type { Signature } from "./signature.js";

/** A pointer is opaque: a peer can hold it, compare it and hand it back. */
export function pointerTable(type: NominalType, side: Side): VisibleMethods {
  const scope = { owner: type, self: type };
  const only = (target: string, params: Signature["params"] = []): MethodGroup => ({ signatures: () => [{ target, params, scope }] });
  if (side === "class") return new Map([["new", only("new")]]);
  return new Map([
    ["to_s", only("address.to_s")],
    ["==", only("==", [{ name: "other" }])],
    ["hash", only("address")],
  ]);
}

/**
 * A Crystal exception reaches Ruby as one of Ruby's classes. These let Ruby write `rescue Shop::SoldOut` all the same,
 * which calls `===`, and `raise Shop::SoldOut, "message"`, which calls `exception`.
 */
export function exceptionTable(type: NominalType, side: Side): VisibleMethods {
  const scope = { owner: type, self: type };
  const only = (signature: Omit<Signature, "scope">): MethodGroup => ({ signatures: () => [{ ...signature, scope }], library: true });
  if (side === "instance") return new Map([["exception", only({ target: "tap { |error| ::raise error }", params: [] })]]);
  const face = instantiate(globalType(type.program, "Anyolite::ExceptionClass") as DeclaredType, [type]);
  const receiver = face.metaclass;
  const test = isUninstantiated(type) ? "matches_generic?" : "matches?";
  return new Map([
    ["===", only({ target: test, receiver, params: [{ name: "error", type: rbRefType(type.program) }], positionalCount: 1 })],
    ["exception", only({ target: "raise_new", receiver, params: [{ name: "args" }], splatIndex: 0 })],
  ]);
}
