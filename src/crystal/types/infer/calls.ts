/** Types a call as written: its receiver and arguments, and whose method a bare name means. */
import { fail } from "../../../source/diagnostic.js";
import { spanOf } from "../../../source/source.js";
import type { Span } from "../../../source/source.js";
import type * as ast from "../../syntax/ast.js";
import { fileScope, globalType, isTopLevel, lookupPath } from "../declare/index.js";
import type { Expr } from "../ir.js";
import { ancestorsOf } from "../model/hierarchy.js";
import { asNamedTuple, asTuple, declarationOf, isEnum } from "../model/types.js";
import type { Type } from "../model/types.js";
import { GivenBlock } from "./blocks.js";
import { Temporaries, classValue, neverReturns, nil, sequence } from "./build.js";
import { enumFromValue, hasBuiltin } from "./builtins.js";
import { NO_NAMES, plainCall } from "./call-site.js";
import type { CallSite } from "./call-site.js";
import { callAmong, callMethod, canCall } from "./dispatch.js";
import { typeExpression } from "./expressions.js";
import { checkOutArguments } from "./foreign.js";
import type { Frame } from "./frame.js";
import { expandCall, hasMethodMissing } from "./macro-calls.js";
import { candidatesAmong, candidatesFor } from "./lookup.js";
import type { Candidate } from "./lookup.js";
import { previousDefinition } from "../declare/overloads.js";
import { element } from "./tuples.js";
import { readLocal } from "./variables.js";

const MAX_NESTED_LINKS = 50;
const NO_SUPERCLASS = "there's no superclass in this scope";

const nameSpan = (node: ast.Call): Span => ({ source: node.source, start: node.nameStart, end: node.nameStart + node.name.length });

export function typeCall(frame: Frame, node: ast.Call): Expr {
  const expansion = expandCall(frame, node);
  if (expansion) return typeExpression(frame, expansion);
  return isLongChain(node) ? typeChain(frame, node) : typeCallOn(frame, node, node.receiver && typeExpression(frame, node.receiver));
}

function isLongChain(node: ast.Call): boolean {
  let links = 0;
  for (let inner = node.receiver; inner?.kind === "Call"; inner = inner.receiver) if (++links > MAX_NESTED_LINKS) return true;
  return false;
}

/** Types `a + b + c ...` as a list of steps, since a tree that deep would overflow the stack of whatever walks it. */
function typeChain(frame: Frame, node: ast.Call): Expr {
  const links: ast.Call[] = [];
  let first = node;
  for (; first.receiver?.kind === "Call"; first = first.receiver) links.push(first);
  const temporaries = new Temporaries();
  return temporaries.around(links.reduceRight((value, link) => typeCallOn(frame, link, temporaries.hold(value)), typeCall(frame, first)));
}

function typeCallOn(frame: Frame, node: ast.Call, receiver: Expr | undefined): Expr {
  if (receiver && neverReturns(receiver)) return receiver;
  checkOutArguments(node, receiver);
  const written =
    isInherited(node) && !node.hasParentheses && node.args.length === 0 && !node.namedArgs ? forwardingCall(frame, node) : node;
  if (written.namedArgs || written.blockArg || written.args.some(isWrapper)) return typeSpreadCall(frame, written, receiver);
  const args = ((receiver && quotedConstant(frame, node, receiver.type)) ?? written.args).map((arg) => typeExpression(frame, arg));
  if (args.some(neverReturns)) return sequence(receiver ? [receiver, ...args] : args);
  return send(frame, node, receiver, args, NO_NAMES, node.block && new GivenBlock(frame, node.block));
}

const isInherited = ({ receiver, name }: ast.Call): boolean => !receiver && (name === "super" || name === "previous_def");

