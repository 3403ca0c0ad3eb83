/** Conditions, and what each outcome tells about the types of locals. */
import type * as ast from "../../syntax/ast.js";
import type { Expr } from "../ir.js";
import type { Program } from "../model/program.js";
import { membersOf } from "../model/types.js";
import type { Type } from "../model/types.js";
import { merge, unionOf } from "../model/unions.js";
import { bool, cast, neverReturns, sequence, staticTruth, truthOfType } from "./build.js";
import { expansionOf, typeExpression } from "./expressions.js";
import { joinFlows } from "./flow.js";
import type { Flow, Local } from "./flow.js";
import type { Frame } from "./frame.js";
import { isOpen, subtract } from "./subtypes.js";
import { balanced } from "./sugar.js";
import { typeTest } from "./type-queries.js";

export interface Condition {
  expr: Expr;
  truthy: Flow;
  falsy: Flow;
}

const truthyPart = (type: Type): Type => subtract(type, type.program.nil);

const falsyPart = (type: Type): Type =>
  unionOf(
    type.program,
    membersOf(type).filter((member) => truthOfType(member) !== true),
  );

/** The local whose value an expression is. */
function subjectOf(frame: Frame, node: ast.Node): Local | undefined {
  if (node.kind === "Var") return frame.find(node.name);
  if (node.kind === "Assign") return subjectOf(frame, node.target);
  return node.kind === "Expressions" && node.items.length === 1 ? subjectOf(frame, node.items[0]) : undefined;
}

function split(frame: Frame, expr: Expr, local: Local | undefined, truthy: Type, falsy: Type): Condition {
  const { flow } = frame;
  if (neverReturns(expr)) flow.dead = true;
  if (!local) return { expr, truthy: flow.copy(), falsy: flow };
  return { expr, truthy: flow.narrowed(local, truthy), falsy: flow.narrowed(local, falsy) };
}

export function typeCondition(frame: Frame, node: ast.Node): Condition {
  switch (node.kind) {
    case "And":
    case "Or":
      return typeLogical(frame, balanced(node));
    case "Not": {
      const { expr, truthy, falsy } = typeCondition(frame, node.value);
      return { expr: negate(expr), truthy: falsy, falsy: truthy };
    }
    case "IsA":
    case "RespondsTo": {
      const { expr, passes, fails } = typeTest(frame, node);
      return split(frame, expr, passes && subjectOf(frame, node.value), passes!, fails!);
    }
    case "Expressions":
      if (node.items.length === 1) return typeCondition(frame, node.items[0]);
      break;
    case "Assign":
      if (node.target.kind === "Var" && node.value.kind !== "Var") break;
      return typeAssignedCondition(frame, node);
    default:
  }
  const expansion = expansionOf(frame, node);
  return expansion ? typeCondition(frame, expansion) : typePlain(frame, node);
}

function typePlain(frame: Frame, node: ast.Node): Condition {
  const expr = typeExpression(frame, node);
  const local = subjectOf(frame, node);
  return local
    ? split(frame, expr, local, truthyPart(expr.type), falsyPart(expr.type))
    : split(frame, expr, undefined, expr.type, expr.type);
}

/** `if a = b` tells as much about `b` as about `a`. */
function typeAssignedCondition(frame: Frame, node: ast.Assign): Condition {
  const { expr, truthy, falsy } = typePlain(frame, node);
  const local = node.value.kind === "Var" ? frame.find(node.value.name) : undefined;
  if (!local || neverReturns(expr)) return { expr, truthy, falsy };
  return { expr, truthy: truthy.narrowed(local, truthyPart(expr.type)), falsy: falsy.narrowed(local, falsyPart(expr.type)) };
}

export function negate(value: Expr): Expr {
  if (neverReturns(value)) return value;
  const { program } = value.type;
  const known = staticTruth(value);
  return known === undefined ? { op: "not", type: program.bool, value } : sequence([value, bool(program, !known)]);
}

/** Library code is written to need no typing of branches that cannot run, and skipping them saves time. */
export const skipsDeadCode = (node: ast.Node): boolean => node.source.library;

/** After `a.is_a?(B) || a.is_a?(C)`, `a` is a B or a C, not just any of their common ancestor's kind. */
function eitherOf(program: Program, types: readonly Type[]): Type {
  const merged = merge(program, types);
  return membersOf(merged).some((member) => isOpen(member) && !types.some((type) => membersOf(type).includes(member)))
    ? unionOf(program, types)
    : merged;
}

function typeLogical(frame: Frame, node: ast.And | ast.Or): Condition {
  const isAnd = node.kind === "And";
  const left = typeCondition(frame, node.left);
  const known = staticTruth(left.expr);
  const [onward, settled] = isAnd ? [left.truthy, left.falsy] : [left.falsy, left.truthy];
  if (neverReturns(left.expr) || (known === !isAnd && skipsDeadCode(node))) return left;
  frame.flow = onward;
  const right = typeCondition(frame, node.right);
  if (known === isAnd && skipsDeadCode(node)) return { ...right, expr: sequence([left.expr, right.expr]) };
  const type = merge(frame.program, [isAnd ? falsyPart(left.expr.type) : truthyPart(left.expr.type), right.expr.type]);
  let expr: Expr;
  if (known === undefined) expr = { op: isAnd ? "and" : "or", type, left: left.expr, right: right.expr };
  else expr = cast(known === isAnd ? sequence([left.expr, right.expr]) : left.expr, type);
  return isAnd
    ? { expr, truthy: right.truthy, falsy: joinFlows(settled, right.falsy, eitherOf) }
    : { expr, truthy: joinFlows(settled, right.truthy, eitherOf), falsy: right.falsy };
}

/** A condition used for its value. */
export function typeConditionValue(frame: Frame, node: ast.Node): Expr {
  const { expr, truthy, falsy } = typeCondition(frame, node);
  const known = neverReturns(expr) || !skipsDeadCode(node) ? undefined : staticTruth(expr);
  frame.flow = known === undefined ? joinFlows(truthy, falsy) : known ? truthy : falsy;
  return expr;
}
