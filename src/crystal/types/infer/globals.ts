/** Constants and class variables. Each is initialized at its definition, or earlier if it is used earlier. */
import { fail, traced } from "../../../source/diagnostic.js";
import type { Span } from "../../../source/source.js";
import type * as ast from "../../syntax/ast.js";
import { classVariable, lookupPath, missingClassVariable, undefinedConstant } from "../declare/index.js";
import type { Expr, Global } from "../ir.js";
import type { ClassVariable, Constant } from "../model/members.js";
import { compileTimeName, qualifiedName } from "../model/type-names.js";
import { declarationOf } from "../model/types.js";
import type { DeclaredType, Type } from "../model/types.js";
import { fitTo } from "./autocast.js";
import { Temporaries, cast, classValue, isConstant, neverReturns, newLabel, unreachable } from "./build.js";
import { failUnbound } from "./construct.js";
import { typeExpression } from "./expressions.js";
import { switchOnType } from "./fields.js";
import { Frame } from "./frame.js";
import { ONCE } from "./inference.js";
import type { Unit } from "./inference.js";
import { isOpen } from "./subtypes.js";

/** A frame for code that stands in a type's body, or at the top level. */
export function bodyFrame(unit: Unit, scope: Type, home: object = unit): Frame {
  return new Frame(unit, { selfType: scope === scope.program.top ? scope : scope.metaclass, owner: scope, freeVars: new Map() }, home);
}

/** A value that is computed once, outside any method. `key` identifies it. */
export function computedOnce(frame: Frame, key: object, name: string, span: Span, scope: Type, compute: (frame: Frame) => Expr): Expr {
  const { inference } = frame;
  const initializer = inference.unit(
    frame.unit,
    ONCE + inference.identity(key),
    () => ({ name, span }),
    (unit) => {
      const inner = bodyFrame(unit, scope);
      inner.returns = "can't return from constant";
      const body = compute(inner);
      inference.global(key, name, body.type).type = body.type;
      return { params: [], locals: inner.variables, label: newLabel(), body, type: body.type };
    },
  );
  if (initializer.revision === 0) return unreachable(frame.program);
  if (isConstant(initializer.body)) return initializer.body;
  const global = Object.assign(inference.global(key, name, initializer.type), { initializer, isConstant: true });
  return { op: "global", type: global.type, global };
}

function readConstant(frame: Frame, constant: Constant, at: Span): Expr {
  const { owner, name, enumValue } = constant;
  if (enumValue !== undefined) return { op: "number", type: owner, value: enumValue };
  const fullName = owner === owner.program.top ? name : `${qualifiedName(owner)}::${name}`;
  try {
    const value = computedOnce(frame, constant, fullName, constant.span, constant.scope, (inner) => typeExpression(inner, constant.value));
    if (neverReturns(value) && (value.op !== "global" || value.global.initializer!.body.op === "zero"))
      frame.unit.defer(at, `can't infer type of constant ${fullName}`);
    return value;
  } catch (error) {
    throw traced(error, at, `initializing constant '${fullName}'`);
  }
}

export function typePath(frame: Frame, node: ast.Path): Expr {
  const { scope, program } = frame;
  const found = lookupPath(node, scope) ?? undefinedConstant(node, scope);
  switch (found.kind) {
    case "constant":
      return readConstant(frame, found, node);
    case "number":
      return { op: "number", type: program.numbers[found.numberKind], value: found.value };
    case "parameter":
      return failUnbound(node, found.name, found.owner);
    default:
      return classValue(found);
  }
}

export function classVariableGlobal(frame: Frame, variable: ClassVariable): Global {
  const { inference } = frame;
  const { initializer, type, span } = variable;
  const name = `${qualifiedName(variable.owner)}::${variable.name}`;
  const global = inference.global(variable, name, type);
  if (!initializer) return global;
  global.initializer = inference.unit(
    frame.unit,
    ONCE + inference.identity(variable),
    () => ({ name, span }),
    (unit) => {
      const inner = bodyFrame(unit, initializer.scope);
      unit.promised = type;
      const body = fitted(variable, typeExpression(inner, initializer.value), initializer.value);
      return { params: [], locals: inner.variables, label: newLabel(), body: cast(body, type), type };
    },
  );
  return global;
}

function fitted({ name, owner, type }: ClassVariable, value: Expr, at: Span): Expr {
  return (
    fitTo(value, type) ??
    fail(at, `class variable '${name}' of ${owner.toString()} must be ${type.toString()}, not ${compileTimeName(value.type)}`)
  );
}

/** Each subclass has its own copy, so a method typed for a whole hierarchy picks one by the class of `self`. */
function withClassVariable(frame: Frame, node: ast.ClassVar, use: (variable: ClassVariable, global: Global) => Expr): Expr {
  const { selfType, owner } = frame.activation;
  if (selfType === frame.program.top) fail(node, "can't use class variables at the top level");
  const copyFor = (type: Type): Expr => {
    const holder: DeclaredType = declarationOf(type) ?? declarationOf(owner)!;
    const variable =
      classVariable(holder, node.name) ?? classVariable(declarationOf(owner)!, node.name) ?? missingClassVariable(holder, node.name, node);
    return use(variable, classVariableGlobal(frame, variable));
  };
  const types = isOpen(selfType) ? frame.unit.enumerate(selfType) : [];
  return types.length === 0 ? copyFor(selfType) : switchOnType(frame.self(), types, true, copyFor);
}

export function typeClassVar(frame: Frame, node: ast.ClassVar): Expr {
  return withClassVariable(frame, node, (_, global) => ({ op: "global", type: global.type, global }));
}

export function typeClassVarAssign(frame: Frame, target: ast.ClassVar, given: Expr): Expr {
  if (neverReturns(given)) return given;
  const temporaries = new Temporaries();
  const held = isOpen(frame.activation.selfType) ? temporaries.hold(given) : given;
  return temporaries.around(
    withClassVariable(frame, target, (variable, global) => {
      const value = fitted(variable, held, target);
      return { op: "setGlobal", type: value.type, global, value };
    }),
  );
}
