/** Calls one chosen method: as a unit of its own, inlined around a block, or as an intrinsic. */
import { fail, traced } from "../../../source/diagnostic.js";
import type { Span } from "../../../source/source.js";
import type * as ast from "../../syntax/ast.js";
import { magicValue } from "../../syntax/index.js";
import { deprecationOf, isTopLevel, warnDeprecated } from "../declare/index.js";
import type { Expr, Variable } from "../ir.js";
import type { Method } from "../model/members.js";
import { devirtualize, isNominal } from "../model/types.js";
import type { Type } from "../model/types.js";
import type { InlineBlock } from "./blocks.js";
import { between, isPure, newVariable, sequence, unreachable, write } from "./build.js";
import type { CallSite } from "./call-site.js";
import { construct } from "./construct.js";
import { typeExpression } from "./expressions.js";
import { readField } from "./fields.js";
import { callForeign } from "./foreign.js";
import { Frame } from "./frame.js";
import type { Activation } from "./frame.js";
import { callIntrinsic, intrinsicOf } from "./intrinsics.js";
import { typeMethodBody } from "./method-body.js";
import { matchingFor } from "./resolution.js";
import type { Match } from "./resolution.js";
import { admits } from "./restrictions.js";
import { exportSpecials, importSpecials } from "./special-variables.js";
import { isOpen } from "./subtypes.js";
import { isOverridable } from "../model/overrides.js";
import { isUserType } from "../model/ownership.js";

const MAX_INLINING = 100;

/** A call whose block has been dealt with. */
export interface ResolvedCall {
  site: CallSite;
  match: Match;
  /** The block as a proc, for a method that captures it. */
  proc?: Expr;
  /** The block, for a method that yields to it. */
  inline?: InlineBlock;
}

export function invoke(frame: Frame, receiver: Expr | undefined, site: CallSite, match: Match): Expr {
  if (match.method.annotations.length > 0) checkDeprecation(frame, site, match.method);
  const resolved = withMagicDefaults(frame, site, match);
  if (site.block) {
    const matching = matchingFor(match, receiver?.type ?? frame.program.top, frame.unit.enumerate, match.freeVars);
    const { def } = match.method;
    const prepared = site.block.prepare(def, matching, site, def.capturesBlock === true || intrinsicOf(match.method) !== undefined);
    if (!prepared) return unreachable(frame.program);
    resolved.proc = prepared.proc;
    resolved.inline = prepared.inline;
    if (matching.freeVars.size > match.freeVars.size) resolved.match = { ...resolved.match, freeVars: matching.freeVars };
  }
  return match.constructs ? construct(frame, receiver!, resolved) : enter(frame, receiver, resolved);
}

/** A deprecated method may use others in silence. */
function checkDeprecation({ activation }: Frame, site: CallSite, method: Method): void {
  const deprecation = deprecationOf(method);
  if (!deprecation || (activation.method && deprecationOf(activation.method))) return;
  warnDeprecated(deprecation, methodName(method.owner, method.def.name), site.span);
}

/** `__LINE__` and its kin, as defaults, describe the call. */
function withMagicDefaults(frame: Frame, site: CallSite, match: Match): ResolvedCall {
  const { params } = match.method.def;
  for (let index = 0; index < params.length; index++) {
    const { defaultValue, externalName } = params[index];
    if (defaultValue?.kind !== "MagicConstant" || match.placement.includes(index)) continue;
    const value = typeExpression(frame, magicValue(defaultValue.name, site.node ?? site.span));
    site = { ...site, args: [...site.args, value], names: [...site.names, externalName] };
    match = { ...match, placement: [...match.placement, index] };
  }
  return { site, match, proc: undefined, inline: undefined };
}

export function enter(frame: Frame, receiver: Expr | undefined, resolved: ResolvedCall): Expr {
  const { site, match } = resolved;
  const { def } = match.method;
  if (def.foreign) return callForeign(frame, site.span, match.method, site.args);
  const intrinsic = intrinsicOf(match.method);
  if (intrinsic) return callIntrinsic(frame, receiver, resolved, intrinsic);
  const place = receiver && site.args.length === 0 && !site.block && def.params.length === 0 ? placeGivenBy(receiver, def) : undefined;
  if (place && !mayBeOverridden(match.method, receiver!, place) && declaredResultAdmits(frame, place, receiver!, match)) return place;
  const needsSelf = receiver !== undefined && (receiver.type.kind !== "metaclass" || isOpen(receiver.type));
  try {
    const selfType = receiver?.type ?? frame.program.top;
    const call = (resolved.inline ? inline : callUnit)(frame, selfType, needsSelf ? receiver : undefined, resolved);
    return receiver && !needsSelf && !isPure(receiver) ? sequence([receiver, call]) : call;
  } catch (error) {
    const argTypes = site.args.map(({ type }) => type.toString()).join(", ");
    throw traced(error, site.span, `instantiating '${methodName(receiver?.type, site.name)}(${argTypes})'`);
  }
}

