/** Whether a struct is plain data: its fields are all there is to it, and perhaps nothing changes them. */
import type { RecordFacts } from "../../image/surface.js";
import type * as ast from "../syntax/ast.js";
import { childrenOf } from "../syntax/index.js";
import { instanceVariables, unlessInvalid } from "../types/declare/index.js";
import { ancestorsOf } from "../types/model/hierarchy.js";
import type { Method } from "../types/model/members.js";
import { isUserType } from "../types/model/ownership.js";
import { isEnum, isNominal } from "../types/model/types.js";
import type { DeclaredType, Type } from "../types/model/types.js";
import { isLibraryMethod } from "./definitions.js";
import { expectationOf } from "./expectations.js";
import type { VisibleMethods } from "./methods.js";
import type { Signature } from "./signature.js";

const statementsOf = (body: ast.Node): ast.Node[] =>
  (body.kind === "Expressions" ? body.items : [body]).filter(({ kind }) => kind !== "Nop");

function onlyGives(signatures: Signature[], variable: string): boolean {
  const [only, ...others] = signatures;
  const [body, ...more] = only?.origin ? statementsOf(only.origin.def.body) : [];
  const takesNothing = others.length === 0 && only?.params.length === 0 && !only.block;
  return takesNothing && more.length === 0 && body?.kind === "InstanceVar" && body.name === variable;
}

/** An `initialize` that has one `@field` parameter for each field, in order, and no body of its own. */
function onlyStores(signature: Signature, fields: [string, Type][]): boolean {
  const { origin, params, splatIndex, doubleSplat, block } = signature;
  if (origin?.def.name !== "initialize" || splatIndex !== undefined || doubleSplat || block) return false;
  const stores = (param: Signature["params"][number], [name, type]: [string, Type]): boolean => {
    const expectation = expectationOf(param, signature);
    return param.name === name && param.assigns === `@${name}` && expectation.kind === "exact" && expectation.type === type;
  };
  const isAsLong = params.length === fields.length && statementsOf(origin.def.body).length === fields.length;
  return isAsLong && params.every((param, index) => stores(param, fields[index]));
}

/** What a macro would write is not known yet, so it counts as a change. */
function mayChangeSelf(node: ast.Node, isMacro: (name: string) => boolean): boolean {
  const isVariable = ({ kind }: ast.Node): boolean => kind === "InstanceVar";
  if (node.kind === "MacroExpression" || node.kind === "MacroIf" || node.kind === "MacroFor" || node.kind === "PointerOf") return true;
  if ((node.kind === "Assign" || node.kind === "OpAssign") && isVariable(node.target)) return true;
  if (node.kind === "MultiAssign" && node.targets.flatMap((target) => [target, ...childrenOf(target)]).some(isVariable)) return true;
  if (node.kind === "Call" && (node.name === "initialize" || isMacro(node.name))) return true;
  return childrenOf(node).some((child) => mayChangeSelf(child, isMacro));
}

function usersMethods(type: Type): Method[] {
  const lineage = ancestorsOf(type).flatMap((each) => (isNominal(each) && each !== type.program.top ? [each.declaration] : []));
  return lineage
    .filter(isUserType)
    .flatMap(({ methods }) => [...methods.keys()].flatMap((name) => methods.get(name) ?? []))
    .filter((method) => !isLibraryMethod(method));
}

function usersMacros({ program }: Type): Set<string> {
  const owners = program.types.filter(
    (each): each is DeclaredType => each.kind === "declared" && (isUserType(each) || each === program.top),
  );
  return new Set(owners.flatMap(({ macros }) => [...macros].filter(([, all]) => all.some(isUsersMacro)).map(([name]) => name)));
}

const isUsersMacro = ({ macro }: { macro: ast.Node }): boolean => !macro.source.library;

export function recordFactsOf(type: Type, tableOf: (side: "instance" | "class") => VisibleMethods): RecordFacts<Type> | null {
  if (!isNominal(type) || !isUserType(type.declaration)) return null;
  const methods = usersMethods(type);
  const defines = (name: string): boolean => methods.some(({ def }) => def.name === name);
  const comparesFields = !defines("==") && !defines("hash") && !(type.declaration.form === "struct" && defines("<=>"));
  if (isEnum(type)) {
    const fields: [string, Type][] = [["value", type.program.numbers[type.declaration.numberKind ?? "i32"]]];
    return defines("value") ? null : { fields, storable: true, constructs: false, immutable: true, comparesFields };
  }
  const variables = type.declaration.form === "struct" && !type.declaration.abstract && unlessInvalid(() => instanceVariables(type));
  if (!variables || variables.size === 0) return null;
  const fields = Array.from(variables, ([name, variable]): [string, Type] => [name.slice(1), variable.type]);
  if (!fields.every(([name]) => onlyGives(tableOf("instance").get(name)?.signatures() ?? [], `@${name}`))) return null;
  const constructors = tableOf("class").get("new")?.signatures() ?? [];
  const others = constructors.filter((signature) => !onlyStores(signature, fields));
  const storable = others.length < constructors.length;
  const macros = usersMacros(type);
  return {
    fields,
    storable,
    constructs: storable && others.every(({ params, splatIndex }) => splatIndex === undefined && params.length < fields.length),
    immutable: !methods.some(({ def }) => def.name !== "initialize" && mayChangeSelf(def.body, (name) => macros.has(name))),
    comparesFields,
  };
}
