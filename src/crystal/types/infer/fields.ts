/** Instance variables. */
import { fail } from "../../../source/diagnostic.js";
import type { Span } from "../../../source/source.js";
import type * as ast from "../../syntax/ast.js";
import { firstOwner, instanceVariables, missingInstanceVariable } from "../declare/index.js";
import type { Expr } from "../ir.js";
import type { InstanceVariable } from "../model/members.js";
import { compileTimeName } from "../model/type-names.js";
import { devirtualize, isModule, isNominal, membersOf } from "../model/types.js";
import type { NominalType, Type } from "../model/types.js";
import { merge } from "../model/unions.js";
import { fitTo } from "./autocast.js";
import { firstOf } from "./branches.js";
import type { Branch } from "./branches.js";
import { Temporaries, cast, neverReturns } from "./build.js";
import { plainCall } from "./call-site.js";
import { callAmong } from "./dispatch.js";
import { typeExpression } from "./expressions.js";
import type { Frame } from "./frame.js";
import { candidatesFor } from "./lookup.js";

function fieldOf(object: Type, name: string, span: Span): InstanceVariable {
  const type = devirtualize(object);
  const holdsFields = isNominal(type) && type !== type.program.top;
  return (holdsFields ? instanceVariables(type).get(name) : undefined) ?? missingInstanceVariable(type, name, span);
}

export function readField(object: Expr, name: string, span: Span): Expr {
  return { op: "field", type: fieldOf(object.type, name, span).type, object, name };
}

export function writeField(object: Expr, name: string, given: Expr, span: Span, initializing: boolean): Expr {
  const { type } = fieldOf(object.type, name, span);
  if (neverReturns(given)) return given;
  const value = fitTo(given, type);
  if (!value) {
    const owner = firstOwner(devirtualize(object.type) as NominalType, name);
    fail(span, `instance variable '${name}' of ${owner.toString()} must be ${type.toString()}, not ${compileTimeName(given.type)}`);
  }
  return { op: "setField", type: value.type, object, name, fieldType: type, value, initializing };
}

function selfFor(frame: Frame, node: ast.InstanceVar): Expr {
  if (frame.activation.selfType === frame.program.top) fail(node, "can't use instance variables at the top level");
  return frame.self();
}

export function typeInstanceVar(frame: Frame, node: ast.InstanceVar): Expr {
  const self = selfFor(frame, node);
  // A String has no fields here, so the library has a method for each that it has in Crystal.
  const standIns = self.type === frame.program.string ? candidatesFor(self.type, `field_${node.name.slice(1)}`) : [];
  return standIns.length > 0
    ? callAmong(frame, self, plainCall(node, standIns[0].method.def.name), standIns)
    : readField(self, node.name, node);
}

export function typeInstanceVarAssign(frame: Frame, target: ast.InstanceVar, value: Expr): Expr {
  return writeField(selfFor(frame, target), target.name, value, target, frame.activation.method?.def.name === "initialize");
}

/** `object.@name`, where the object may be of several types. */
export function typeReadInstanceVar(frame: Frame, node: ast.ReadInstanceVar): Expr {
  const receiver = typeExpression(frame, node.receiver);
  const types = membersOf(receiver.type).flatMap((member) => (isModule(member) ? frame.unit.enumerate(member) : [member]));
  if (types.length === 0) return receiver;
  if (types.length === 1) return readField(cast(receiver, types[0]), node.name, node);
  const temporaries = new Temporaries();
  const object = temporaries.hold(receiver);
  return temporaries.around(switchOnType(object, types, false, (type) => readField(cast(object, type), node.name, node)));
}

/** Runs the code for the first of the types that a value has; it must have one of them. */
export function switchOnType(value: Expr, types: readonly Type[], exact: boolean, codeFor: (type: Type) => Expr): Expr {
  const { program } = value.type;
  const branches = types.map((target): Branch => ({
    condition: { op: "isA", type: program.bool, value, target, exact },
    then: codeFor(target),
  }));
  const type = merge(
    program,
    branches.map(({ then }) => then.type),
  );
  return firstOf(branches.slice(0, -1), branches[branches.length - 1].then, type);
}
