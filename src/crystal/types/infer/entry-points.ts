/** Where typing starts: the top level of files, and snippets that an embedder wants to call. */
import { fail } from "../../../source/diagnostic.js";
import type { SnippetOptions } from "../../../image/questions.js";
import type * as ast from "../../syntax/ast.js";
import { classVariable } from "../declare/index.js";
import type { Expr, Global, Instance } from "../ir.js";
import type { Body, Step, TypeScope } from "../model/members.js";
import { compileTimeName } from "../model/type-names.js";
import type { Type } from "../model/types.js";
import { merge } from "../model/unions.js";
import { fitTo } from "./autocast.js";
import { Temporaries, cast, neverReturns, newLabel, newVariable, nil, sequence } from "./build.js";
import { typeExpression } from "./expressions.js";
import { Exit } from "./flow.js";
import { refuseReachableC } from "./foreign.js";
import { Frame } from "./frame.js";
import { bodyFrame, classVariableGlobal } from "./globals.js";
import type { Inference, Unit } from "./inference.js";
import { typeOfOperands } from "./type-queries.js";
import { assignLocal, readLocal } from "./variables.js";

/** Where a REPL keeps its variables between entries. */
export type KeptLocals = Map<string, Global>;

/** With `kept`, the last file starts with those variables, and its own are added to them. */
export function inferTopLevel(inference: Inference, body: Body, kept?: KeptLocals): Unit {
  const earlier = new Map(kept);
  return inference.settle("__crystal_main", undefined, (unit) => {
    const entry = kept && body.steps.findLast((step): step is Body => step.kind === "body");
    const typed = inScope(bodyFrame(unit, body.scope), (frame) =>
      typeSteps(frame, body.steps, (step) => (step === entry ? typeEntry(unit, entry, earlier, kept!) : typeStep(frame, step))),
    );
    unit.finishers.push(() => refuseReachableC(inference.program, unit));
    return { params: [], locals: [], label: newLabel(), body: typed, type: typed.type };
  });
}

function inScope(frame: Frame, type: (frame: Frame) => Expr): Expr {
  const body = type(frame);
  return frame.variables.length === 0 ? body : { op: "scope", type: body.type, locals: frame.variables, label: newLabel(), body };
}

function typeSteps(frame: Frame, steps: Step[], type = (step: Step): Expr => typeStep(frame, step)): Expr {
  const items = [nil(frame.program)];
  for (const step of steps) {
    items.push(type(step));
    if (neverReturns(items[items.length - 1])) break;
  }
  return sequence(items);
}

function typeEntry(unit: Unit, body: Body, earlier: KeptLocals, kept: KeptLocals): Expr {
  return inScope(bodyFrame(unit, body.scope), (frame) => {
    const temporaries = new Temporaries();
    for (const [name, global] of earlier)
      temporaries.run(assignLocal(frame, frame.declare(name, undefined), { op: "global", type: global.type, global }, undefined));
    const result = temporaries.hold(typeSteps(frame, body.steps));
    for (const [name, local] of frame.locals) {
      if (!/^[^%$]/.test(name)) continue;
      const value = readLocal(frame, local);
      const global = unit.inference.newGlobal(name, value.type);
      kept.set(name, global);
      temporaries.run({ op: "setGlobal", type: value.type, global, value });
    }
    return temporaries.around(result);
  });
}

function typeTypeBody(outer: Frame, { scope, steps }: Body): Expr {
  const frame = bodyFrame(outer.unit, scope);
  for (const [name, local] of outer.locals) frame.locals.set(name, local);
  frame.flow = outer.flow;
  const body = typeSteps(frame, steps);
  for (const [name, local] of frame.locals) outer.locals.set(name, local);
  outer.flow = frame.flow;
  outer.variables.push(...frame.variables);
  return body;
}

function typeStep(frame: Frame, step: Step): Expr {
  const { program, unit, inference } = frame;
  switch (step.kind) {
    case "body":
      return step.sharesLocals ? typeTypeBody(frame, step) : inScope(bodyFrame(unit, step.scope), (inner) => typeSteps(inner, step.steps));
    case "statement":
      return typeExpression(frame, step.node);
    case "initializeClassVariable": {
      const variable = classVariable(step.owner, step.name)!;
      const global = classVariableGlobal(frame, variable);
      return sequence([{ op: "global", type: global.type, global }, nil(program)]);
    }
    case "initializeConstant": {
      // A constant that nothing uses is never typed or run, which is known only at the end.
      const items = [nil(program)];
      unit.finishers.push(() => {
        const global = inference.findGlobal(step.constant);
        if (global?.initializer) items.unshift({ op: "global", type: global.type, global });
      });
      return { op: "sequence", type: program.nil, items };
    }
  }
}

export function inferSnippet(inference: Inference, node: ast.Node, options: SnippetOptions<Type>): Instance {
  const { program } = inference;
  const { result, scope = program.top } = options;
  return inference.settle("<bridge>", node, (unit) => {
    const frame = bodyFrame(unit, scope);
    Object.assign(frame.activation, { freeVars: new Map(Object.entries(options.types ?? {})), privileged: options.privileged });
    const params = (options.params ?? []).map(([name, type]) => frame.receive(name, node, newVariable(name, type)).variable);
    const exit = (frame.returns = new Exit(program.noReturn));
    exit.expected = result;
    let body = typeExpression(frame, node);
    if (result === program.nil) body = sequence([body, nil(program)]);
    else if (result)
      body = cast(fitTo(body, result) ?? fail(node, `type must be ${result.toString()}, not ${compileTimeName(body.type)}`), result);
    unit.finishers.push(() => refuseReachableC(program, unit));
    return { params, locals: frame.variables, label: exit.label, body, type: result ?? merge(program, [exit.type, body.type]) };
  });
}

/** A `typeof` in a declaration, where there are no locals. */
export function inferTypeOf(inference: Inference, node: ast.TypeOf, { owner, self, freeVars }: TypeScope): Type {
  return inference.settle("typeof", node, (unit) => {
    const frame = new Frame(
      unit,
      { selfType: self === self.program.top ? self : self.metaclass, owner, freeVars: new Map(freeVars) },
      unit,
    );
    const type = typeOfOperands(frame, node);
    return { params: [], locals: [], label: newLabel(), body: { op: "zero", type }, type };
  }).type;
}
