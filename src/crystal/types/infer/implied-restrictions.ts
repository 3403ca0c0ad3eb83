/** A parameter that is stored in an instance variable is restricted to that variable's type, without saying so. */
import type * as ast from "../../syntax/ast.js";
import { classVariable, instanceVariables } from "../declare/index.js";
import { ancestorFor, isSubtype } from "../model/hierarchy.js";
import { isNominal, isUnbound, membersOf } from "../model/types.js";
import type { Type } from "../model/types.js";
import { unionOf } from "../model/unions.js";
import type { Candidate } from "./lookup.js";

/** The variable that takes the parameter: `@name` in the signature, or `@name = name` before any other use or any branch. */
function storedIn(def: ast.Def, param: ast.Arg): string | undefined {
  if (param.assigns || def.source.library || param === def.doubleSplat || param === def.params[def.splatIndex ?? -1]) return param.assigns;
  for (const step of def.body.kind === "Expressions" ? def.body.items : [def.body]) {
    if (step.kind !== "Assign" || (step.target.kind !== "InstanceVar" && step.target.kind !== "ClassVar")) return undefined;
    if (step.value.kind === "Var" && step.value.name === param.name) return step.target.name;
    if (step.value.kind !== "Var" && !step.value.kind.endsWith("Literal")) return undefined;
  }
  return undefined;
}

/** It mentions type parameters if the owner is a generic type whose arguments are still to be inferred. */
export function impliedRestriction({ owner, method }: Candidate, param: ast.Arg): Type | undefined {
  if (param.restriction || !isNominal(owner)) return undefined;
  const name = storedIn(method.def, param);
  if (name?.startsWith("@@")) return classVariable(owner.declaration, name)?.type;
  return name === undefined || method.owner.kind !== "declared" ? undefined : instanceVariables(owner).get(name)?.type;
}

/** Gives the type parameters in `pattern` that have no value yet the parts of `type` that stand in their places. */
export function bindTypeParameters(pattern: Type, type: Type, bound: Map<string, Type>): void {
  if (pattern.kind === "parameter") {
    if (!bound.has(pattern.name) && !pattern.isSplat) bound.set(pattern.name, type);
  } else if (pattern.kind === "virtual") bindTypeParameters(pattern.base, type, bound);
  else if (pattern.kind === "metaclass" && type.kind === "metaclass") bindTypeParameters(pattern.instance, type.instance, bound);
  else if (pattern.kind === "union" && isUnbound(pattern)) {
    const left = membersOf(type).filter((member) => !pattern.members.some((fixed) => !isUnbound(fixed) && isSubtype(member, fixed)));
    if (left.length > 0) for (const member of pattern.members) bindTypeParameters(member, unionOf(type.program, left), bound);
  } else if (pattern.kind === "instance") {
    const found = ancestorFor(membersOf(type)[0] ?? type, pattern.declaration);
    if (found?.kind !== "instance" || found.args.length !== pattern.args.length) return;
    pattern.args.forEach((arg, index) => bindTypeParameters(arg, found.args[index], bound));
  }
}
