/** What the studies of a peer's call know about the pieces of typed code. */
import { SNIPPET_PATH } from "../../image/call-text.js";
import { operandsOf } from "../types/ir.js";
import type { Expr, Instance, Intrinsic } from "../types/ir.js";
import { isEnum, membersOf, numberKindOf } from "../types/model/types.js";
import type { Type } from "../types/model/types.js";

const CALCULATING_MODULES = new Set(["text", "numbers", "collections", "core"]);
export const WRITING_PRIMITIVES = new Set(["storage_set", "storage_push"]);
export const CALLING_PRIMITIVES = new Set(["suspend", "proc_call"]);

/** Whether the native touches nothing but its arguments. */
export const isCalculating = ({ name, suspends }: Intrinsic & { kind: "native" }): boolean =>
  !suspends && CALCULATING_MODULES.has(name.split(".")[0]);

export const isLibraryMethod = ({ span }: Instance): boolean => span?.source.library === true && span.source.path !== SNIPPET_PATH;

export function isUnchanging(type: Type): boolean {
  const { nil, bool, string, symbol, char } = type.program;
  const plain: Type[] = [nil, bool, string, symbol, char];
  return membersOf(type).every((each) => plain.includes(each) || numberKindOf(each) || isEnum(each) || each.kind === "metaclass");
}

/** Whether the library's own code takes an element of a collection here, so that a loop around it ends with the collection. */
export function takesElement(expr: Expr, depth = 0): boolean {
  if (expr.op === "while" || ((expr.op === "call" || expr.op === "intrinsic") && !expr.span.source.library)) return false;
  if (expr.op === "intrinsic" && expr.intrinsic.kind === "primitive" && expr.intrinsic.name === "storage_get") return true;
  if (expr.op === "call" && depth < 2 && takesElement(expr.target.body, depth + 1)) return true;
  return operandsOf(expr).some((part) => takesElement(part, depth));
}
