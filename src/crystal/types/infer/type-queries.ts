/** Expressions that ask about types or change them: `is_a?`, `responds_to?`, `as`, `typeof`, `pointerof` and the sizes. */
import { fail } from "../../../source/diagnostic.js";
import type * as ast from "../../syntax/ast.js";
import { toSource } from "../../syntax/index.js";
import { measure, offsetOf } from "../declare/sizes.js";
import { lookupPath, resolveType, writtenMembers } from "../declare/index.js";
import type { Expr, Place } from "../ir.js";
import { instantiate } from "../model/generics.js";
import { isSubtype, virtualOf } from "../model/hierarchy.js";
import { compileTimeName } from "../model/type-names.js";
import { asInstanceOf, asProc, declarationOf, devirtualize, isNominal, isUninstantiated, membersOf } from "../model/types.js";
import type { Type } from "../model/types.js";
import { merge, nilable, unionOf } from "../model/unions.js";
import { autocastTo } from "./autocast.js";
import { Temporaries, bool, cast, classValue, int32, neverReturns, nil, read, sequence, unreachable } from "./build.js";
import { hasBuiltin } from "./builtins.js";
import { plainCall } from "./call-site.js";
import { callLibrary } from "./calls.js";
import { skipsDeadCode } from "./conditions.js";
import { callMethod } from "./dispatch.js";
import { typeExpression } from "./expressions.js";
import { Exit } from "./flow.js";
import type { Frame } from "./frame.js";
import { candidatesFor } from "./lookup.js";
import { noteNarrowing } from "./narrowed-aliases.js";
import { intersect, isOpen, subtract } from "./subtypes.js";
import { capture, readLocal } from "./variables.js";

/** A test, with the types that its subject has if it passes and if it fails, where it tells them. */
interface NarrowingTest {
  expr: Expr;
  passes?: Type;
  fails?: Type;
}

export function typeTest(frame: Frame, node: ast.IsA | ast.RespondsTo): NarrowingTest {
  const { program } = frame;
  if (node.kind === "IsA" && node.target.kind === "Path" && lookupPath(node.target, frame.scope)?.kind === "constant") {
    const pattern = typeExpression(frame, node.target);
    return { expr: callMethod(frame, pattern, plainCall(node, "===", [typeExpression(frame, node.value)])) };
  }
  const value = typeExpression(frame, node.value);
  if (neverReturns(value)) return { expr: value, passes: value.type, fails: value.type };
  const target = node.kind === "IsA" ? testedType(frame, node.target) : responders(frame, value.type, node.name);
  const [passes, fails] = [intersect(value.type, target, frame.unit.enumerate), subtract(value.type, target)];
  if (!node.source.library) noteNarrowing(value.type, fails);
  if (passes.kind === "noReturn" || fails.kind === "noReturn")
    return { expr: sequence([value, bool(program, fails.kind === "noReturn")]), passes, fails };
  return { expr: { op: "isA", type: program.bool, value, target: passes }, passes, fails };
}

/** The members of a written union are tested one by one, not as their common ancestor. */
function testedType(frame: Frame, node: ast.Node): Type {
  const members = writtenMembers(node);
  return members
    ? unionOf(
        frame.program,
        members.map((type) => testedType(frame, type)),
      )
    : resolveType(node, frame.scope);
}

function responders(frame: Frame, type: Type, name: string): Type {
  const responds = (each: Type): boolean => candidatesFor(each, name).length > 0 || hasBuiltin(each, name);
  return unionOf(
    frame.program,
    membersOf(type).flatMap((member) => {
      if (responds(member)) return [member];
      return isOpen(member) ? frame.unit.enumerate(member).filter(responds) : [];
    }),
  );
}

