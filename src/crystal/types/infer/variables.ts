/** Locals: reading, assigning and declaring them, and sharing them with procs and pointers. */
import { fail } from "../../../source/diagnostic.js";
import type * as ast from "../../syntax/ast.js";
import { resolveValueType } from "../declare/index.js";
import type { Expr } from "../ir.js";
import { isSubtype } from "../model/hierarchy.js";
import { compileTimeName } from "../model/type-names.js";
import { membersOf } from "../model/types.js";
import type { Type } from "../model/types.js";
import { merge, nilable } from "../model/unions.js";
import { fitTo } from "./autocast.js";
import { neverReturns, nil, read, sequence, unreachable, write } from "./build.js";
import { typeExpression } from "./expressions.js";
import { typeInstanceVarAssign } from "./fields.js";
import type { Local } from "./flow.js";
import type { Frame } from "./frame.js";
import { typeClassVarAssign } from "./globals.js";
import { isSpecial, readSpecial, writeSpecial } from "./special-variables.js";

/** Notes that a proc or pointer refers to the local. If an earlier pass found that it changes, it takes its full type. */
export function capture(frame: Frame, local: Local): void {
  local.variable.captured = true;
  frame.unit.captures.add(local);
  const full = local.shared ? undefined : frame.unit.sharedTypes.get(local.key());
  if (!full) return;
  local.shared = true;
  local.variable.type = merge(frame.program, [local.variable.type, full]);
  for (let outer: Frame | undefined = frame; outer; outer = outer.parent) outer.flow.types.set(local, local.variable.type);
}

export function readLocal(frame: Frame, local: Local): Expr {
  const { program } = frame;
  const { variable } = local;
  if (local.home !== frame.home) capture(frame, local);
  const type = local.shared ? variable.type : (frame.flow.types.get(local) ?? program.nil);
  if (type.kind === "noReturn") return unreachable(program);
  if (type === program.nil || (type.kind === "union" && membersOf(type).includes(program.nil))) {
    local.readAsNil = true;
    variable.type = nilable(variable.type);
  }
  return read(variable, type);
}

export function assignLocal(frame: Frame, local: Local, given: Expr, at: ast.Node | undefined): Expr {
  if (neverReturns(given)) {
    // Code that cannot run may still read it. What it held counts for a `rescue` outside a block that this stands in.
    if (!frame.flow.types.get(local)) frame.flow.types.set(local, given.type);
    return given;
  }
  const { variable, declared } = local;
  const value = declared
    ? (fitTo(given, declared) ??
      fail(at, `type must be ${declared.toString()}, not ${compileTimeName(merge(frame.program, [declared, given.type]))}`))
    : given;
  if (local.home !== frame.home) capture(frame, local);
  local.assignments.push(at);
  if (frame.loopDepth > 0 || variable.captured || frame.locals.get(variable.name) !== local) local.changesLate = true;
  variable.type = merge(frame.program, [variable.type, value.type]);
  frame.flow.types.set(local, local.shared ? variable.type : value.type);
  for (const { types } of frame.handlers) types.set(local, merge(frame.program, [types.get(local) ?? frame.program.nil, value.type]));
  return write(variable, value);
}

export function typeVar(frame: Frame, node: ast.Var): Expr {
  if (isSpecial(node.name)) return readSpecial(frame, node);
  const local = frame.find(node.name);
  if (local) {
    const value = readLocal(frame, local);
    return local.declared && !isSubtype(value.type, local.declared)
      ? fail(node, `read before assignment to local variable '${node.name}'`)
      : value;
  }
  if (node.name !== "self") return readLocal(frame, frame.declare(node.name, node));
  if (frame.activation.selfType === frame.program.top) fail(node, "there's no self in this scope");
  return frame.self();
}

export function typeAssign(frame: Frame, node: ast.Assign): Expr {
  const { target } = node;
  if (
    target.kind === node.value.kind &&
    "name" in target &&
    !isSpecial(target.name as string) &&
    target.name === (node.value as ast.Var).name
  )
    fail(node, "expression has no effect");
  switch (target.kind) {
    case "Var": {
      const value = typeExpression(frame, node.value);
      if (isSpecial(target.name)) return writeSpecial(frame, target.name, value);
      return assignLocal(frame, frame.find(target.name) ?? frame.declare(target.name, target), value, node);
    }
    case "InstanceVar":
      return typeInstanceVarAssign(frame, target, typeExpression(frame, node.value));
    case "ClassVar":
      return typeClassVarAssign(frame, target, typeExpression(frame, node.value));
    case "Underscore":
      return typeExpression(frame, node.value);
    default:
      return fail(
        node,
        frame.activation.method
          ? "dynamic constant assignment. Constants can only be declared at the top level or inside other types."
          : "can't declare constant dynamically",
      );
  }
}

function declareLocal(frame: Frame, target: ast.Var, type: Type, node: ast.Node): Local {
  const existing = frame.locals.get(target.name);
  if (existing && existing.declared !== type && existing.assignments.length > 0 && !existing.assignments.includes(node)) {
    if (node.kind === "TypeDeclaration") fail(target, `variable '${target.name}' already declared`);
    if (existing.variable.type !== type)
      fail(target, `variable '${target.name}' already declared with type ${existing.variable.type.toString()}`);
  }
  const local = existing ?? frame.declare(target.name, target);
  local.declared = type;
  local.variable.type = merge(frame.program, [local.variable.type, type]);
  return local;
}

export function typeDeclaration(frame: Frame, node: ast.TypeDeclaration): Expr {
  const { target, value } = node;
  if (target.kind !== "Var") {
    if (frame.activation.method?.def.name !== "initialize" && frame.activation.method) {
      fail(
        node,
        `declaring the type of ${target.kind === "ClassVar" ? "a class" : "an instance"} variable must be done at the class level`,
      );
    }
    return value ? typeAssign(frame, { ...node, kind: "Assign", value }) : nil(frame.program);
  }
  const type = resolveValueType(node.declaredType, frame.scope, "the type of a variable");
  const given = value && typeExpression(frame, value);
  const local = declareLocal(frame, target, type, node);
  return given ? assignLocal(frame, local, given, node) : nil(frame.program);
}

export function typeUninitialized(frame: Frame, node: ast.UninitializedVar): Expr {
  const { target } = node;
  const type = resolveValueType(node.declaredType, frame.scope, "the type of a variable");
  const zero: Expr = { op: "zero", type };
  if (target.kind === "InstanceVar" && type.kind !== "noReturn") return typeInstanceVarAssign(frame, target, zero);
  if (target.kind !== "Var") return nil(frame.program);
  const local = declareLocal(frame, target, type, node);
  if (type.kind !== "noReturn") return sequence([assignLocal(frame, local, zero, node), readLocal(frame, local)]);
  frame.flow.types.set(local, type);
  return nil(frame.program);
}
