/** `$~` and `$?`: locals that a method also sets in its caller. */
import type * as ast from "../../syntax/ast.js";
import { globalType } from "../declare/index.js";
import type { Expr, FunctionBody, Variable } from "../ir.js";
import { merge, nilable } from "../model/unions.js";
import { Temporaries, neverReturns, newLabel, read, write } from "./build.js";
import { plainCall } from "./call-site.js";
import { callMethod } from "./dispatch.js";
import type { Frame } from "./frame.js";
import type { Unit } from "./inference.js";
import type { TypedBody } from "./method-body.js";

export const isSpecial = (name: string): boolean => name === "$~" || name === "$?";

/** The variable of the enclosing method. An inlined method that assigns one uses its caller's, so that the block sees it. */
function specialVariable(start: Frame, name: string): Variable {
  const { inlined, method } = start.activation;
  return variableFrom(inlined && method?.def.assignsSpecialVar ? inlined.caller : start, name, start);
}

/** As with any local, a proc shares the one that the code around it has already, and otherwise gets its own. */
function variableFrom(start: Frame, name: string, user: Frame): Variable {
  let owner = start;
  while (owner.parent?.home === owner.home) owner = owner.parent;
  const local = owner.find(name) ?? owner.declare(name, undefined);
  local.variable.type = nilable(local.variable.type);
  if (local.home !== user.home) local.variable.captured = true;
  return local.variable;
}

export function readSpecial(frame: Frame, node: ast.Var): Expr {
  const { program } = frame;
  const variable = specialVariable(frame, node.name);
  if (variable.type === program.nil && node.name === "$~") variable.type = nilable(globalType(program, "Regex::MatchData"));
  return callMethod(frame, read(variable), plainCall(node, "not_nil!"));
}

export function writeSpecial(frame: Frame, name: string, value: Expr): Expr {
  const variable = specialVariable(frame, name);
  variable.type = merge(frame.program, [variable.type, value.type]);
  variable.writes++;
  return write(variable, value);
}

/** Wraps a method's body so that it leaves its special variables in globals, which the caller reads at once. */
export function exportSpecials(frame: Frame, { body, label, type }: TypedBody): Omit<FunctionBody, "params"> {
  const temporaries = new Temporaries();
  const result = temporaries.hold({ op: "scope", type, locals: [], label, body });
  for (const [name, { variable }] of frame.locals) {
    if (!isSpecial(name)) continue;
    let global = frame.unit.specials.get(name);
    if (global?.type !== variable.type) frame.unit.specials.set(name, (global = frame.inference.newGlobal(name, variable.type)));
    temporaries.run({ op: "setGlobal", type: variable.type, global, value: read(variable) });
  }
  return { locals: frame.variables, label: newLabel(), body: temporaries.around(result), type };
}

export function importSpecials(frame: Frame, call: Expr, callee: Unit): Expr {
  if (neverReturns(call)) return call;
  const temporaries = new Temporaries();
  const result = temporaries.hold(call);
  for (const [name, global] of callee.specials) temporaries.run(writeSpecial(frame, name, { op: "global", type: global.type, global }));
  return temporaries.around(result);
}
