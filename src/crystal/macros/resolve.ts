/** What a constant's name or a type expression stands for in macro code. */
import { fail } from "../../source/diagnostic.js";
import type * as ast from "../syntax/ast.js";
import { isUserCode } from "../types/declare/records.js";
import { measure } from "../types/declare/sizes.js";
import { lookupPath, resolveType, undefinedConstant } from "../types/declare/index.js";
import type { Constant, TypeScope } from "../types/model/members.js";
import { asNamedTuple, asTuple, declarationOf, isEnum, isNominal, membersOf } from "../types/model/types.js";
import type { Type } from "../types/model/types.js";
import type { Interpreter } from "./interpreter.js";
import { macroViewOf } from "./state.js";
import { integer, namedTuple, tuple, typeNode } from "./values.js";

export function resolveNode(interpreter: Interpreter, node: ast.Node): ast.Node {
  const { scope } = interpreter.context;
  if (node.kind !== "Path") return typeNode(resolveType(node, scope));
  // A macro that an inherited method calls sees the names of the receiver's type.
  const ofReceiver = interpreter.caller && isUserCode(node) ? lookupPath(node, { ...scope, owner: scope.self }) : undefined;
  const found = lookupPath(node, scope) ?? ofReceiver ?? undefinedConstant(node, scope);
  if (found.kind === "constant") return constantValue(interpreter, found);
  return (namesVariadicParameter(node, scope) && spreadType(found)) || typeNode(found);
}

export function constantValue(interpreter: Interpreter, constant: Constant): ast.Node {
  interpreter.constantsRead.add(constant);
  interpreter.sawUserText ||= !constant.span.source.library;
  const value = macroViewOf(constant);
  const sharesScope = constant.scope === declarationOf(interpreter.context.scope.owner);
  return value.kind === "MacroExpression" && sharesScope ? interpreter.evaluate(value.value) : value;
}

/** The `T` of `Tuple(*T)`, `NamedTuple(T)` and the like, which macros see as a literal of types. */
function namesVariadicParameter({ names, global }: ast.Path, { owner, freeVars }: TypeScope): boolean {
  if (global || names.length > 1 || freeVars?.has(names[0])) return false;
  const generic = declarationOf(owner) ?? owner.program.union;
  const index = generic === owner.program.namedTuple ? 0 : generic.splatIndex;
  return index !== undefined && generic.typeParams?.[index].name === names[0];
}

/** A tuple or named tuple type as a literal that holds its element types. */
export function spreadType(type: Type): ast.TupleLiteral | ast.NamedTupleLiteral | undefined {
  const named = asNamedTuple(type);
  if (named) return namedTuple(named.args.map((arg, index) => ({ name: named.keys![index], value: typeNode(arg) })));
  const elements = asTuple(type)?.args;
  return elements && tuple(elements.map(typeNode));
}

/** Whether no later declaration can change how large the type is. A struct may still gain variables, and a module includers. */
function hasStableLayout(type: Type): boolean {
  if (type.kind === "union") return membersOf(type).every(hasStableLayout);
  if (!isNominal(type)) return true;
  const { declaration, program } = type;
  if (declaration.form === "class" || isEnum(type)) return type.kind === "instance" || !declaration.typeParams;
  const isBuiltIn = declaration.numberKind !== undefined || declaration.superclass === program.value;
  if (!isBuiltIn || declaration.abstract) return false;
  if (type.kind === "declared") return !type.typeParams;
  return declaration === program.pointer || declaration === program.proc || type.args.every(hasStableLayout);
}

export function evaluateSize({ context }: Interpreter, node: ast.SizeOf): ast.Node {
  const [keyword, quality] = node.kind === "SizeOf" ? ["sizeof", "size"] : ["alignof", "alignment"];
  const type = node.target.kind === "TypeOf" ? undefined : resolveType(node.target, context.scope);
  if (!type || !hasStableLayout(type)) {
    fail(node.target, `argument to \`${keyword}\` inside macros must be a type with a stable ${quality}`);
  }
  return integer(measure(node.kind, type, node));
}