export function typeCast(frame: Frame, node: ast.Cast | ast.NilableCast): Expr {
  const { program, inference } = frame;
  const unknownBefore = inference.unknownResults;
  const value = typeExpression(frame, node.value);
  const target = testedType(frame, node.target);
  const optional = node.kind === "NilableCast";
  if (target.kind === "noReturn") return sequence([value, unreachable(program)]);
  if (target === program.object || target === program.reference || target === program.class)
    fail(node.target, `can't cast to ${target.toString()} yet`);
  const isPattern = membersOf(target).some((member) => isUninstantiated(member) || declarationOf(member)?.root);
  const whole = isPattern ? undefined : virtualOf(merge(program, membersOf(target)));
  // The cast is how a recursive method tells its type before that is known, and a block its type though it never runs.
  if (neverReturns(value))
    return whole && (!skipsDeadCode(node) || inference.unknownResults > unknownBefore)
      ? cast(value, optional ? nilable(whole) : whole)
      : value;
  const isPointer = (type: Type): boolean => asInstanceOf(type, program.pointer) !== undefined;
  if (
    !optional &&
    value.type !== target &&
    (isPointer(target) ? value.type.kind !== "union" : isPointer(value.type) && !isSubtype(value.type, target))
  ) {
    if (isUninstantiated(target) || asProc(target)) return refuseCast(frame, node, value, target);
    if (!isPointer(value.type) && declarationOf(value.type)?.form !== "class" && value.type !== program.nil)
      return refuseCast(frame, node, value, target);
    return callLibrary(frame, node, program.internals, "pointer_cast", [value, classValue(target)]);
  }
  const part = intersect(value.type, target, frame.unit.enumerate);
  const type = whole && (part === value.type || target.kind === "union") ? whole : part;
  const result = optional ? unionOf(program, [type, program.nil]) : type;
  if (isSubtype(value.type, target)) return cast(value, result);
  if (part.kind === "noReturn") {
    if (optional) return cast(sequence([value, nil(program)]), whole ? nilable(whole) : program.nil);
    const dropsResult = value.type.kind === "instance" ? autocastTo(value, target) : undefined;
    if (dropsResult) return dropsResult;
    if (!membersOf(value.type).some(isOpen) || !isNominal(target) || target.declaration.form !== "module")
      return refuseCast(frame, node, value, target);
  }
  const temporaries = new Temporaries();
  const held = temporaries.hold(value);
  const otherwise = optional
    ? nil(program)
    : callLibrary(frame, node, program.internals, "cast_failed", [callMethod(frame, held, plainCall(node, "class")), classValue(target)]);
  if (part.kind === "noReturn") return temporaries.around(otherwise);
  return temporaries.around({
    op: "if",
    type: result,
    condition: { op: "isA", type: program.bool, value: held, target: part },
    then: cast(held, part),
    else: otherwise,
  });
}

/** The value's type may still grow, so the error waits until all types are final. */
function refuseCast(frame: Frame, node: ast.Node, value: Expr, target: Type): Expr {
  frame.unit.defer(node, `can't cast ${compileTimeName(value.type)} to ${target.toString()}`);
  return sequence([value, { op: "zero", type: isUninstantiated(target) ? frame.program.noReturn : virtualOf(target) }]);
}

/** Types the operands on the side: they never run, and assign nothing. */
export function typeOfOperands(frame: Frame, node: ast.TypeOf): Type {
  const aside = frame.nested(frame.flow.copy());
  aside.handlers = [];
  aside.returns = aside.breaks = aside.nexts = new Exit(frame.program.noReturn);
  return merge(
    frame.program,
    node.values.map((value) => typeExpression(aside, value).type),
  );
}

const MAX_POINTER_DEPTH = 6;

function pointerDepth(type: Type): number {
  if (type.kind === "union") return type.aliasName === undefined ? Math.max(...type.members.map(pointerDepth)) : 0;
  return type.kind === "instance" ? Math.max(0, ...type.args.map(pointerDepth)) + (type.declaration === type.program.pointer ? 1 : 0) : 0;
}

export function typePointerOf(frame: Frame, node: ast.PointerOf): Expr {
  const { program } = frame;
  if (node.value.kind === "Var" && frame.flow.types.get(frame.find(node.value.name)!) === program.noReturn) return unreachable(program);
  const place = placeOf(frame, node.value);
  if (pointerDepth(place.type) > MAX_POINTER_DEPTH)
    fail(node, "recursive pointerof expansion: the variable comes to hold a pointer to itself");
  const cell: Expr = { op: "cell", type: instantiate(program.storage, [place.type]), place };
  return callLibrary(frame, node, instantiate(program.pointer, [place.type]), "over", [cell, int32(program, 0)]);
}

function placeOf(frame: Frame, node: ast.Node): Place {
  if (node.kind === "Var") {
    if (node.name === "self") fail(node, "can't take address of self");
    const local = frame.find(node.name) ?? frame.declare(node.name, node);
    readLocal(frame, local);
    capture(frame, local);
    local.shared = true;
    return read(local.variable) as Place;
  }
  const value = typeExpression(frame, node);
  if (node.kind !== "Call" && (value.op === "field" || value.op === "global")) return value;
  if (node.kind !== "Path" || value.op === "class") {
    fail(node, `can't take address of ${toSource(node)} because it's a ${node.kind}. \`pointerof\` expects a variable or constant.`);
  }
  const global = frame.inference.global(node, node.names.join("::"), value.type);
  global.initializer = frame.inference.settle(global.name, node, () => ({
    params: [],
    locals: [],
    label: { used: false },
    body: value,
    type: value.type,
  }));
  return { op: "global", type: value.type, global };
}

export function typeSizeOf(frame: Frame, { kind, target }: ast.SizeOf): Expr {
  const type = resolveType(target, frame.scope);
  // The size is that of the largest subtype, which later code may make.
  if (isOpen(virtualOf(type))) frame.unit.enumerate(virtualOf(type));
  return int32(frame.program, measure(kind, type, target));
}

export function typeOffsetOf(frame: Frame, { target, member }: ast.OffsetOf): Expr {
  const key = member.kind === "NumberLiteral" ? Number(member.value) : (member as ast.InstanceVar).name;
  return int32(frame.program, offsetOf(devirtualize(resolveType(target, frame.scope)), key, target));
}
