/** Inheritance and inclusion: who is above a type, who is below it, and what fits where. */
import { substitute } from "./generics.js";
import { VirtualType, asNamedTuple, asProc, asTuple, devirtualize, isModule, isNominal, isUnbound, isUninstantiated } from "./types.js";
import type { DeclaredType, GenericInstance, NominalType, Type } from "./types.js";
import { unionOf } from "./unions.js";
import { overridesOf } from "./overrides.js";

export function setSuperclass(type: DeclaredType, superclass: NominalType): void {
  type.superclass = superclass;
  // With its first subclass, a class as the type of a variable comes to mean both.
  const { abstract, root, children } = superclass.declaration;
  if (!abstract && !root && children.length === 0) type.program.onChange(superclass.declaration);
  superclass.declaration.children.push(type);
  announceSubtype(type);
}

export function addInclude(type: DeclaredType, module: NominalType): void {
  if (type.includes.includes(module)) return;
  const isFirstUse = !type.includes.some(({ declaration }) => declaration === module.declaration);
  type.includes.push(module);
  if (isFirstUse) module.declaration.children.push(type);
  type.program.onChange(type);
  type.program.hierarchyVersion++;
  announceSubtype(type);
}

export function addExtend(type: DeclaredType, module: NominalType): void {
  if (type.extends.includes(module)) return;
  type.extends.push(module);
  module.declaration.extenders.push(type);
  type.program.onChange(type);
  type.program.hierarchyVersion++;
  announceSubtype(module.declaration);
}

/** Tells inference that the declaration, and so everything above it, has a new concrete type. */
export function announceSubtype(type: DeclaredType, arrival = type): void {
  if (type.root) return;
  type.program.onNewSubtype(type, arrival);
  for (const module of type.includes) announceSubtype(module.declaration, arrival);
  for (const module of type.extends) type.program.onNewSubtype(module.declaration, arrival);
  if (type.superclass) announceSubtype(type.superclass.declaration, arrival);
}

function seenFrom(type: NominalType, parent: NominalType): NominalType {
  return type.kind === "instance" ? (substitute(parent, type) as NominalType) : parent;
}

export function superclassOf(type: NominalType): NominalType | undefined {
  const { superclass } = type.declaration;
  return superclass && seenFrom(type, superclass);
}

/** What comes after a type and its modules in the search for a method. */
function parentClass(type: Type): Type | undefined {
  const { program } = type;
  if (isNominal(type)) return superclassOf(type);
  if (type.kind !== "metaclass") return program.value;
  const { instance } = type;
  if (instance.kind === "union") return program.union.metaclass;
  if (!isNominal(instance)) return program.value.metaclass;
  return superclassOf(instance)?.metaclass ?? (instance === program.object ? program.class : program.object.metaclass);
}

function findAncestors(type: Type): Type[] {
  const owner = type.kind === "metaclass" ? type.instance : type;
  const parent = parentClass(type);
  let found = [type];
  if (owner !== type && owner.kind === "union" && owner.aliasMethods) found.push(owner.aliasMethods.metaclass);
  if (isNominal(owner)) {
    const modules = owner === type ? owner.declaration.includes : owner.declaration.extends;
    for (let at = modules.length - 1; at >= 0; at--) found = withNew(found, ancestorsOf(seenFrom(owner, modules[at])));
  }
  return parent ? withNew(found, ancestorsOf(parent)) : found;
}

const withNew = (known: Type[], more: readonly Type[]): Type[] => known.concat(more.filter((type) => !known.includes(type)));

/** The type and all above it, in the order that methods are looked up, with generic parents instantiated. */
export function ancestorsOf(start: Type): readonly Type[] {
  const type = devirtualize(start);
  const version = type.program.hierarchyVersion;
  if (type.knownAncestors?.version !== version) type.knownAncestors = { version, ancestors: findAncestors(type) };
  return type.knownAncestors.ancestors;
}

/** The ancestor that instantiates a declaration, such as `Enumerable(Char)` for `Array(Char)` and Enumerable. */
export function ancestorFor(type: Type, declaration: DeclaredType): NominalType | undefined {
  return ancestorsOf(type).find((ancestor): ancestor is NominalType => isNominal(ancestor) && ancestor.declaration === declaration);
}

