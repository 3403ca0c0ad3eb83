/** Types a method's body for one call: binds its parameters, then holds the result to the declared type. */
import { CompileFailure, fail } from "../../../source/diagnostic.js";
import type * as ast from "../../syntax/ast.js";
import { toSource } from "../../syntax/index.js";
import { isTopLevel, resolveType } from "../declare/index.js";
import type { Expr, Label, Variable } from "../ir.js";
import { isSubtype, virtualOf } from "../model/hierarchy.js";
import { compileTimeName } from "../model/type-names.js";
import { declarationOf, isEnum, isModule, isUninstantiated, membersOf } from "../model/types.js";
import type { Type } from "../model/types.js";
import { merge } from "../model/unions.js";
import { fitTo } from "./autocast.js";
import { neverReturns, nil, read, sequence } from "./build.js";
import { typeExpression } from "./expressions.js";
import { Exit } from "./flow.js";
import type { Frame } from "./frame.js";
import { methodName } from "./invoke.js";
import type { ResolvedCall } from "./invoke.js";
import { impliedRestriction } from "./implied-restrictions.js";
import { DOUBLE_SPLAT } from "./resolution.js";
import { admits, isDetermined } from "./restrictions.js";
import type { Matching } from "./restrictions.js";
import { namedTuple, tuple } from "./tuples.js";
import { assignLocal } from "./variables.js";
import { isOverridable } from "../model/overrides.js";
import { withOverride } from "./overriding.js";

/** Short of the limit on any type, so that the error can name this cause. */
const MAX_SPLAT_DEPTH = 90;

export interface TypedBody {
  body: Expr;
  label: Label;
  type: Type;
}

/** `values` holds self if there is one, the arguments in the order of the call, and a captured block. */
export function typeMethodBody(frame: Frame, resolved: ResolvedCall, values: Variable[], hasSelf: boolean): TypedBody {
  const { program, activation, unit } = frame;
  const { def } = resolved.match.method;
  if (hasSelf) activation.self = frame.receive("self", def, values[0]);
  const { owner, self, typeOf } = frame.scope;
  const matching: Matching = {
    owner,
    self,
    typeOf,
    freeVars: activation.freeVars,
    freeNames: def.freeVars,
    enumerate: frame.unit.enumerate,
  };
  const prologue = bindParameters(frame, resolved, values.slice(hasSelf ? 1 : 0), matching);
  const exit = (frame.returns = new Exit(program.noReturn));
  const declared = def.returnType && declaredResult(def.returnType, matching);
  exit.expected = declared;
  if (declared && !activation.inlined && isValueType(declared)) unit.promised = virtualOf(declared);

  const typeOwn = (before: Expr[]): Expr => {
    const own = sequence([...before, typeExpression(frame, def.body)]);
    return declared === program.nil ? sequence([own, nil(program)]) : declared ? castResult(own, declared) : own;
  };
  const typeAlone = (): [Expr, Type] => {
    const own = typeOwn([]);
    return [own, merge(program, [exit.type, own.type])];
  };
  const body =
    hasSelf && isOverridable(resolved.match.method, activation.selfType)
      ? sequence([
          ...prologue,
          withOverride(frame, resolved, declared && isHoldable(declared) ? virtualOf(declared) : undefined, typeAlone),
        ])
      : typeOwn(prologue);
  const type = merge(program, [exit.type, body.type]);
  if (def.returnType && !(declared ? isSubtype(type, declared) : admits(type, def.returnType, matching))) {
    const owner = resolved.match.method.owner;
    const shown = owner.kind === "metaclass" || isModule(owner) || owner.typeParams ? activation.selfType : owner;
    const name = isTopLevel(owner) ? `::${def.name}` : methodName(shown, def.name);
    fail(
      def.returnType,
      `method ${name} must return ${declared?.toString() ?? toSource(def.returnType)} but it is returning ${compileTimeName(type)}`,
    );
  }
  return { body, label: exit.label, type };
}

/** Undefined where the restriction is a pattern, such as `Array(_)` or `Enumerable(Int)`. */
function declaredResult(node: ast.Node, matching: Matching): Type | undefined {
  if (!isDetermined(node, matching)) return undefined;
  try {
    const type = resolveType(node, matching);
    return type === type.program.void ? type.program.nil : type;
  } catch (error) {
    if (error instanceof CompileFailure && /generic type argument|in unions/.test(error.message)) return undefined;
    throw error;
  }
}

const isHoldable = (type: Type): boolean => membersOf(type).every((member) => !isUninstantiated(member) && !declarationOf(member)?.root);

function isValueType(type: Type): boolean {
  return membersOf(type).every((member) => !isUninstantiated(member) && !isModule(member) && !declarationOf(member)?.root);
}

/** Autocasts the last expression of a body. */
export function castResult(body: Expr, declared: Type): Expr {
  if (body.op !== "sequence") return fitTo(body, declared) ?? body;
  return neverReturns(body) ? body : sequence([...body.items.slice(0, -1), castResult(body.items[body.items.length - 1], declared)]);
}

function bindParameters(frame: Frame, { site, match, proc }: ResolvedCall, values: Variable[], matching: Matching): Expr[] {
  const { def } = match.method;
  const steps: Expr[] = [];
  const valuesFor = (index: number): Variable[] => values.filter((_, at) => match.placement[at] === index);
  const compute = (param: ast.Arg, value: Expr): number => steps.push(assignLocal(frame, frame.declare(param.name, param), value, param));
  def.params.forEach((param, index) => {
    const given = valuesFor(index);
    if (index !== def.splatIndex && given.length > 0) frame.receive(param.name, param, given[0]);
  });
  if (proc) frame.activation.block = frame.receive(def.blockParam?.name || "%block", def.blockParam, values[values.length - 1]);
  def.params.forEach((param, index) => {
    if (index === def.splatIndex) {
      if (valuesFor(index).some(({ type }) => type.kind === "instance" && type.depth > MAX_SPLAT_DEPTH)) {
        fail(site.span, `recursive splat expansion: each call of '${def.name}' wraps its arguments in one more tuple`);
      }
      if (param.name)
        compute(
          param,
          tuple(
            frame.program,
            valuesFor(index).map((value) => read(value)),
          ),
        );
    } else if (!match.placement.includes(index)) compute(param, defaultValue(frame, param, impliedRestriction(match, param), matching));
  });
  if (def.doubleSplat) {
    const firstNamed = site.args.length - site.names.length;
    const keys = site.names.filter((_, at) => match.placement[firstNamed + at] === DOUBLE_SPLAT);
    compute(
      def.doubleSplat,
      namedTuple(
        frame.program,
        keys,
        valuesFor(DOUBLE_SPLAT).map((value) => read(value)),
      ),
    );
  }
  return steps;
}

export function defaultValue(frame: Frame, param: ast.Arg, implied: Type | undefined, matching: Matching): Expr {
  const value = typeExpression(frame, param.defaultValue!);
  const { restriction } = param;
  if (!restriction) return (implied && fitTo(value, implied)) ?? value;
  if (admits(value.type, restriction, matching)) return value;
  const wanted = declaredResult(restriction, matching);
  if (wanted && value.op === "symbol" && isEnum(wanted) && !fitTo(value, wanted)) {
    fail(param.defaultValue, `can't autocast :${value.value} to ${wanted.toString()}: no matching enum member`);
  }
  return (
    (wanted && fitTo(value, wanted)) ??
    fail(param.defaultValue, `can't restrict ${value.type.toString()} to ${wanted?.toString() ?? toSource(restriction)}`)
  );
}
