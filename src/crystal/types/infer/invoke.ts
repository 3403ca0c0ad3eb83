/** Calls one chosen method: as a unit of its own, inlined around a block, or as an intrinsic. */
import { fail, traced } from "../../diagnostic.js";
import type { Span } from "../../source.js";
import type * as ast from "../../syntax/ast.js";
import { magicValue } from "../../syntax/index.js";
import { isTopLevel, resolveType } from "../declare/index.js";
import type { Expr, Intrinsic, Variable } from "../ir.js";
import { virtualOf } from "../model/hierarchy.js";
import type { Method } from "../model/members.js";
import { devirtualize, isNominal } from "../model/types.js";
import type { Type } from "../model/types.js";
import type { InlineBlock } from "./blocks.js";
import { isPure, newVariable, sequence, unreachable, write } from "./build.js";
import type { CallSite } from "./call-site.js";
import { construct } from "./construct.js";
import { enumeratorFor } from "./dispatch.js";
import { typeExpression } from "./expressions.js";
import { readField } from "./fields.js";
import { Frame } from "./frame.js";
import type { Activation } from "./frame.js";
import { defaultValue, typeMethodBody } from "./method-body.js";
import { matchingFor } from "./resolution.js";
import type { Match } from "./resolution.js";
import { exportSpecials, importSpecials } from "./special-variables.js";
import { isOpen } from "./subtypes.js";

const MAX_INLINING = 100;

/** A call whose block has been dealt with. */
export interface Invocation {
  site: CallSite;
  match: Match;
  /** The block as a proc, for a method that captures it. */
  proc?: Expr;
  /** The block, for a method that yields to it. */
  inline?: InlineBlock;
}

export function invoke(frame: Frame, receiver: Expr | undefined, site: CallSite, match: Match): Expr {
  const invocation = withMagicDefaults(frame, { site, match });
  if (site.block) {
    const matching = matchingFor(match, receiver?.type ?? frame.program.top, enumeratorFor(frame), match.freeVars);
    const { def } = match.method;
    const prepared = site.block.prepare(def, matching, site, def.capturesBlock === true || intrinsicOf(match.method) !== undefined);
    if (!prepared) return unreachable(frame.program);
    Object.assign(invocation, prepared, { match: { ...invocation.match, freeVars: matching.freeVars } });
  }
  return match.constructs ? construct(frame, receiver!, invocation) : enter(frame, receiver, invocation);
}

/** `__LINE__` and its kin, as defaults, describe the call. */
function withMagicDefaults(frame: Frame, invocation: Invocation): Invocation {
  let { site, match } = invocation;
  match.method.def.params.forEach(({ defaultValue, externalName }, index) => {
    if (defaultValue?.kind !== "MagicConstant" || match.layout.includes(index)) return;
    const value = typeExpression(frame, magicValue(defaultValue.name, site.node ?? site.span));
    site = { ...site, args: [...site.args, value], names: [...site.names, externalName] };
    match = { ...match, layout: [...match.layout, index] };
  });
  return { site, match };
}

export function enter(frame: Frame, receiver: Expr | undefined, invocation: Invocation): Expr {
  const { site, match } = invocation;
  const { def } = match.method;
  const intrinsic = intrinsicOf(match.method);
  if (intrinsic) return callIntrinsic(frame, receiver, invocation, intrinsic);
  // A getter gives the field itself, so that a struct in it can be changed in place.
  if (receiver && def.body.kind === "InstanceVar" && site.args.length === 0 && !site.block && isNominal(devirtualize(receiver.type))) {
    if (!def.returnType || def.source.library) return readField(receiver, def.body.name, def.body);
  }
  const needsSelf = receiver !== undefined && (receiver.type.kind !== "metaclass" || isOpen(receiver.type));
  try {
    const selfType = receiver?.type ?? frame.program.top;
    const call = (invocation.inline || isAlwaysInlined(match.method) ? inline : callUnit)(frame, selfType, needsSelf ? receiver : undefined, invocation);
    return receiver && !needsSelf && !isPure(receiver) ? sequence([receiver, call]) : call;
  } catch (error) {
    const argTypes = site.args.map(({ type }) => type.toString()).join(", ");
    throw traced(error, site.span, `instantiating '${methodName(receiver?.type, site.name)}(${argTypes})'`);
  }
}

/** In the library this is more than a hint: the result of an inlined method is not copied, as `Pointer#value` needs. */
const isAlwaysInlined = ({ def, annotations }: Method): boolean => def.source.library && annotations.some(({ type }) => type.name === "AlwaysInline");

export function methodName(receiver: Type | undefined, name: string): string {
  if (!receiver || isTopLevel(receiver)) return name;
  return receiver.kind === "metaclass" ? `${receiver.instance.toString()}.${name}` : `${receiver.toString()}#${name}`;
}

/** Tells apart the typings of one method. */
export function signatureOf(frame: Frame, selfType: Type, { site, match, proc }: Invocation): string {
  let key = `${frame.inference.identity(match.method)} ${selfType.id} ${match.owner.id}`;
  for (const arg of site.args) key += ` ${arg.type.id}`;
  if (site.names.length > 0) key += JSON.stringify(site.names);
  for (const type of match.freeVars.values()) key += `=${type.id}`;
  return proc ? `${key}&${proc.type.id}` : key;
}

function activationFor(selfType: Type, { match }: Invocation): Activation {
  return { selfType, owner: match.owner, freeVars: new Map(match.freeVars), method: match.method };
}

