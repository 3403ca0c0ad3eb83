/** Finding the type or constant that a path names. */
import { didYouMean, fail, similarName } from "../../../source/diagnostic.js";
import type { Span } from "../../../source/source.js";
import type * as ast from "../../syntax/ast.js";
import { tupleOf, typeArgument } from "../model/generics.js";
import { ancestorsOf } from "../model/hierarchy.js";
import type { Alias, Constant, TypeScope } from "../model/members.js";
import type { Program } from "../model/program.js";
import { orderedMembers, qualifiedName } from "../model/type-names.js";
import { declarationOf, isNominal, isUnbound } from "../model/types.js";
import type { DeclaredType, NominalType, Type } from "../model/types.js";
import { resolveAlias } from "./aliases.js";
import { libraryHint } from "./library-names.js";
import { fileScope, isTopLevel, programRecord } from "./records.js";

export type Named = Type | Constant | Alias;

export const pathText = (path: ast.Path): string => (path.global ? "::" : "") + path.names.join("::");

/** What a namespace itself holds under a name, after loading any library file that waits for that name. */
export function ownName(namespace: DeclaredType, name: string): Named | undefined {
  const waiting = programRecord(namespace.program).autoloads.get(name);
  if (waiting) {
    const prefix = namespace === namespace.program.top ? "" : qualifiedName(namespace);
    for (const file of waiting) if (file.namespace === prefix) file.load();
  }
  return namespace.names.get(name);
}

/** The type whose names are in reach from a value or a class of this type. */
function nominalBehind(type: Type): NominalType | undefined {
  if (type.kind === "metaclass") return nominalBehind(type.instance);
  if (type.kind === "virtual") return type.base;
  return isNominal(type) ? type : undefined;
}

export function inheritedName(type: NominalType, name: string): Named | undefined {
  for (const ancestor of ancestorsOf(type)) {
    if (!isNominal(ancestor)) continue;
    const argument = ancestor.kind === "instance" ? typeArgument(ancestor, name) : undefined;
    const found = argument ?? ownName(ancestor.declaration, name);
    if (found) return found;
  }
  return undefined;
}

function topLevelName(program: Program, name: string, span: Span): Named | undefined {
  return fileScope(program, span)?.names.get(name) ?? ownName(program.top, name) ?? inheritedName(program.top, name);
}

function firstName(path: ast.Path, scope: TypeScope): Named | undefined {
  const [name] = path.names;
  const { owner } = scope;
  if (!path.global) {
    const bound = scope.freeVars?.get(name) ?? unionArgument(scope, name);
    if (bound) return bound;
    let type = nominalBehind(owner);
    const parameter = type?.kind === "declared" ? type.typeParams?.find((param) => param.name === name) : undefined;
    if (parameter) return parameter;
    for (let isOwn = true; type && !isTopLevel(type); [type, isOwn] = [type.declaration.namespace, false]) {
      if (type.declaration.name === name && !ownName(type.declaration, name)) return type.declaration;
      const found = inheritedName(type, name);
      // The type parameters of a namespace mean nothing in the types inside it.
      if (found && (isOwn || found.kind === "constant" || found.kind === "alias" || !isUnbound(found))) return found;
    }
  }
  const global = topLevelName(owner.program, name, path);
  if (global || path.global || !path.source.expansion || scope.self === owner) return global;
  // Macro code in an inherited method may paste in a name that the subclass wrote, as in an annotation.
  return firstName(path, { owner: scope.self, self: scope.self });
}

/** In the class methods of a union, `T` is the tuple of its members. */
function unionArgument({ owner, self }: TypeScope, name: string): Type | undefined {
  if (name !== "T" || self.kind !== "union") return undefined;
  const declaration = declarationOf(owner);
  return !declaration || declaration === self.program.union ? tupleOf(self.program, orderedMembers(self.members)) : undefined;
}

const withoutAlias = (named: Named): Type | Constant => (named.kind === "alias" ? resolveAlias(named) : named);

function nestedName(outer: Named, name: string): Named | undefined {
  const namespace = withoutAlias(outer);
  const type = namespace.kind === "constant" ? undefined : nominalBehind(namespace);
  return type && inheritedName(type, name);
}

export function lookupPath(path: ast.Path, scope: TypeScope): Type | Constant | undefined {
  let found = firstName(path, scope);
  for (let index = 1; found && index < path.names.length; index++) {
    found = nestedName(found, path.names[index]);
    if (found && "visibility" in found && found.visibility === "private") {
      const name = found.kind === "declared" ? qualifiedName(found) : `${qualifiedName(found.owner)}::${found.name}`;
      fail(path, `private constant ${name} referenced`);
    }
  }
  return found && withoutAlias(found);
}

function namesInside(type: Type | Constant | undefined): string[] {
  const nominal = type && type.kind !== "constant" ? nominalBehind(type) : undefined;
  return nominal ? ancestorsOf(nominal).flatMap((ancestor) => [...(declarationOf(ancestor)?.names.keys() ?? [])]) : [];
}

function namesInReach(path: ast.Path, { owner }: TypeScope): string[] {
  const { program } = owner;
  const names: string[] = [];
  for (let type = declarationOf(owner); type && !path.global; type = type.namespace) names.push(...namesInside(type));
  return [...names, ...namesInside(fileScope(program, path)), ...namesInside(program.top), ...programRecord(program).autoloads.keys()];
}

function spellingHint(path: ast.Path, scope: TypeScope): string | undefined {
  const prefix = (length: number): Type | Constant | undefined => lookupPath({ ...path, names: path.names.slice(0, length) }, scope);
  const missing = path.names.findIndex((_, index) => !prefix(index + 1));
  if (missing < 0) return undefined;
  const name = path.names[missing];
  const known = libraryHint(path.names.slice(0, missing + 1).join("::"));
  if (known) return known;
  if (missing > 0) {
    const similar = similarName(name, namesInside(prefix(missing)));
    return similar && `Did you mean '${[...path.names.slice(0, missing), similar].join("::")}'?`;
  }
  return didYouMean(name, namesInReach(path, scope));
}

export function undefinedConstant(path: ast.Path, scope: TypeScope): never {
  fail(path, `undefined constant ${pathText(path)}`, spellingHint(path, scope));
}

/** A type that the compiler expects the library to define. */
export function globalType(program: Program, name: string): Type {
  let found: Named | undefined = program.top;
  for (const part of name.split("::")) found &&= nestedName(found, part);
  const type = found && withoutAlias(found);
  if (!type || type.kind === "constant") fail(undefined, `undefined constant ${name}`);
  return type;
}
