/** Adding methods to types. Nothing here reads a def's body, which the library loads on first use. */
import { fail } from "../../../source/diagnostic.js";
import { namesInIndex } from "../../stdlib-pack/format.js";
import { readerOf } from "../../stdlib-pack/reader.js";
import type * as ast from "../../syntax/ast.js";
import type { AnnotationUse, Method, Owner } from "../model/members.js";
import { declarationOf, DeclaredType, methodsOf } from "../model/types.js";

import { resolveAnnotation } from "./annotations.js";
import { homeOf, isTopLevel, isUserCode, programRecord, typeRecord } from "./records.js";
import { resolveType, scopeOf } from "./type-expressions.js";

export function addMethod(
  owner: Owner,
  def: ast.Def,
  visibility: ast.Visibility = "public",
  annotations: readonly AnnotationUse[] = [],
): Method {
  const method = { def, owner, visibility, annotations };
  owner.program.methodCount++;
  owner.program.onChange(declarationOf(owner)!, def.name);
  methodsOf(owner)!.add(method);
  return method;
}

export function declareIndexedMethods({ methods, classMethods, source }: ast.MethodIndex, type: DeclaredType): void {
  const library = readerOf(type.program.options.loader.library);
  const addWaiting = (owner: Owner, index: string): void =>
    methodsOf(owner)!.addWaiting({
      names: () => namesInIndex(index),
      named: (name) =>
        library
          .defsNamed(name, index, source)
          ?.map(({ def, visibility, annotations }) => ({
            def,
            owner,
            visibility,
            annotations: annotations.map((node) => resolveAnnotation(node, type)),
          })),
    });
  type.program.methodCount++;
  type.program.onChange(type);
  if (methods) addWaiting(type, methods);
  if (classMethods) addWaiting(type.metaclass, classMethods);
}

function ownerOf(def: ast.Def, scope: DeclaredType, visibility: ast.Visibility): Owner {
  const { receiver } = def;
  if (!receiver) return homeOf(scope, visibility, def);
  if (receiver.kind === "Var" && receiver.name === "self") return isTopLevel(scope) ? homeOf(scope, visibility, def) : scope.metaclass;
  if (receiver.kind !== "Path") fail(receiver, "def receiver can only be a Type or self");
  const type = resolveType(receiver, scopeOf(scope));
  if (type.kind === "union" && type.aliasName !== undefined) {
    type.program.hierarchyVersion++;
    return (type.aliasMethods ??= new DeclaredType(type.program, "module", `(${type.aliasName})`, scope)).metaclass;
  }
  if (type.kind === "instance") fail(receiver, `can't define method in generic instance ${type}`);
  if (type.kind !== "declared") fail(receiver, `can't define method in ${type}`);
  return type.metaclass;
}

function checkPlacement(def: ast.Def, owner: Owner): void {
  if (def.abstract) {
    if (owner.kind === "metaclass") fail(def, "can't define abstract def on metaclass");
    if (owner.form !== "module" && !owner.abstract && !owner.root) fail(def, `can't define abstract def on non-abstract ${owner.form}`);
  }
  if (owner.kind === "metaclass") return;
  if (def.name === "initialize" && owner.form === "enum") fail(def, "enums can't define an `initialize` method, try using `def self.new`");
  if (def.name === "finalize" && owner.form === "struct") fail(def, "structs can't have finalizers because they are not tracked by the GC");
}

/** The library declares its variables, or assigns them in `initialize`. */
const mayDeclareVariables = ({ source, name }: ast.Def): boolean => !source.library || !!source.expansion || name === "initialize";

export function declareMethod(
  def: ast.Def,
  scope: DeclaredType,
  visibility: ast.Visibility,
  annotations: readonly AnnotationUse[],
): Method {
  const owner = ownerOf(def, scope, visibility);
  checkPlacement(def, owner);
  const method = addMethod(owner, def, visibility, annotations);
  const type = declarationOf(owner)!;
  if (def.abstract) typeRecord(type).abstractMethods.push(method);
  else if (mayDeclareVariables(def) && !isTopLevel(type)) typeRecord(type).code.push(method);
  if (type !== scope && !isTopLevel(type) && isUserCode(def)) programRecord(type.program).userTypes.add(type);
  return method;
}
