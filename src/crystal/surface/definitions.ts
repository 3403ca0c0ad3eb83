/** Finds the defs behind a method's name, applies their annotations, and makes a Signature of each. */
import type * as ast from "../syntax/ast.js";
import { toSource } from "../syntax/index.js";
import { overloadsOf } from "../types/declare/overloads.js";
import { isWhollyUsers } from "../types/model/ownership.js";
import type { Method } from "../types/model/members.js";
import type { MethodTable } from "../types/model/method-table.js";
import { declarationOf, methodsOf } from "../types/model/types.js";
import type { DeclaredType, NominalType, Type } from "../types/model/types.js";
import { MethodAnnotations, isAnnotated, numberIn } from "./annotations.js";
import type { Side } from "./annotations.js";
import { blockUseOf, iterates } from "./block-use.js";
import { declaredParameters, parameterOf, typeExpression } from "./signature.js";
import type { Parameter, Signature } from "./signature.js";

export interface Found {
  method: Method;
  /** The ancestor that has it, with its type arguments. */
  owner: Type;
  annotations: MethodAnnotations;
}

export const isLibraryMethod = (method: Method): boolean => !isWhollyUsers(method.def);

export const ownMethods = (owner: Type): MethodTable => methodsOf(owner)!;

function currentOverloads(owner: Type, name: string): Method[] {
  const declaration = declarationOf(owner)!;
  const all = ownMethods(owner).get(name) ?? [];
  return all.length < 2 ? all : overloadsOf(owner.kind === "metaclass" ? declaration.metaclass : declaration, name);
}

export const squeezed = (node: ast.Node | undefined): string => (node ? toSource(node).replace(/\s+/g, "") : "");

function sameParameters(method: Method, written: ast.Node | undefined): boolean {
  const wanted = declaredParameters(written);
  const { params } = method.def;
  return (
    params.length === wanted.length && params.every((param, index) => squeezed(param.restriction) === squeezed(wanted[index].restriction))
  );
}

/** For an overload that `Specialize` picks, the node of its new parameters, if any. */
export function specialization({ method, annotations }: Found): { params?: ast.Node } | undefined {
  const onDef = annotations.onDef("Specialize");
  if (onDef) return { params: onDef[0] };
  const onType = annotations.onType("Specialize");
  return onType && sameParameters(method, onType[0]) ? { params: onType[1] } : undefined;
}

function positionalCount({ method, annotations }: Found, params: Parameter[], lineage: DeclaredType[]): number | undefined {
  if (annotations.get("ForceKeywordArg")) return 0;
  const without = annotations.get("WrapWithoutKeywords");
  const count = numberIn(without?.[0]) ?? -1;
  if (without && count >= 0) return Math.min(count, params.length);
  if (without || /\W$/.test(method.def.name) || isAnnotated(lineage[0], "NoKeywordArgs")) return params.length;
  const byDefault =
    lineage.some((type) => isAnnotated(type, "DefaultOptionalArgsToKeywordArgs")) ||
    lineage[0].program.top.names.has("ANYOLITE_DEFAULT_OPTIONAL_ARGS_TO_KEYWORD_ARGS");
  return byDefault ? params.filter(({ defaultValue }) => !defaultValue).length : undefined;
}

export function signatureOf(found: Found, type: NominalType, lineage: DeclaredType[]): Signature {
  const { method, owner, annotations } = found;
  const { def } = method;
  const rewritten = specialization(found)?.params;
  const params = rewritten ? declaredParameters(rewritten) : def.params.map(parameterOf);
  const added = annotations.get("AddBlockArg");
  const arity = numberIn(added?.[0]);
  const ownBlock = blockUseOf(def);
  return {
    target: def.name === "initialize" ? "new" : def.name,
    params,
    splatIndex: rewritten ? undefined : def.splatIndex,
    doubleSplat: rewritten ? undefined : def.doubleSplat && parameterOf(def.doubleSplat),
    freeVars: def.freeVars,
    rewritten: rewritten !== undefined,
    block:
      added && ownBlock
        ? { ...ownBlock, whole: undefined, arity, output: added[1] && typeExpression(added[1]), ignored: false, padded: arity === 0 }
        : ownBlock,
    iterates: !added && ownBlock !== undefined && iterates(def, ownBlock),
    storesBlock: !ownBlock && annotations.get("StoreBlockArg") !== undefined,
    returnsNil: annotations.get("ReturnNil") !== undefined,
    returnType: def.name === "initialize" ? undefined : def.returnType,
    positionalCount: positionalCount(found, params, lineage),
    scope: { owner: owner.kind === "metaclass" ? owner.instance : owner, self: type },
    library: isLibraryMethod(method),
    doc: def.doc,
    origin: method,
  };
}

/** An overload that a nearer type defines again is hidden. */
export function withoutOverridden(all: Found[]): Found[] {
  if (all.every(({ owner }) => owner === all[0].owner)) return all;
  const keyOf = ({ method: { def } }: Found): string =>
    [
      ...def.params.map((param) => `${param.externalName}:${squeezed(param.restriction)}`),
      def.yieldArity !== undefined || def.blockParam !== undefined,
    ].join();
  return all.filter(
    (found, index) => !all.slice(0, index).some((nearer) => nearer.owner !== found.owner && keyOf(nearer) === keyOf(found)),
  );
}

export function narrowed(all: Found[]): Found[] {
  const chosen = all.filter(specialization);
  return chosen.length > 0 ? chosen : all;
}

export function findAll(owners: Type[], name: string, side: Side, lineage: DeclaredType[]): Found[] {
  return owners.flatMap((owner) =>
    currentOverloads(owner, name).map((method) => ({ method, owner, annotations: new MethodAnnotations(method, side, lineage) })),
  );
}
