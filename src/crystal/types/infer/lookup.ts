/** Finds the methods of one name that a type has, nearest first. */
import { Source } from "../../../source/source.js";
import type * as ast from "../../syntax/ast.js";
import { ancestorsOf, concreteTypesOf, superclassOf, virtualOf } from "../model/hierarchy.js";
import type { Method } from "../model/members.js";
import { devirtualize, isNominal, methodsOf } from "../model/types.js";
import type { DeclaredType, NominalType, Type } from "../model/types.js";
import { overloadsOf, withOverload } from "../declare/overloads.js";
import { isCarrier, overridesOf, withholdsBlock, yields } from "../model/overrides.js";

export interface Candidate {
  method: Method;
  /** The ancestor that has the method, with its type arguments. */
  owner: Type;
  /** The method is an `initialize`, reached as `new`. */
  constructs?: boolean;
}

export function candidatesAmong(ancestors: readonly Type[], name: string): Candidate[] {
  const found: Candidate[] = [];
  for (const ancestor of ancestors) {
    for (const method of overloadsOf(ancestor, name))
      found.push({ method, owner: ancestor.kind === "metaclass" ? ancestor.instance : ancestor });
  }
  return found;
}

interface Lookup {
  hierarchyVersion: number;
  methodCount: number;
  candidates: Candidate[];
}

const lookups = new WeakMap<Type, Map<string, Lookup>>();

export const sameMethods = (a: Candidate[], b: Candidate[]): boolean =>
  a.length === b.length && a.every(({ method }, index) => method === b[index].method);

/** Gives the same array for as long as the answer holds, so callers may key caches by it, and must not change it. */
export function candidatesFor(receiver: Type, name: string): Candidate[] {
  const { hierarchyVersion, methodCount } = receiver.program;
  let byName = lookups.get(receiver);
  if (!byName) lookups.set(receiver, (byName = new Map()));
  const known = byName.get(name);
  if (known?.methodCount === methodCount && known.hierarchyVersion === hierarchyVersion) return known.candidates;
  const found = search(devirtualize(receiver), name);
  const candidates = known?.hierarchyVersion === hierarchyVersion && sameMethods(known.candidates, found) ? known.candidates : found;
  byName.set(name, { hierarchyVersion, methodCount, candidates });
  return candidates;
}

export const wasLookedUp = (receiver: Type, name: string): boolean => lookups.get(receiver)?.has(name) === true;

function search(type: Type, name: string): Candidate[] {
  if (name === "new" && type.kind === "metaclass" && isNominal(type.instance)) return constructorsOf(type.instance);
  if (type.kind === "metaclass" && type.instance.kind === "union") {
    const { instance } = type;
    return candidatesAmong(ancestorsOf(type), name).map((found) =>
      found.owner === type.program.union ? { ...found, owner: instance } : found,
    );
  }
  const found = candidatesAmong(ancestorsOf(type), name);
  if (type.kind === "declared" && isCarrier(type))
    return [...found, ...found.filter(({ method }) => method.def.abstract).map((each) => supplied(each, type))];
  const isPlain = found.length === 0 && name === "initialize" && isNominal(type) && hasPlainConstructor(type.declaration);
  return isPlain ? [{ method: emptyInitialize(type.declaration), owner: type }] : found;
}

/** Whether a block that an abstract method names may be kept, as it may unless one of Crystal's own implementations yields. */
function keepsBlock({ def }: Method, carrier: Type): boolean {
  const open = virtualOf(overridesOf(carrier.program)!.carried.get(carrier)!);
  const implementations = concreteTypesOf(open).flatMap((type) => candidatesAmong(ancestorsOf(type), def.name));
  return Boolean(def.blockParam?.name) && !implementations.some(({ method }) => !method.def.abstract && yields(method));
}

/** An abstract method as a carrier has it: one that only an override gives a body. */
function supplied({ method, owner }: Candidate, carrier: Type): Candidate {
  const { supplied: twins, isSupplied } = overridesOf(owner.program)!;
  let twin = twins.get(method);
  if (!twin) {
    const { def } = method;
    const block =
      !yields(method) || withholdsBlock(method) ? {} : keepsBlock(method, carrier) ? { capturesBlock: true } : { yieldArity: 0 };
    twins.set(method, (twin = { ...method, def: { ...def, body: def.body, abstract: false, ...block } }));
  }
  isSupplied.add(twin);
  return { method: twin, owner };
}

/** A class's own ancestors: itself and its modules, without those of its superclass. */
function ownAncestors(type: NominalType): readonly Type[] {
  const superclass = superclassOf(type);
  const all = ancestorsOf(type);
  return superclass ? all.slice(0, all.indexOf(superclass)) : all;
}

function constructorsOf(start: NominalType): Candidate[] {
  const found: Candidate[] = [];
  const { program, declaration } = start;
  if (declaration.form !== "class" && declaration.form !== "struct") return candidatesAmong(ancestorsOf(start.metaclass), "new");
  for (let type: NominalType | undefined = start; type; type = superclassOf(type)) {
    const classAncestors = ancestorsOf(type.metaclass);
    const above = superclassOf(type)?.metaclass ?? program.class;
    const written = candidatesAmong(classAncestors.slice(0, classAncestors.indexOf(above)), "new");
    const derived = candidatesAmong(ownAncestors(type), "initialize").map((candidate) => ({ ...candidate, constructs: true }));
    found.push(...interleave(derived, written));
    if (derived.length > 0) return found;
  }
  if (hasPlainConstructor(declaration)) found.push({ method: emptyInitialize(declaration), owner: start, constructs: true });
  return found;
}

/** Nil, numbers, tuples and the like are not built from fields. */
function hasPlainConstructor(type: DeclaredType): boolean {
  const { program } = type;
  return type !== program.string && (type.abstract || type.form === "class" || ancestorsOf(type).includes(program.struct));
}

function interleave(derived: Candidate[], written: Candidate[]): Candidate[] {
  if (derived.length === 0 || written.length === 0) return [...derived, ...written];
  const all = [...derived, ...written];
  const order = written.reduce(
    (methods, { method }) => withOverload(methods, method),
    derived.map(({ method }) => method),
  );
  return order.map((method) => all.find((candidate) => candidate.method === method)!);
}

const emptyInitializers = new WeakMap<DeclaredType, Method>();

function emptyInitialize(owner: DeclaredType): Method {
  let method = emptyInitializers.get(owner);
  if (!method) {
    const { source, start, end } = owner.spans[0] ?? { source: new Source("", "", true), start: 0, end: 0 };
    const def: ast.Def = {
      kind: "Def",
      source,
      start,
      end,
      name: "initialize",
      abstract: false,
      params: [],
      body: { kind: "Nop", source, start, end },
    };
    emptyInitializers.set(owner, (method = { def, owner, visibility: "public", annotations: [] }));
  }
  return method;
}

/** Every method name that a type answers to, for suggestions. */
export function methodNames(type: Type): string[] {
  return ancestorsOf(type).flatMap((ancestor) => methodsOf(ancestor)?.keys() ?? []);
}
