/** Branches, loops, jumps and exception handlers. */
import { fail } from "../../../source/diagnostic.js";
import type * as ast from "../../syntax/ast.js";
import { checkExhaustive } from "./exhaustiveness.js";
import { resolveType } from "../declare/index.js";
import type { Expr, RescueClause } from "../ir.js";
import { isSubtype, virtualOf } from "../model/hierarchy.js";
import { isModule, membersOf } from "../model/types.js";
import type { Type } from "../model/types.js";
import { merge, nilable, unionOf } from "../model/unions.js";
import { fitTo } from "./autocast.js";
import { LONGEST_CHAIN, firstOf } from "./branches.js";
import type { Branch } from "./branches.js";
import { neverReturns, newVariable, nil, read, sequence, staticTruth, unreachable } from "./build.js";
import { skipsDeadCode, typeCondition } from "./conditions.js";
import { typeExpression } from "./expressions.js";
import { Exit, countPass, joinFlows } from "./flow.js";
import type { Flow } from "./flow.js";
import type { Frame } from "./frame.js";
import { intersect } from "./subtypes.js";
import { lowerCase } from "./sugar.js";
import { assignLocal } from "./variables.js";

function typeBranch(frame: Frame, flow: Flow, node: ast.Node): [Expr, Flow] {
  frame.flow = flow;
  const expr = typeExpression(frame, node);
  if (neverReturns(expr)) frame.flow.dead = true;
  return [expr, frame.flow];
}

/** Goes down a chain of `elsif`s or `when`s in a loop, since it may have thousands of links. */
export function typeIf(frame: Frame, first: ast.If | ast.Unless): Expr {
  const { program } = frame;
  const branches: (Branch & { after: Flow | undefined })[] = [];
  let otherwise: Expr | undefined;
  for (let node = first; !otherwise;) {
    const { expr: condition, truthy, falsy } = typeCondition(frame, node.condition);
    const whenTrue = node.kind === "If" ? node.then : node.else;
    const whenFalse = node.kind === "If" ? node.else : node.then;
    // As in Crystal, a branch that cannot run still counts towards the type.
    const known = skipsDeadCode(node) ? staticTruth(condition) : undefined;
    if (neverReturns(condition)) otherwise = condition;
    else if (known) otherwise = sequence([condition, typeBranch(frame, truthy, whenTrue)[0]]);
    else {
      const [then, after] = known === false ? [unreachable(program), undefined] : typeBranch(frame, truthy, whenTrue);
      branches.push({ condition, then, after });
      frame.flow = falsy;
      if (whenFalse.kind === "If") node = whenFalse;
      else otherwise = typeBranch(frame, falsy, whenFalse)[0];
    }
  }
  if (neverReturns(otherwise)) frame.flow.dead = true;
  const isLong = branches.length > LONGEST_CHAIN;
  let { type } = otherwise;
  for (let index = branches.length - 1; index >= 0; index--) {
    const { then, after } = branches[index];
    if (after && !neverReturns(then)) frame.flow = joinFlows(after, frame.flow);
    type = merge(program, [then.type, type]);
    if (!isLong) otherwise = firstOf([branches[index]], otherwise, type);
  }
  return isLong ? firstOf(branches, otherwise, type) : otherwise;
}

export function typeCase(frame: Frame, node: ast.Case): Expr {
  const { setup, subjects, tests } = lowerCase(node);
  const steps = setup.map((step) => typeExpression(frame, step));
  if (steps.some(neverReturns)) return sequence(steps);
  if (node.exhaustive)
    checkExhaustive(
      node,
      subjects.map((subject) => typeExpression(frame, subject).type),
      frame.scope,
    );
  return sequence([...steps, typeExpression(frame, tests)]);
}

export function typeWhile(frame: Frame, node: ast.While | ast.Until): Expr {
  const { program } = frame;
  const test: ast.Node = node.kind === "While" ? node.condition : { ...node, kind: "Not", value: node.condition };
  const endless = isLiteralTrue(test);
  const [outerBreaks, outerNexts] = [frame.breaks, frame.nexts];
  const entry = frame.flow.copy();
  const { deferredFailure } = frame.unit;
  frame.loopDepth++;
  for (let passes = 0; ; passes = countPass(passes, node)) {
    // What an earlier pass refused may be fine with the wider types of this one.
    frame.unit.deferredFailure = deferredFailure;
    const [breaks, nexts] = [new Exit(program.noReturn), new Exit(program.noReturn)];
    [frame.breaks, frame.nexts, frame.flow] = [breaks, nexts, entry.copy()];
    const { expr: condition, truthy, falsy } = typeCondition(frame, test);
    const [body, afterBody] = neverReturns(condition) ? [condition, truthy] : typeBranch(frame, truthy, node.body);
    const end = joinFlows(afterBody, nexts.flow);
    if (!end.dead && widenEntry(entry, end)) continue;

    [frame.breaks, frame.nexts] = [outerBreaks, outerNexts];
    frame.loopDepth--;
    falsy.dead ||= endless;
    frame.flow = joinFlows(falsy, breaks.flow);
    if (!end.dead) keepFromEarlierRounds(frame.flow, entry, end);
    const round: Expr = nexts.label.used
      ? { op: "scope", type: program.nil, locals: [], label: nexts.label, body: sequence([body, nil(program)]) }
      : body;
    const loop: Expr = neverReturns(condition)
      ? condition
      : { op: "while", type: endless ? program.noReturn : program.nil, condition, body: round };
    return breaks.label.used
      ? { op: "scope", type: merge(program, [loop.type, breaks.type]), locals: [], label: breaks.label, body: loop }
      : loop;
  }
}

