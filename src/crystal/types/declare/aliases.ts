/** Resolving aliases, recursive ones included. */
import { fail } from "../../../source/diagnostic.js";
import type * as ast from "../../syntax/ast.js";
import { childrenOf, toSource } from "../../syntax/index.js";
import type { Alias } from "../model/members.js";
import type { Program } from "../model/program.js";
import { qualifiedName } from "../model/type-names.js";
import { isUnbound, membersOf } from "../model/types.js";
import type { Type, UnionType } from "../model/types.js";
import { recursiveUnion } from "../model/unions.js";
import { isTopLevel } from "./records.js";
import { resolveType } from "./type-expressions.js";

/** Unwinds to the alias that turned out to mention itself, which then starts again with a stand-in. */
class SelfReference extends Error {
  constructor(readonly alias: Alias) {
    super(`alias ${alias.name} mentions itself`);
  }
}

const resolving = new Set<Alias>();

const aliasName = ({ owner, name }: Alias): string => (isTopLevel(owner) ? name : `${qualifiedName(owner)}::${name}`);

export function resolveAlias(alias: Alias): Type {
  if (alias.resolved) return alias.resolved;
  if (resolving.has(alias)) throw new SelfReference(alias);
  resolving.add(alias);
  try {
    return (alias.resolved = aliasedType(alias));
  } catch (error) {
    if (error instanceof SelfReference && error.alias === alias) return resolveRecursive(alias);
    throw error;
  } finally {
    resolving.delete(alias);
  }
}

/** An alias may be needed before the types that it would measure are complete. */
function refuseMeasures(node: ast.Node): void {
  if (/(Size|Align|Offset)Of$/.test(node.kind)) fail(node, `can't use ${toSource(node)} as a generic type argument`);
  childrenOf(node).forEach(refuseMeasures);
}

function aliasedType({ owner, value }: Alias): Type {
  refuseMeasures(value);
  const type = resolveType(value, { owner, self: owner, typeOf: (node) => fail(node, "can't use 'typeof' here") });
  if (isUnbound(type)) {
    const written = value.source.text.slice(value.start, value.end).split(/\W+/);
    const parameter = owner.typeParams?.find(({ name }) => written.includes(name));
    if (parameter) fail(value, `undefined constant ${parameter.name}`, "An alias cannot use the type parameters of the type around it.");
  }
  return type;
}

function resolveRecursive(alias: Alias): Type {
  const { program } = alias.owner;
  try {
    const union = recursiveUnion(program, aliasName(alias), (itself) => {
      alias.resolved = itself;
      const type = aliasedType(alias);
      if (type === itself || membersOf(type).includes(itself)) {
        fail(alias.span, `infinite recursive definition of alias ${aliasName(alias)}`);
      }
      return type;
    });
    spreadInUnions(program, union);
    return union;
  } catch (error) {
    alias.resolved = undefined;
    throw error;
  }
}

/** In `alias A = Int32 | Array(A?)`, the union `A?` was made while A had no members to give it. */
function spreadInUnions(program: Program, alias: UnionType): void {
  for (const union of [...program.unions.values()]) {
    if (!union.members.includes(alias)) continue;
    const members = new Set(union.members.flatMap((member) => (member === alias ? alias.members : [member])));
    union.members = [...members].sort((a, b) => a.id - b.id);
    union.aliasName ??= [alias.aliasName, ...union.members.filter((member) => !alias.members.includes(member))].join(" | ");
    const key = union.members.map(({ id }) => id).join();
    if (!program.unions.has(key)) program.unions.set(key, union);
  }
}