/** One variable for each value that the call passes, named after the parameter that takes it. */
function variablesFor(self: Expr | undefined, { site, match, proc }: Invocation): Variable[] {
  const { params, blockParam } = match.method.def;
  return [
    ...(self ? [newVariable("self", self.type)] : []),
    ...site.args.map((arg, index) => newVariable(params[match.layout[index]]?.name ?? "option", arg.type)),
    ...(proc ? [newVariable(blockParam?.name || "block", proc.type)] : []),
  ];
}

const operandsOf = (self: Expr | undefined, { site, proc }: Invocation): Expr[] => [...(self ? [self] : []), ...site.args, ...(proc ? [proc] : [])];

function callUnit(frame: Frame, selfType: Type, self: Expr | undefined, invocation: Invocation): Expr {
  const { def } = invocation.match.method;
  const describe = (): { name: string; span: Span } => ({ name: methodName(selfType, def.name), span: def });
  const target = frame.inference.unit(frame.unit, signatureOf(frame, selfType, invocation), describe, (unit) => {
    const callee = new Frame(unit, activationFor(selfType, invocation), unit);
    const params = variablesFor(self, invocation);
    unit.hasSelf = self !== undefined;
    const typed = typeMethodBody(callee, invocation, params, self !== undefined);
    return { params, ...(def.assignsSpecialVar ? exportSpecials(callee, typed) : { ...typed, locals: callee.variables }) };
  });
  const call: Expr = { op: "call", type: target.type, target, args: operandsOf(self, invocation), span: invocation.site.span };
  return target.specials.size > 0 ? importSpecials(frame, call, target) : call;
}

function inline(frame: Frame, selfType: Type, self: Expr | undefined, invocation: Invocation): Expr {
  const { site, match } = invocation;
  const signature = signatureOf(frame, selfType, invocation);
  let depth = 0;
  for (let outer = frame.activation.inlined; outer; outer = outer.caller.activation.inlined) {
    if (outer.signature === signature || ++depth > MAX_INLINING) {
      fail(site.span, "recursive block expansion: blocks that yield are always inlined, and this call leads to an infinite inlining");
    }
  }
  const activation = { ...activationFor(selfType, invocation), block: invocation.inline, inlined: { caller: frame, call: site.span, signature } };
  const callee = new Frame(frame.unit, activation, frame.home);
  const params = variablesFor(self, invocation);
  const operands = operandsOf(self, invocation);
  const bindings = params.map((param, index) => write(param, operands[index], self !== undefined && index === 0));
  const { body, label, type } = typeMethodBody(callee, invocation, params, self !== undefined);
  const inlined = { name: methodName(selfType, match.method.def.name), call: site.span };
  const scope: Expr = { op: "scope", type, locals: callee.variables, label, body, inlined };
  // The arguments are the caller's code, so they stay outside the inlined frame.
  return params.length === 0 ? scope : { op: "scope", type, locals: params, label: { used: false }, body: sequence([...bindings, scope]) };
}

const intrinsics = new WeakMap<Method, Intrinsic | undefined>();

function intrinsicOf(method: Method): Intrinsic | undefined {
  if (method.annotations.length === 0) return undefined;
  if (!intrinsics.has(method)) intrinsics.set(method, method.annotations.map(({ node }) => readIntrinsic(method.def, node)).find(Boolean));
  return intrinsics.get(method);
}

function readIntrinsic(def: ast.Def, annotation: ast.Annotation): Intrinsic | undefined {
  const kind = annotation.path.names.at(-1);
  const [argument] = annotation.args;
  if (kind !== "Primitive" && kind !== "Native" && kind !== "NativeCode") return undefined;
  if (!annotation.source.library) {
    return kind === "Primitive" ? fail(annotation, "@[Primitive] is not supported: it names a part of Crystal's native compiler") : undefined;
  }
  if (argument?.kind !== "StringLiteral" && argument?.kind !== "SymbolLiteral") fail(annotation, `@[${kind}] takes a name`);
  const option = (name: string): boolean => annotation.namedArgs?.some((arg) => arg.name === name) === true;
  if (kind === "Native") return { kind: "native", name: argument.value, suspends: option("suspends"), context: option("context") };
  return kind === "Primitive" ? { kind: "primitive", name: argument.value, method: def.name } : { kind: "code", template: argument.value };
}

function callIntrinsic(frame: Frame, receiver: Expr | undefined, invocation: Invocation, intrinsic: Intrinsic): Expr {
  const { site, match, proc } = invocation;
  const { def, owner } = match.method;
  const callee = new Frame(frame.unit, activationFor(receiver?.type ?? frame.program.top, invocation), frame.home);
  const declared = resolveType(def.returnType ?? fail(def, `the intrinsic '${def.name}' needs a return type`), callee.scope);
  const type = declared === frame.program.void ? frame.program.nil : def.returnType!.kind === "Self" ? declared : widen(declared, receiver, def);
  const matching = matchingFor(match, callee.activation.selfType, enumeratorFor(frame), match.freeVars);
  const args = def.params.flatMap((param, index) => {
    const given = site.args.filter((_, at) => match.layout[at] === index);
    return given.length > 0 || !param.defaultValue ? given : [defaultValue(callee, param, undefined, matching)];
  });
  const takesReceiver = receiver !== undefined && owner.kind !== "metaclass";
  const call: Expr = { op: "intrinsic", type, intrinsic, args: [...(takesReceiver ? [receiver] : []), ...args, ...(proc ? [proc] : [])], span: site.span };
  return receiver && !takesReceiver ? sequence([receiver, call]) : call;
}

/** A native may give any subclass of the class that it declares, except where that is the receiver's own type. */
function widen(declared: Type, receiver: Expr | undefined, def: ast.Def): Type {
  return def.returnType!.kind === "Metaclass" && declared === receiver?.type.metaclass ? declared : virtualOf(declared);
}
