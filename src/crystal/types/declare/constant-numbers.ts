/** Integer arithmetic at compile time, for enum members and for the numbers in generic types. */
import { fail } from "../../../source/diagnostic.js";
import type * as ast from "../../syntax/ast.js";
import { wrapToKind } from "../../syntax/number-kinds.js";
import { measure, offsetOf } from "./sizes.js";
import type { Constant, TypeScope } from "../model/members.js";
import { findMacro } from "./macros.js";
import { lookupPath, undefinedConstant } from "./names.js";
import { resolveType, scopeOf } from "./type-expressions.js";

const MAX_DEPTH = 200;
const WIDEST_SHIFT = 128n;

function floorDivide(a: bigint, b: bigint): bigint {
  return a / b - (a % b !== 0n && a < 0n !== b < 0n ? 1n : 0n);
}

const UNARY = new Map<string, (a: bigint) => bigint>([
  ["+", (a) => a],
  ["-", (a) => -a],
  ["~", (a) => ~a],
]);
const BINARY = new Map<string, (a: bigint, b: bigint) => bigint>([
  ["+", (a, b) => a + b],
  ["-", (a, b) => a - b],
  ["*", (a, b) => a * b],
  ["&+", (a, b) => a + b],
  ["&-", (a, b) => a - b],
  ["&*", (a, b) => a * b],
  ["//", floorDivide],
  ["%", (a, b) => a - b * floorDivide(a, b)],
  ["&", (a, b) => a & b],
  ["|", (a, b) => a | b],
  ["^", (a, b) => a ^ b],
  ["<<", (a, b) => (b > WIDEST_SHIFT ? 0n : a << b)],
  [">>", (a, b) => (b < -WIDEST_SHIFT ? 0n : a >> b)],
]);

/** With `kind`, the operators that wrap around do so at that width. */
export function evaluateInteger(root: ast.Node, rootScope: TypeScope, kind?: ast.NumberKind): bigint {
  const known = new Map<Constant, bigint>();

  function evaluate(node: ast.Node, scope: TypeScope, depth: number): bigint {
    if (depth > MAX_DEPTH) fail(root, "invalid constant value: it depends on itself");
    const context = { program: scope.owner.program, type: scope.owner, scope, locals: [] };
    switch (node.kind) {
      case "NumberLiteral":
        return node.numberKind[0] === "f" ? fail(node, `constant value must be an integer, not ${node.numberKind}`) : BigInt(node.value);
      case "Path":
        return named(node, scope, depth + 1);
      case "Expressions":
        if (node.items.length === 1) return evaluate(node.items[0], scope, depth);
        break;
      case "MacroExpression":
      case "MacroIf":
      case "MacroFor":
        return evaluate(context.program.macros.expandInline(node, context), scope, depth + 1);
      case "SizeOf":
      case "InstanceSizeOf":
      case "AlignOf":
      case "InstanceAlignOf":
        return BigInt(measure(node.kind, resolveType(node.target, scope), node));
      case "OffsetOf": {
        const { target, member } = node;
        const place = member.kind === "InstanceVar" ? member.name : Number(evaluate(member, scope, depth));
        return BigInt(offsetOf(resolveType(target, scope), place, node));
      }
      case "Call": {
        const result = operate(node, (operand) => evaluate(operand, scope, depth));
        if (result !== undefined) return kind && /^(~|<<|&.)$/.test(node.name) ? wrapToKind(result, kind) : result;
        const owner = node.receiver?.kind === "Path" ? lookupPath(node.receiver, scope) : scope.owner;
        const macro = owner && owner.kind !== "constant" ? findMacro(node, owner) : undefined;
        if (macro) return evaluate(context.program.macros.expandCall(macro, node, context), scope, depth + 1);
        break;
      }
      default:
    }
    return fail(node, "invalid constant value", "Only integers, constants and arithmetic on them are known at compile time.");
  }

  function named(path: ast.Path, scope: TypeScope, depth: number): bigint {
    const found = lookupPath(path, scope) ?? undefinedConstant(path, scope);
    if (found.kind === "number") return found.value;
    if (found.kind !== "constant") fail(path, "invalid constant value");
    if (!known.has(found)) known.set(found, found.enumValue ?? evaluate(found.value, scopeOf(found.scope), depth));
    return known.get(found)!;
  }

  return evaluate(root, rootScope, 0);
}

function operate(call: ast.Call, evaluate: (operand: ast.Node) => bigint): bigint | undefined {
  if (!call.receiver || call.args.length > 1) return undefined;
  if (call.args.length === 0) return UNARY.get(call.name)?.(evaluate(call.receiver));
  const operator = BINARY.get(call.name);
  if (!operator) return undefined;
  const [left, right] = [evaluate(call.receiver), evaluate(call.args[0])];
  if (right === 0n && (call.name === "//" || call.name === "%")) fail(call, "Division by 0");
  return operator(left, right);
}
