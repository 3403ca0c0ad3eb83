/** Building unions. */
import { instantiate } from "./generics.js";
import { isSubtype, superclassOf, virtualOf } from "./hierarchy.js";
import type { Program } from "./program.js";
import { UnionType, asNamedTuple, asProc, asTuple, devirtualize, isModule, isNominal, isUnbound, membersOf } from "./types.js";
import type { GenericInstance, NominalType, Type } from "./types.js";

const keyOf = (members: readonly Type[]): string => members.map(({ id }) => id).join();

function distinctMembers(types: readonly Type[]): Type[] {
  const members: Type[] = [];
  for (const type of types) {
    // A recursive alias has no members while it is being resolved, and then stands for itself.
    for (const member of type.kind === "union" && type.members.length === 0 ? [type] : membersOf(type)) {
      if (!members.includes(member)) members.push(member);
    }
  }
  return members;
}

/** The union of exactly these types. */
export function unionOf(program: Program, types: readonly Type[]): Type {
  const members = distinctMembers(types);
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
    if (only.kind !== "noReturn") return unionOf(program, joinRelated(distinctMembers(types)));
    only = type;
  }
  return only;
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

function joinRelated(members: Type[]): Type[] {
  const joined: Type[] = [];
  for (let member of members) {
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