/** A call with splats, named arguments or a proc for its block. */
function typeSpreadCall(frame: Frame, node: ast.Call, receiver: Expr | undefined): Expr {
  const temporaries = new Temporaries();
  const values = [...node.args, ...(node.namedArgs ?? [])].map((arg) => typeExpression(frame, isWrapper(arg) ? arg.value : arg));
  const proc = node.blockArg && typeExpression(frame, node.blockArg);
  let operands = [...(receiver ? [receiver] : []), ...values, ...(proc ? [proc] : [])];
  if (operands.some(neverReturns)) return sequence(operands);
  if (proc || node.args.some(isWrapper)) operands = temporaries.holdAll(operands);
  const block = proc ? new GivenBlock(frame, node.blockArg!, operands.pop()) : node.block && new GivenBlock(frame, node.block);
  const held = receiver && operands.shift();
  const { args, names } = spread(node, operands);
  return temporaries.around(send(frame, node, held, args, names, block));
}

function send(
  frame: Frame,
  node: ast.Call,
  receiver: Expr | undefined,
  args: Expr[],
  names: readonly string[],
  block: GivenBlock | undefined,
): Expr {
  const site: CallSite = { span: nameSpan(node), name: node.name, args, names, hasBlock: block !== undefined, block, node };
  return receiver ? callMethod(frame, receiver, site) : isInherited(node) ? callInherited(frame, site) : callBare(frame, site);
}

/** A library method marked `@[QuotesUndefinedConstant]` gets the name of a constant that does not exist, as a String. */
function quotedConstant(frame: Frame, node: ast.Call, receiver: Type): ast.Node[] | undefined {
  const path = node.args[0];
  if (node.args.length !== 1 || path.kind !== "Path" || lookupPath(path, frame.scope)) return undefined;
  const methods = declarationOf(receiver)?.methods.get(node.name) ?? [];
  if (!methods.some(({ annotations }) => annotations.some(({ type }) => type.name === "QuotesUndefinedConstant"))) return undefined;
  return [{ kind: "StringLiteral", value: path.names.join("::"), ...spanOf(path) }];
}

function isWrapper(node: ast.Node): node is ast.Splat | ast.DoubleSplat | ast.NamedArgument {
  return node.kind === "Splat" || node.kind === "DoubleSplat" || node.kind === "NamedArgument";
}

export function splatElements(node: ast.Node, value: Expr, inCall = true): Expr[] {
  const tuple = asTuple(value.type);
  if (tuple) return tuple.args.map((_, index) => element(value, index));
  if (value.type.kind === "union" && inCall) fail(node, `splatting a union ${value.type.toString()} is not yet supported`);
  return fail(node, `argument to splat must be a tuple, not ${value.type.toString()}`);
}

function spread(node: ast.Call, values: Expr[]): { args: Expr[]; names: string[] } {
  const [positional, named, names]: [Expr[], Expr[], string[]] = [[], [], []];
  const addNamed = (at: ast.Node, name: string, value: Expr): void => {
    if (names.includes(name)) fail(at, `duplicate key: ${name}`);
    names.push(name);
    named.push(value);
  };
  [...node.args, ...(node.namedArgs ?? [])].forEach((arg, index) => {
    const value = values[index];
    if (arg.kind === "NamedArgument") addNamed(arg, arg.name, value);
    else if (arg.kind === "Splat") positional.push(...splatElements(arg, value));
    else if (arg.kind !== "DoubleSplat") positional.push(value);
    else if (value.type.kind === "union") fail(arg, `double splatting a union ${value.type.toString()} is not yet supported`);
    else {
      const tuple = asNamedTuple(value.type) ?? fail(arg, `argument to double splat must be a named tuple, not ${value.type.toString()}`);
      tuple.keys!.forEach((key, at) => addNamed(arg, key, element(value, at)));
    }
  });
  return { args: [...positional, ...named], names };
}

/** A bare `super` or `previous_def` passes on the method's own parameters. */
function forwardingCall(frame: Frame, node: ast.Call): ast.Call {
  const def = frame.activation.method?.def;
  if (!def) return node;
  const at = spanOf(node);
  const variable = ({ name }: ast.Arg): ast.Var => ({ kind: "Var", ...at, name });
  const { splatIndex = def.params.length } = def;
  const args = def.params.slice(0, splatIndex).map((param): ast.Node => variable(param));
  if (def.params[splatIndex]?.name) args.push({ kind: "Splat", ...at, value: variable(def.params[splatIndex]) });
  if (def.doubleSplat) args.push({ kind: "DoubleSplat", ...at, value: variable(def.doubleSplat) });
  const named = def.params.slice(splatIndex + 1);
  return {
    ...node,
    args,
    namedArgs: named.map((param) => ({ kind: "NamedArgument", ...at, name: param.externalName, value: variable(param) })),
  };
}

