/** Opens Crystal's classes and modules to a peer's subclasses. `types/model/overrides.ts` says how. */
import type { OverridableMethod } from "../../image/surface.js";
import { ancestorsOf, announceSubtype } from "../types/model/hierarchy.js";
import { type OverrideKey, overrideKey, overridesOf, startOverrides, suitsOverriding, withholdsBlock } from "../types/model/overrides.js";
import { isUserType } from "../types/model/ownership.js";
import type { Program } from "../types/model/program.js";
import { DeclaredType, declarationOf, isModule, isNominal, isUninstantiated } from "../types/model/types.js";
import type { NominalType, Type } from "../types/model/types.js";
import { MethodAnnotations } from "./annotations.js";
import { membersIn } from "./members.js";

/** An exception reaches a peer as one of the peer's own, so its subclasses there are no Crystal objects. */
function canBeSubclassed(type: Type): type is NominalType {
  if (!isNominal(type) || isUninstantiated(type) || !isUserType(type.declaration)) return false;
  return isModule(type) || (type.declaration.form === "class" && !ancestorsOf(type).includes(type.program.exception));
}

const lineageOf = (type: Type): DeclaredType[] => ancestorsOf(type).flatMap((each) => declarationOf(each) ?? []);

export function overridableMethods(type: Type): OverridableMethod[] | null {
  if (!canBeSubclassed(type)) return null;
  const lineage = lineageOf(type);
  const found = new Map<string, OverridableMethod>();
  for (const owner of lineage.filter(({ root }) => !root)) {
    for (const method of [...owner.methods.keys()].flatMap((name) => owner.methods.get(name)!).filter(suitsOverriding)) {
      const annotations = new MethodAnnotations(method, "instance", lineage);
      const { exposedName: name } = annotations;
      if (annotations.excluded || (found.has(name) && withholdsBlock(method))) continue;
      const isAbstract = (found.get(name)?.isAbstract ?? true) && method.def.abstract === true;
      found.set(name, { name, target: method.def.name, isAbstract, yields: withholdsBlock(method) });
    }
  }
  return [...found.values()];
}

function addCarrier(type: NominalType): DeclaredType {
  const { program } = type;
  const { carriers, carried } = startOverrides(program);
  const [name, namespace] = type.kind === "declared" ? [type.name, type.namespace] : [type.toString(), program.top];
  const carrier = new DeclaredType(program, "class", name, namespace);
  carrier.superclass = isModule(type) ? program.reference : type;
  if (isModule(type)) carrier.includes.push(type);
  carriers.set(type, carrier);
  carried.set(carrier, type);
  announceSubtype(carrier);
  return carrier;
}

/** Tells whether that changes the program. */
export function openToSubclasses(type: Type): boolean {
  const methods = overridableMethods(type);
  if (!methods) return false;
  const { owners, carriers } = startOverrides(type.program);
  const before = owners.size + carriers.size;
  for (const owner of lineageOf(type)) if (isUserType(owner)) owners.add(owner);
  // A module with no instance methods is only a namespace.
  const needsCarrier = isModule(type) ? methods.length > 0 : declarationOf(type)!.abstract;
  if (needsCarrier && !carriers.has(type)) addCarrier(type as NominalType);
  return owners.size + carriers.size > before;
}

export const carrierOf = (type: Type): Type | null => overridesOf(type.program)?.carriers.get(type) ?? null;

/** Of each method with one of these names that an object of a peer's subclass of the type could have. */
export const overrideKeys = (type: Type, names: string[]): OverrideKey[] =>
  lineageOf(carrierOf(type) ?? type).flatMap((owner) => names.map((name) => overrideKey(owner, name)));

/** The types that `Anyolite.wrap` is given anywhere in the typed code, with those nested in them. */
export function wrappedTypes({ top }: Program): Type[] {
  const anyolite = top.names.get("Anyolite");
  const marker = anyolite?.kind === "declared" ? anyolite.names.get("Wrapped") : undefined;
  const classes = marker?.kind === "declared" ? [...marker.instances.values()].map(({ args }) => args[0]) : [];
  const found = new Set<Type>(
    classes.flatMap((type) => (type.kind === "metaclass" ? [type.instance.kind === "virtual" ? type.instance.base : type.instance] : [])),
  );
  for (const type of found) {
    if (type.kind === "declared" && isUserType(type))
      for (const member of membersIn(type)) if (member.kind === "type") found.add(member.type);
  }
  return [...found];
}
