/** Proc literals, pointers to methods, and blocks that are captured. */
import { fail } from "../../../source/diagnostic.js";
import type { Span } from "../../../source/source.js";
import type * as ast from "../../syntax/ast.js";
import { resolveValueType } from "../declare/index.js";
import type { Expr, Variable } from "../ir.js";
import { procOf } from "../model/generics.js";
import { isSubtype, virtualOf } from "../model/hierarchy.js";
import type { Type } from "../model/types.js";
import { merge } from "../model/unions.js";
import { newVariable, nil, read, sequence } from "./build.js";
import { typeExpression } from "./expressions.js";
import { Exit } from "./flow.js";
import type { Frame } from "./frame.js";
import { castResult } from "./method-body.js";
import { lowerProcPointer } from "./sugar.js";
import { assignLocal } from "./variables.js";

interface ProcSource {
  span: Span;
  inputs: Type[];
  body: ast.Node;
  /** The declared result, if there is one. */
  result: Type | undefined;
  /** For a block, the call that captures it. */
  captured?: Span;
}

export function typeProc(outer: Frame, source: ProcSource, bind: (frame: Frame, params: Variable[]) => Expr[]): Expr {
  const { program } = outer;
  const { inputs, result, captured } = source;
  const frame = outer.nested(outer.flow.copy(), {});
  const exit = new Exit(program.noReturn);
  exit.expected = result;
  if (captured) frame.nexts = exit;
  frame.returns = captured ? "can't return from captured block, use next" : exit;
  if (captured) frame.breaks = "can't break from captured block, try using `next`.";

  // The parameters keep the proc's own types, so the body works on copies that it may widen.
  const params = inputs.map((type) => newVariable("given", type));
  const copies = inputs.map((type) => newVariable("value", type));
  const prologue = bind(frame, copies);
  let body = sequence([...prologue, typeExpression(frame, source.body)]);
  if (result === program.nil) body = sequence([body, nil(program)]);
  else if (result) body = castResult(body, result);
  const actual = merge(program, [exit.type, body.type]);
  if (result && !isSubtype(actual, result)) {
    fail(captured ?? source.span, `expected ${captured ? "block" : "Proc"} to return ${result.toString()}, not ${actual.toString()}`);
  }
  const bindings = copies.flatMap((copy, index): Expr[] => {
    if (copy.type !== inputs[index]) {
      frame.variables.push(copy);
      copy.writes++;
      return [{ op: "write", type: inputs[index], variable: copy, value: read(params[index]) }];
    }
    params[index] = copy;
    return [];
  });
  const type = result ?? virtualOf(actual);
  const definition = { params, locals: frame.variables, label: exit.label, body: sequence([...bindings, body]), type };
  return { op: "proc", type: procOf(inputs, type), function: definition, span: source.span };
}

export function typeProcLiteral(frame: Frame, { def }: ast.ProcLiteral): Expr {
  const { program } = frame;
  const inputs = def.params.map((param) =>
    resolveValueType(
      param.restriction ?? fail(param, `parameter '${param.name}' of Proc literal must have a type`),
      frame.scope,
      "a Proc argument type",
    ),
  );
  const declared = def.returnType && resolveValueType(def.returnType, frame.scope, "a Proc return type");
  const result = declared === program.void ? program.nil : declared;
  return typeProc(frame, { span: def, inputs, body: def.body, result }, (inner, params) => {
    def.params.forEach((param, index) => inner.receive(param.name, param, Object.assign(params[index], { name: param.name })));
    return [];
  });
}

/** `->receiver.name(Types)` evaluates the receiver now, and calls the method later. */
export function typeProcPointer(outer: Frame, node: ast.ProcPointer): Expr {
  const frame = outer.nested(outer.flow.copy());
  const { receiver } = node;
  const held = receiver && receiver.kind !== "Path" && !(receiver.kind === "Var" && receiver.name === "self") ? "%receiver" : undefined;
  const steps = held ? [assignLocal(frame, frame.declare(held, node), typeExpression(frame, receiver!), node)] : [];
  const body = sequence([...steps, typeProcLiteral(frame, lowerProcPointer(node, held))]);
  return held ? { op: "scope", type: body.type, locals: frame.variables, label: { used: false }, body } : body;
}
