/** `new` and `allocate`: making an object, giving its fields their first values, and running `initialize`. */
import { fail, traced } from "../../../source/diagnostic.js";
import type { Span } from "../../../source/source.js";
import { checkCalledInitializer } from "../declare/checks/initialize.js";
import { instanceVariables } from "../declare/index.js";
import type { Expr } from "../ir.js";
import { instantiate } from "../model/generics.js";
import { ancestorFor, virtualOf } from "../model/hierarchy.js";
import { asTuple, declarationOf, devirtualize, isUninstantiated } from "../model/types.js";
import type { DeclaredType, Metaclass, NominalType, Type } from "../model/types.js";
import { Temporaries, cast, newLabel, newVariable, read, sequence, text } from "./build.js";
import { plainCall } from "./call-site.js";
import { callAmong } from "./dispatch.js";
import { typeExpression } from "./expressions.js";
import { writeField } from "./fields.js";
import { Frame } from "./frame.js";
import { enter, methodName, instanceKey } from "./invoke.js";
import type { ResolvedCall } from "./invoke.js";
import { candidatesFor } from "./lookup.js";
import { matchingFor } from "./resolution.js";
import { restrict } from "./restrictions.js";

export function construct(frame: Frame, receiver: Expr, resolved: ResolvedCall): Expr {
  const named = devirtualize((receiver.type as Metaclass).instance) as NominalType;
  const { declaration } = named;
  const { site } = resolved;
  if (declaration.abstract) {
    return receiver.op === "class" ? fail(site.span, `can't ${abstractRefusal(named)}`) : raiseAbstract(frame, site.span, named);
  }
  checkCalledInitializer(resolved.match.method);
  const type = isUninstantiated(named) ? inferInstance(frame, declaration, resolved) : named;
  const owner = ancestorFor(type, declarationOf(resolved.match.owner)!) ?? type;
  const freeVars = new Map([...resolved.match.freeVars].filter(([name]) => resolved.match.method.def.freeVars?.includes(name)));
  const call = { ...resolved, match: { ...resolved.match, owner, freeVars } };
  return sequence([receiver, call.inline ? initialized(frame, type, call) : callConstructor(frame, type, call)]);
}

export const abstractRefusal = (type: NominalType): string => `instantiate abstract ${type.declaration.form} ${type.toString()}`;

/** For a class that is known only at run time. */
export function raiseAbstract(frame: Frame, span: Span, type: NominalType): Expr {
  const { program } = frame;
  return callAmong(
    frame,
    undefined,
    plainCall(span, "raise", [text(program, `Can't ${abstractRefusal(type)}`)]),
    candidatesFor(program.top, "raise"),
  );
}

function initialized(frame: Frame, type: NominalType, resolved: ResolvedCall): Expr {
  const temporaries = new Temporaries();
  const args = temporaries.holdAll(resolved.site.args);
  const object = temporaries.hold(allocate(frame, type, resolved.site.span));
  const { def } = resolved.match.method;
  if (def.body.kind === "Nop" && def.params.length === 0) return temporaries.around(object);
  temporaries.run(enter(frame, object, { ...resolved, site: { ...resolved.site, name: "initialize", args } }));
  return temporaries.around(object);
}

/** A function of its own keeps the callers small enough for V8 to inline. */
function callConstructor(frame: Frame, type: NominalType, resolved: ResolvedCall): Expr {
  const { site, proc, match } = resolved;
  const operands = proc ? [...site.args, proc] : site.args;
  const describe = (): { name: string; span: Span } => ({ name: methodName(type.metaclass, "new"), span: match.method.def });
  try {
    const target = frame.inference.unit(frame.unit, `new ${instanceKey(frame, type, resolved)}`, describe, (unit) => {
      const params = operands.map((operand, index) =>
        newVariable(match.method.def.params[match.placement[index]]?.name || "value", operand.type),
      );
      const args = params.map((param) => read(param));
      const callee = new Frame(unit, { selfType: type.metaclass, owner: type, freeVars: new Map() }, unit);
      unit.promised = type;
      const body = initialized(callee, type, { match, proc: proc && args.pop(), site: { ...site, span: match.method.def, args } });
      return { params, locals: callee.variables, label: newLabel(), body, type: body.type };
    });
    return { op: "call", type: target.type, target, args: operands, span: site.span };
  } catch (error) {
    throw traced(error, site.span, `instantiating '${describe().name}(${site.args.map((arg) => arg.type.toString()).join(", ")})'`);
  }
}

export function failUnbound(span: Span, name: string, generic: DeclaredType): never {
  return fail(
    span,
    `can't infer the type parameter ${name} for the generic ${generic.form} ${generic.toString()}. Please provide it explicitly`,
  );
}

/** The instance that `Box.new(1)` makes: its arguments come from the call, from defaults, or from the calling method. */
function inferInstance(frame: Frame, generic: DeclaredType, { match, site }: ResolvedCall): NominalType {
  const matching = matchingFor(match, generic, frame.unit.enumerate, match.freeVars);
  match.method.def.params.forEach(({ defaultValue, restriction }, index) => {
    if (
      !defaultValue ||
      !restriction ||
      match.placement.includes(index) ||
      generic.typeParams!.every(({ name }) => matching.freeVars.has(name))
    )
      return;
    const scratch = new Frame(frame.unit, { selfType: generic.metaclass, owner: generic, freeVars: matching.freeVars }, {});
    restrict(typeExpression(scratch, defaultValue).type, restriction, matching);
  });
  const inherited = declarationOf(frame.activation.selfType) === generic ? frame.activation.freeVars : undefined;
  const args = generic.typeParams!.flatMap(({ name }, index): readonly Type[] => {
    const bound = matching.freeVars.get(name) ?? inherited?.get(name) ?? failUnbound(site.span, name, generic);
    return index === generic.splatIndex ? (asTuple(bound)?.args ?? [bound]) : [virtualOf(bound)];
  });
  return instantiate(generic, args);
}

/** A new object whose fields hold the values that the class body gives them. */
export function allocate(frame: Frame, type: NominalType, span: Span): Expr {
  const blank: Expr = { op: "allocate", type };
  if (![...instanceVariables(type).values()].some(({ initializer }) => initializer)) return blank;
  const describe = (): { name: string; span: Span } => ({ name: methodName(type.metaclass, "allocate"), span });
  const target = frame.inference.unit(frame.unit, `allocate ${type.id}`, describe, (unit) => {
    unit.promised = type;
    unit.initializes = true;
    const callee = new Frame(unit, { selfType: type.metaclass, owner: type, freeVars: new Map() }, unit);
    const body = initializeFields(callee, blank, type);
    return { params: [], locals: callee.variables, label: newLabel(), body, type: body.type };
  });
  return { op: "call", type: target.type, target, args: [], span };
}

/** Runs the initializers of a type's fields on an object, and gives the object. */
export function initializeFields(frame: Frame, value: Expr, type: NominalType): Expr {
  const temporaries = new Temporaries();
  const object = temporaries.hold(cast(value, type));
  for (const { name, initializer } of instanceVariables(type).values()) {
    if (!initializer) continue;
    const scope = ancestorFor(type, declarationOf(initializer.scope)!) ?? initializer.scope;
    const inner = new Frame(frame.unit, { selfType: scope.metaclass, owner: scope, freeVars: new Map() }, frame.home);
    temporaries.run(writeField(object, name, typeExpression(inner, initializer.value), initializer.value, true));
    frame.variables.push(...inner.variables);
  }
  return temporaries.around(object);
}
