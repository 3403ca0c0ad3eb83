/** Finds the built-in method or function that a call in macro code means. */
import { fail } from "../../../source/diagnostic.js";
import type * as ast from "../../syntax/ast.js";
import type { BuiltIn, Methods } from "../invocation.js";
import { COMMON_METHODS } from "./common.js";
import { DEFINITION_METHODS } from "./definitions.js";
import { FUNCTIONS, LIBRARY_FUNCTIONS } from "./functions.js";
import { HASH_METHODS } from "./hashes.js";
import { LIST_METHODS } from "./lists.js";
import { NODE_METHODS } from "./nodes.js";
import { NUMBER_METHODS } from "./numbers.js";
import { RANGE_METHODS } from "./ranges.js";
import { TEXT_METHODS } from "./text.js";
import { META_VAR_METHODS, TYPE_METHODS } from "./types.js";

/** The abstract classes of the macro language, and the kinds below each. */
const FAMILIES: Record<string, string[] | undefined> = {
  BinaryOp: ["And", "Or"],
  ControlExpression: ["Return", "Break", "Next"],
  UnaryExpression: ["Not", "PointerOf", "SizeOf", "InstanceSizeOf", "AlignOf", "InstanceAlignOf", "Splat", "DoubleSplat", "MacroVerbatim"],
};

function ownMethods({ kind }: ast.Node): Methods<never> | undefined {
  switch (kind) {
    case "StringLiteral":
    case "SymbolLiteral":
    case "MacroId":
      return TEXT_METHODS;
    case "ArrayLiteral":
    case "TupleLiteral":
      return LIST_METHODS;
    case "HashLiteral":
    case "NamedTupleLiteral":
      return HASH_METHODS;
    case "NumberLiteral":
      return NUMBER_METHODS;
    case "RangeLiteral":
      return RANGE_METHODS;
    case "TypeNode":
      return TYPE_METHODS;
    case "MetaVar":
      return META_VAR_METHODS;
    default:
      return NODE_METHODS[kind] ?? DEFINITION_METHODS[kind];
  }
}

function find<Self>(methods: Methods<Self> | undefined, name: string): BuiltIn<Self> | undefined {
  return methods && Object.hasOwn(methods, name) ? methods[name] : undefined;
}

export function findMethod(receiver: ast.Node, name: string): BuiltIn<ast.Node> | undefined {
  // The table was picked by the receiver's kind, so its methods take this receiver.
  return find(ownMethods(receiver) as Methods<ast.Node> | undefined, name) ?? find(COMMON_METHODS, name);
}

export const methodNames = (receiver: ast.Node): string[] => Object.keys({ ...ownMethods(receiver), ...COMMON_METHODS });

export function findFunction({ name, source }: ast.Call): BuiltIn<undefined> | undefined {
  return find(FUNCTIONS, name) ?? (source.library ? find(LIBRARY_FUNCTIONS, name) : undefined);
}

/** `is_a?`, which in a macro asks about the kind of node. */
export function isInstanceOf(value: ast.Node, target: ast.Node): boolean {
  if (target.kind === "Union") return target.types.some((member) => isInstanceOf(value, member));
  if (target.kind !== "Path") fail(target, "argument to is_a? in a macro must be the name of a kind of node, such as StringLiteral");
  const name = target.names.join("::");
  return name === value.kind || name === "ASTNode" || (FAMILIES[name]?.includes(value.kind) ?? false);
}