function isLiteralTrue(node: ast.Node): boolean {
  if (node.kind === "Expressions") return node.items.length === 1 && isLiteralTrue(node.items[0]);
  return node.kind === "BoolLiteral" && node.value;
}

/**
 * Lets the next round start from the end of this one, and tells whether that needs another pass. A local that
 * is new in the loop matters only if some read may have found it unassigned; else nested loops would take 2^n passes.
 */
function widenEntry(entry: Flow, end: Flow): boolean {
  let grew = entry.absorb(end);
  end.types.compare(entry.types, (local, type, atEntry) => {
    if (atEntry || !local.readAsNil) return;
    entry.types.set(local, nilable(type!));
    grew = true;
  });
  return grew;
}

/** After a loop, a local that is new in it and not surely assigned in the last round may hold an earlier round's value. */
function keepFromEarlierRounds(after: Flow, entry: Flow, end: Flow): void {
  end.types.compare(entry.types, (local, type, atEntry) => {
    if (atEntry || !type) return;
    const last = after.types.get(local) ?? type.program.nil;
    if (membersOf(last).includes(type.program.nil)) after.types.set(local, merge(type.program, [last, type]));
  });
}

export function typeJump(frame: Frame, node: ast.Return | ast.Break | ast.Next): Expr {
  const { program } = frame;
  const target = node.kind === "Return" ? frame.returns : node.kind === "Break" ? frame.breaks : frame.nexts;
  if (typeof target === "string") fail(node, target);
  let value = node.value ? typeExpression(frame, node.value) : nil(program);
  if (target.expected === program.nil) value = sequence([value, nil(program)]);
  else if (target.expected) value = fitTo(value, target.expected) ?? value;
  if (neverReturns(value)) return value;
  target.arrive(value.type, frame.flow);
  return { op: "exit", type: program.noReturn, label: target.label, value };
}

export function typeHandler(frame: Frame, node: ast.ExceptionHandler): Expr {
  const { program } = frame;
  const anyPoint = frame.flow.copy();
  const outerHandlers = frame.handlers;
  frame.handlers = [...outerHandlers, anyPoint];
  const [body, afterBody] = typeBranch(frame, frame.flow, node.body);
  const onRaise = anyPoint.copy();
  const [otherwise, afterElse] = node.else && !neverReturns(body) ? typeBranch(frame, afterBody, node.else) : [undefined, afterBody];
  let after = afterElse;
  const rescues = node.rescues.map((rescue) => {
    const clause = typeRescue(frame, rescue, onRaise.copy());
    after = joinFlows(after, frame.flow);
    return clause;
  });
  frame.handlers = outerHandlers;
  const ensure = node.ensure && typeEnsure(frame, node.ensure, anyPoint, after);
  frame.flow = after;
  const type =
    ensure && neverReturns(ensure) ? ensure.type : merge(program, [(otherwise ?? body).type, ...rescues.map((rescue) => rescue.body.type)]);
  return { op: "try", type, body, rescues, else: otherwise, ensure };
}

function typeRescue(frame: Frame, node: ast.Rescue, flow: Flow): RescueClause {
  const { program } = frame;
  const exceptions = virtualOf(program.exception);
  const named = node.types?.map((each): Type => {
    const type = resolveType(each, frame.scope);
    if (membersOf(type).every((member) => isModule(member) || isSubtype(member, program.exception))) return type;
    return fail(
      each,
      `${type.toString()} cannot be used for \`rescue\`. Only subclasses of \`Exception\` and modules, or unions thereof, are allowed.`,
    );
  });
  const accepts = named ? unionOf(program, named) : exceptions;
  frame.flow = flow;
  const variable =
    node.name === undefined
      ? undefined
      : newVariable("raised", merge(program, membersOf(intersect(exceptions, accepts, frame.unit.enumerate))));
  if (variable) frame.variables.push(Object.assign(variable, { writes: 1 }));
  const steps = variable ? [assignLocal(frame, frame.find(node.name!) ?? frame.declare(node.name!, node), read(variable), node)] : [];
  return { accepts, variable, body: sequence([...steps, typeBranch(frame, frame.flow, node.body)[0]]) };
}

/** Types an `ensure` for every way that it can be reached, and carries its own assignments into `after`. */
function typeEnsure(frame: Frame, node: ast.Node, anyPoint: Flow, after: Flow): Expr {
  const { returns, breaks, nexts } = frame;
  frame.returns = "can't return from ensure";
  [frame.breaks, frame.nexts] = ["can't use break inside ensure", "can't use next inside ensure"];
  const [ensure, end] = typeBranch(frame, anyPoint.copy(), node);
  Object.assign(frame, { returns, breaks, nexts });
  end.types.forEach((local, type) => {
    const written = local.assignments.some((at) => at?.source === node.source && at.start >= node.start && at.end <= node.end);
    if (written || type !== anyPoint.types.get(local)) after.types.set(local, type);
  });
  return ensure;
}