/** The type that a variable declared as `type` has: a class with subclasses stands for them too. */
export function virtualOf(type: Type): Type {
  if (type.kind === "metaclass") return virtualOf(type.instance).metaclass;
  if (type.kind === "union")
    return type.aliasName === undefined && type.members.length > 1 ? unionOf(type.program, type.members.map(virtualOf)) : type;
  if (!isNominal(type)) return type;
  const { form, abstract, children, root } = type.declaration;
  if (form === "module" || (root && type !== type.program.reference) || (!abstract && children.length === 0)) return type;
  let virtual = type.program.virtuals.get(type);
  if (!virtual) type.program.virtuals.set(type, (virtual = new VirtualType(type)));
  return virtual;
}

/** The direct subclasses or includers of a type. A generic one counts through the instances made so far. */
export function childrenOf(type: NominalType): NominalType[] {
  const found: NominalType[] = isUninstantiated(type) ? boundInstances(type.declaration) : [];
  for (const child of type.declaration.children) {
    for (const candidate of child.typeParams ? boundInstances(child) : [child]) {
      if (type.kind === "declared" || ancestorsOf(candidate).includes(type)) found.push(candidate);
    }
  }
  return found;
}

function boundInstances(generic: DeclaredType): GenericInstance[] {
  return [...generic.instances.values()].filter((instance) => !instance.unbound);
}

/** Every type that a value of this static type can have at run time, among the types made so far. */
export function concreteTypesOf(type: Type): Type[] {
  const found = new Set<Type>();
  const descend = (nominal: NominalType, asClasses: boolean): void => {
    const { abstract, form, extenders } = nominal.declaration;
    if (asClasses) found.add(nominal.metaclass);
    else if (!abstract && form !== "module" && !isUninstantiated(nominal)) found.add(nominal);
    for (const child of childrenOf(nominal)) descend(child, asClasses);
    const carrier = overridesOf(nominal.program)?.carriers.get(nominal);
    if (carrier) descend(carrier, asClasses);
    for (const extender of asClasses ? [] : extenders) {
      if (!isSubtype(extender.metaclass, nominal)) continue;
      if (extender.form === "module") found.add(extender.metaclass);
      else descend(extender, true);
    }
  };
  const visit = (each: Type): void => {
    if (each.kind === "union") each.members.forEach(visit);
    else if (each.kind === "virtual") descend(each.base, false);
    else if (each.kind === "metaclass" && each.instance.kind === "virtual") descend(each.instance.base, true);
    else if (isModule(each)) descend(each as NominalType, false);
    else if (each.kind !== "noReturn") found.add(each);
  };
  visit(type);
  return [...found];
}

/** Whether every value of `type` is a `target`, as `is_a?` sees it: a class admits its subclasses. */
export function isSubtype(type: Type, target: Type): boolean {
  if (type === target || type.kind === "noReturn") return true;
  if (type.kind === "union") return type.members.every((member) => isSubtype(member, target));
  if (target.kind === "union") return target.members.includes(type) || target.members.some((member) => isSubtype(type, member));
  if (target.kind === "virtual") return isSubtype(type, target.base);
  if (target.kind === "metaclass") {
    if (type.kind !== "metaclass") return false;
    const { instance } = target;
    if (instance.kind === "union" || type.instance.kind === "noReturn")
      return type.instance === instance || instance === type.program.object;
    return isSubtype(type.instance, instance);
  }
  if (!isNominal(target)) return false;
  if (target === type.program.object) return true;
  if (target.kind === "declared") return ancestorFor(type, target) !== undefined;
  if (type.kind === "instance" && type.declaration === target.declaration) return isStructuralSubtype(type, target);
  return !isUnbound(target) && ancestorsOf(type).includes(target);
}

/** Tuples are covariant, and a proc that never returns fits any result. */
function isStructuralSubtype(type: GenericInstance, target: GenericInstance): boolean {
  if (type.args.length !== target.args.length) return false;
  if (asTuple(type)) return type.args.every((arg, index) => isSubtype(arg, target.args[index]));
  if (asNamedTuple(type)) {
    return type.args.every((arg, index) => {
      const other = target.args[target.keys!.indexOf(type.keys![index])];
      return other !== undefined && isSubtype(arg, other);
    });
  }
  const last = type.args.length - 1;
  return (
    asProc(type) !== undefined && type.args.every((arg, index) => arg === target.args[index] || (index === last && arg.kind === "noReturn"))
  );
}
