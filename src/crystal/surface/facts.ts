/** What a peer's view of a type goes by, apart from its methods. */
import type { TypeFacts } from "../../image/surface.js";
import { instanceVariables, unlessInvalid } from "../types/declare/index.js";
import { ancestorsOf, superclassOf } from "../types/model/hierarchy.js";
import { isUserType } from "../types/model/ownership.js";
import type { Program } from "../types/model/program.js";
import { qualifiedName } from "../types/model/type-names.js";
import { declarationOf, isEnum, isModule, isNominal, isUnbound } from "../types/model/types.js";
import type { Type } from "../types/model/types.js";
import { exposedTypeName } from "./members.js";
import { isCopyable } from "./methods.js";

function parentsOf(type: Type): Type[] {
  const parents: Type[] = [];
  for (let above = isNominal(type) && superclassOf(type); above && !above.declaration.root; above = superclassOf(above))
    parents.push(isUnbound(above) ? above.declaration : above);
  return parents;
}

function variablesOf(type: Type): string[] {
  if (!isNominal(type) || !isUserType(type.declaration) || isEnum(type) || isModule(type)) return [];
  return [...(unlessInvalid(() => instanceVariables(type))?.keys() ?? [])].map((name) => name.slice(1));
}

export function factsOf(type: Type): TypeFacts<Type> {
  const all = ancestorsOf(type);
  const ancestors = all.slice(1);
  const included = (name: string): Type | undefined =>
    ancestors.find((each) => isNominal(each) && qualifiedName(each.declaration) === name);
  const definer = (name: string): Type | undefined =>
    all.findLast((each) => each.kind !== "metaclass" && declarationOf(each)?.methods.has(name));
  const enumerable = included("Enumerable");
  const namespace = type.kind === "declared" ? type.namespace : undefined;
  return {
    metaclass: type === type.program.top ? undefined : type.metaclass,
    namespace: namespace?.namespace ? namespace : undefined,
    shownName: isNominal(type) ? exposedTypeName(type) : type.toString(),
    parents: parentsOf(type),
    modules: ancestors.filter((each) => each.kind === "declared" && isModule(each) && isUserType(each)),
    ancestorNames: ancestors.map(String),
    variables: variablesOf(type),
    enumerable: enumerable !== undefined,
    element: enumerable?.kind === "instance" ? enumerable.args[0] : undefined,
    comparable: included("Comparable") !== undefined,
    copyable: isNominal(type) && !isModule(type) && isCopyable(type),
    initializes: definer("rb_initialize") !== undefined,
    finalizes: definer("rb_finalize") !== undefined,
    identifier: declarationOf(type)?.form === "class" ? definer("rb_ref_id") : undefined,
  };
}

export function wrappedWhole({ top }: Program): Type[] {
  const anyolite = top.names.get("Anyolite");
  const marker = anyolite?.kind === "declared" ? anyolite.names.get("WrappedWhole") : undefined;
  const classes = marker?.kind === "declared" ? [...marker.instances.values()].map(({ args }) => args[0]) : [];
  return classes.flatMap((type) => (type.kind === "metaclass" ? [type.instance] : []));
}