/** A getter gives the field itself, and `itself` the receiver, so that a struct can be changed through them. */
function placeGivenBy(receiver: Expr, { body }: ast.Def): Expr | undefined {
  if (body.kind === "Var" && body.name === "self") return receiver;
  const hasFields = isNominal(devirtualize(receiver.type)) && receiver.type !== receiver.type.program.string;
  return body.kind === "InstanceVar" && hasFields ? readField(receiver, body.name, body) : undefined;
}

/** A getter of a struct stays the field itself, which an override could not give. */
function mayBeOverridden(method: Method, receiver: Expr, { type }: Expr): boolean {
  return isOverridable(method, receiver.type) && !(isNominal(type) && type.declaration.form === "struct" && isUserType(type.declaration));
}

function declaredResultAdmits(frame: Frame, { type }: Expr, receiver: Expr, match: Match): boolean {
  const { returnType, source } = match.method.def;
  if (!returnType || (source.library && returnType.kind === "Self")) return true;
  return admits(type, returnType, matchingFor(match, receiver.type, frame.unit.enumerate));
}

export function methodName(receiver: Type | undefined, name: string): string {
  if (!receiver || isTopLevel(receiver)) return name;
  return receiver.kind === "metaclass" ? `${receiver.instance.toString()}.${name}` : `${receiver.toString()}#${name}`;
}

/** Tells apart the typings of one method. */
export function instanceKey(frame: Frame, selfType: Type, { site, match, proc }: ResolvedCall): string {
  let key = `${frame.inference.identity(match.method)} ${selfType.id} ${match.owner.id}`;
  for (const arg of site.args) key += ` ${arg.type.id}`;
  if (site.names.length > 0) key += JSON.stringify(site.names);
  for (const type of match.freeVars.values()) key += `=${type.id}`;
  return proc ? `${key}&${proc.type.id}` : key;
}

export function activationFor(selfType: Type, { match, inline }: ResolvedCall, inlined?: Activation["inlined"]): Activation {
  return { selfType, self: undefined, owner: match.owner, freeVars: new Map(match.freeVars), method: match.method, block: inline, inlined };
}

/** One variable for each value that the call passes, named after the parameter that takes it. */
function variablesFor(self: Expr | undefined, { site, match, proc }: ResolvedCall): Variable[] {
  const { params, blockParam } = match.method.def;
  const args = site.args.map((arg, index) => newVariable(params[match.placement[index]]?.name ?? "option", arg.type));
  return between(self && newVariable("self", self.type), args, proc && newVariable(blockParam?.name || "block", proc.type));
}

const operandsOf = (self: Expr | undefined, { site, proc }: ResolvedCall): Expr[] => between(self, site.args, proc);

function callUnit(frame: Frame, selfType: Type, self: Expr | undefined, resolved: ResolvedCall): Expr {
  const { def } = resolved.match.method;
  const describe = (): { name: string; span: Span } => ({ name: methodName(selfType, def.name), span: def });
  const target = frame.inference.unit(frame.unit, instanceKey(frame, selfType, resolved), describe, (unit) => {
    const callee = new Frame(unit, activationFor(selfType, resolved), unit);
    const params = variablesFor(self, resolved);
    unit.hasSelf = self !== undefined;
    unit.initializes = def.name === "initialize";
    const typed = typeMethodBody(callee, resolved, params, self !== undefined);
    if (def.assignsSpecialVar) return { params, ...exportSpecials(callee, typed) };
    return { params, locals: callee.variables, label: typed.label, body: typed.body, type: typed.type };
  });
  const call: Expr = { op: "call", type: target.type, target, args: operandsOf(self, resolved), span: resolved.site.span };
  return target.specials.size > 0 ? importSpecials(frame, call, target) : call;
}

function inline(frame: Frame, selfType: Type, self: Expr | undefined, resolved: ResolvedCall): Expr {
  const { site, match } = resolved;
  const signature = instanceKey(frame, selfType, resolved);
  let depth = 0;
  for (let outer = frame.activation.inlined; outer; outer = outer.caller.activation.inlined) {
    if (outer.signature === signature || ++depth > MAX_INLINING) {
      fail(site.span, "recursive block expansion: blocks that yield are always inlined, and this call leads to an infinite inlining");
    }
  }
  const activation = activationFor(selfType, resolved, { caller: frame, call: site.span, signature });
  const callee = new Frame(frame.unit, activation, frame.home);
  const params = variablesFor(self, resolved);
  const operands = operandsOf(self, resolved);
  const bindings = params.map((param, index) => write(param, operands[index], self !== undefined && index === 0));
  const { body, label, type } = typeMethodBody(callee, resolved, params, self !== undefined);
  const inlined = { name: methodName(selfType, match.method.def.name), call: site.span };
  const scope: Expr = { op: "scope", type, locals: callee.variables, label, body, inlined };
  // The arguments are the caller's code, so they stay outside the inlined frame.
  return params.length === 0 ? scope : { op: "scope", type, locals: params, label: { used: false }, body: sequence([...bindings, scope]) };
}
