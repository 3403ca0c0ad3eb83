/** Building unions. */
import { instantiate } from "./generics.js";
import { isSubtype, superclassOf, virtualOf } from "./hierarchy.js";
import type { Program } from "./program.js";
import { UnionType, asNamedTuple, asProc, asTuple, devirtualize, isModule, isNominal, isUnbound, membersOf } from "./types.js";
import type { GenericInstance, NominalType, Type } from "./types.js";

const keyOf = (members: readonly Type[]): string => members.map(({ id }) => id).join();

/** Up to this many types, searching a list is quicker than anything that has to be set up. */
const FEW = 16;

function distinctMembers(types: readonly Type[]): Type[] {
  const members: Type[] = [];
  let seen: Set<Type> | undefined;
  for (const type of types) {
    // A recursive alias has no members while it is being resolved, and then stands for itself.
    for (const member of type.kind === "union" && type.members.length === 0 ? [type] : membersOf(type)) {
      if (seen ? seen.has(member) : members.includes(member)) continue;
      seen?.add(member);
      if (members.push(member) === FEW) seen = new Set(members);
    }
  }
  return members;
}

/** The union of exactly these types. */
export function unionOf(program: Program, types: readonly Type[]): Type {
  return unionOfDistinct(program, distinctMembers(types));
}

function unionOfDistinct(program: Program, members: Type[]): Type {
  if (members.length < 2) return members[0] ?? program.noReturn;
  const key = keyOf(members.sort((a, b) => a.id - b.id));
  let union = program.unions.get(key);
  if (!union) program.unions.set(key, (union = new UnionType(program, members)));
  return union;
}

/** The type of a value that is any of these: related classes join in their common ancestor, and like tuples in one tuple. */
export function merge(program: Program, types: readonly Type[]): Type {
  let only: Type = program.noReturn;
  for (const type of types) {
    if (type === only || type.kind === "noReturn") continue;
    if (only.kind !== "noReturn") return mergeSeveral(program, types);
    only = type;
  }
  return only;
}

/** A large union that came from a merge is not searched for related members again, so growing one costs only what is added. */
function mergeSeveral(program: Program, types: readonly Type[]): Type {
  let large: UnionType | undefined;
  for (const type of types) {
    if (type.kind === "union" && type.unrelatedIn === program.hierarchyVersion && type.members.length > (large?.members.length ?? FEW))
      large = type;
  }
  const added = large ? distinctMembers(types.flatMap((type) => membersOutside(type, large))) : distinctMembers(types);
  if (large && added.length === 0) return large;
  const merged = unionOfDistinct(program, joinRelated(large ? [...large.members] : [], added));
  if (merged.kind === "union") merged.unrelatedIn = program.hierarchyVersion;
  return merged;
}

/** Walks both lists once, since each is ordered by id. */
function membersOutside(type: Type, { members }: UnionType): Type[] {
  if (membersOf(type) === members) return [];
  let at = 0;
  return membersOf(type).filter((member) => {
    while (at < members.length && members[at].id < member.id) at++;
    return members[at] !== member;
  });
}

export const nilable = (type: Type): Type => merge(type.program, [type, type.program.nil]);

/** Makes the union that a recursive alias names. `resolve` may mention it inside generic arguments. */
export function recursiveUnion(program: Program, name: string, resolve: (itself: UnionType) => Type): UnionType {
  const union = new UnionType(program, []);
  union.aliasName = name;
  union.members = membersOf(resolve(union));
  if (union.members.length > 1) program.unions.set(keyOf(union.members), union);
  return union;
}

/** Adds to a list of unrelated types, and keeps it so. */
function joinRelated(joined: Type[], added: Type[]): Type[] {
  for (let member of added) {
    for (let index = 0; index < joined.length; index++) {
      const common = join(joined[index], member);
      if (!common) continue;
      member = common;
      joined.splice(index, 1);
      index = -1;
    }
    joined.push(member);
  }
  return joined;
}

function join(a: Type, b: Type): Type | undefined {
  if (a === b) return a;
  if (
    a.kind === "declared" &&
    b.kind === "declared" &&
    a.superclass?.declaration.root &&
    b.superclass === a.superclass &&
    !a.root &&
    !b.root
  )
    return undefined;
  if (isUnbound(a) || isUnbound(b)) return undefined;
  if (isModule(a) || isModule(b)) return isSubtype(b, a) ? a : isSubtype(a, b) ? b : undefined;
  if (a.kind === "metaclass" && b.kind === "metaclass") return commonAncestor(a.instance, b.instance)?.metaclass;
  if (a.kind === "instance" && b.kind === "instance" && a.declaration === b.declaration && a.args.length === b.args.length) {
    if (asTuple(a) || asNamedTuple(a)) return joinTuples(a, b);
    if (asProc(a)) return isSubtype(a, b) ? b : isSubtype(b, a) ? a : undefined;
  }
  return commonAncestor(a, b);
}

function joinTuples(a: GenericInstance, b: GenericInstance): Type | undefined {
  const others = a.keys ? a.keys.map((key) => b.args[b.keys!.indexOf(key)]) : b.args;
  if (others.some((other) => other === undefined)) return undefined;
  return instantiate(
    a.declaration,
    a.args.map((arg, index) => merge(a.program, [arg, others[index]])),
    a.keys,
  );
}

function commonAncestor(a: Type, b: Type): Type | undefined {
  const [left, right] = [devirtualize(a), devirtualize(b)];
  if (!isNominal(left) || !isNominal(right) || isModule(left) || isModule(right)) return undefined;
  if (left === a.program.reference || right === a.program.reference) {
    return left.declaration.form === "class" && right.declaration.form === "class" ? virtualOf(a.program.reference) : undefined;
  }
  for (let above: NominalType | undefined = left; above && !above.declaration.root; above = superclassOf(above)) {
    for (let other: NominalType | undefined = right; other; other = superclassOf(other)) {
      if (other === above) return isUnbound(above) ? undefined : virtualOf(above);
    }
  }
  return undefined;
}