function callInherited(frame: Frame, site: CallSite): Expr {
  const { method, selfType, owner } = frame.activation;
  if (!method)
    fail(site.span, site.name === "super" && selfType === frame.program.top ? NO_SUPERCLASS : `can't use '${site.name}' outside method`);
  const { name } = method.def;
  const atTop = isTopLevel(method.owner);
  const call = { ...site, name, node: undefined };
  if (site.name === "previous_def") {
    const previous = previousDefinition(method);
    const fromValue = !previous && name === "new" && isEnum(owner) ? enumFromValue(owner, site) : undefined;
    if (fromValue) return fromValue(frame.self(), site.args);
    const derived = name === "new" ? candidatesAmong([owner], "initialize").map((found) => ({ ...found, constructs: true })) : [];
    if (!previous && derived.length === 0) fail(site.span, `there is no previous definition of '${name}'`);
    return callAmong(frame, atTop ? undefined : frame.self(), call, previous ? [{ method: previous, owner }] : derived);
  }
  if (atTop) fail(site.span, NO_SUPERCLASS);
  const ancestors = ancestorsOf(selfType);
  const own = ancestors.findIndex(
    (each) => declarationOf(each) === declarationOf(method.owner) && (each.kind === "metaclass") === (method.owner.kind === "metaclass"),
  );
  const candidates = name === "new" ? inheritedConstructors(selfType, method.owner) : candidatesAmong(ancestors.slice(own + 1), name);
  if (name === "initialize" && candidates.length === 0 && site.args.length === 0) return nil(frame.program);
  return callAmong(frame, frame.self(), call, candidates, ancestors[own + 1]);
}

function inheritedConstructors(selfType: Type, owner: Type): Candidate[] {
  const above = declarationOf(owner)!.superclass;
  return above && selfType.kind === "metaclass" ? candidatesFor(above.metaclass, "new") : [];
}

/** A name without a receiver is tried on the object of `with ... yield`, then on `self`, then at the top level. */
function callBare(frame: Frame, site: CallSite): Expr {
  const { selfType } = frame.activation;
  const globals = visibleGlobals(frame, site);
  if (site.node?.global) return callAmong(frame, undefined, site, globals);
  if (frame.withScope) {
    const lender = readLocal(frame, frame.withScope);
    if (canCall(frame, lender, site) || (globals.length === 0 && hasMethodMissing(lender.type)))
      return callMethod(frame, lender, { ...site, node: undefined });
  }
  if (selfType === frame.program.top) return callAmong(frame, undefined, site, globals);
  const self = frame.self();
  if (globals.length === 0 || canCall(frame, self, site)) return callMethod(frame, self, site);
  const ownsName = candidatesFor(selfType, site.name).length > 0 || hasBuiltin(selfType, site.name);
  return ownsName && !canCall(frame, undefined, site, globals) ? callMethod(frame, self, site) : callAmong(frame, undefined, site, globals);
}

/** A file's private methods come before the public ones. */
function visibleGlobals({ program }: Frame, site: CallSite): Candidate[] {
  const file = fileScope(program, site.span);
  return file?.methods.has(site.name)
    ? candidatesAmong([file, ...ancestorsOf(program.top)], site.name)
    : candidatesFor(program.top, site.name);
}

/** Calls a class method of one of the library's types. */
export function callLibrary(frame: Frame, span: Span, type: Type | string, name: string, args: Expr[]): Expr {
  const receiver = classValue(typeof type === "string" ? globalType(frame.program, type) : type);
  return args.some(neverReturns) ? sequence(args) : callMethod(frame, receiver, plainCall(span, name, args));
}
