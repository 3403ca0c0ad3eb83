/** Turns a call into the methods that it can reach, and the run-time tests that choose among them. */
import { fail } from "../../../source/diagnostic.js";
import { isStorable, resolveType, unlessInvalid } from "../declare/index.js";
import type { Expr } from "../ir.js";
import { ancestorsOf, isSubtype, virtualOf } from "../model/hierarchy.js";
import { declarationOf, devirtualize, isNominal, membersOf } from "../model/types.js";
import type { DeclaredType, Type } from "../model/types.js";
import { merge } from "../model/unions.js";
import { autocastTo } from "./autocast.js";
import { firstOf } from "./branches.js";
import type { Branch } from "./branches.js";
import { Temporaries, cast, neverReturns, sequence, text } from "./build.js";
import { builtinCall, hasBuiltin } from "./builtins.js";
import type { Builtin } from "./builtins.js";
import { failCall } from "./call-errors.js";
import { withArgs } from "./call-site.js";
import type { CallSite } from "./call-site.js";
import { callLibrary } from "./calls.js";
import { raiseAbstract } from "./construct.js";
import type { Frame } from "./frame.js";
import { invoke } from "./invoke.js";
import { candidatesFor } from "./lookup.js";
import type { Candidate } from "./lookup.js";
import { defineMissingMethod } from "./macro-calls.js";
import { receiverCases } from "./receivers.js";
import type { ReceiverCase } from "./receivers.js";
import { autocastArguments, resolve } from "./resolution.js";
import type { Match, Resolution } from "./resolution.js";
import { sharedCall } from "./shared-dispatch.js";
import { isOpen } from "./subtypes.js";
import type { Enumerate } from "./subtypes.js";
import { isCarrier } from "../model/overrides.js";

/** `argTypes` are the types of the arguments after any autocast. */
type MethodTarget = { receiver: ReceiverCase; match: Match; argTypes: readonly Type[] };
/** One way that a call can go. */
type Target = MethodTarget | { receiver: ReceiverCase; builtin: Builtin };

export function callMethod(frame: Frame, receiver: Expr, site: CallSite): Expr {
  if (neverReturns(receiver) || site.args.some(neverReturns)) return sequence([receiver, ...site.args]);
  if (receiver.type.kind !== "union" && !isOpen(receiver.type)) {
    const only = { type: receiver.type, exact: false, candidates: candidatesFor(receiver.type, site.name) };
    return dispatch(frame, receiver, site, targetsFor(frame, only, receiver.type, site));
  }
  const targets: Target[] = [];
  for (const type of membersOf(receiver.type)) {
    const builtin = isOpen(type) ? sharedCall(frame, type, site) : undefined;
    if (builtin) targets.push({ receiver: { type, exact: false, candidates: [] }, builtin });
    else for (const each of receiverCases(frame.unit, type, site.name)) targets.push(...targetsFor(frame, each, receiver.type, site));
  }
  const call = dispatch(frame, receiver, site, targets);
  const promised = targets.length === 0 ? abstractResult(receiver.type, site) : undefined;
  return promised ? cast(call, promised) : call;
}

/** Calls the method for one case of a receiver that is known to be of that case. */
export function callCase(frame: Frame, receiver: Expr, site: CallSite, known: ReceiverCase): Expr {
  const targets = targetsFor(frame, known, receiver.type, site).map((target) => ({ ...target, receiver: { ...known, exact: false } }));
  return dispatch(frame, cast(receiver, known.type), site, targets);
}

/** With no subtype to run it yet, an abstract method still has its declared type, where that leaves no doubt. */
function abstractResult(receiver: Type, { name }: CallSite): Type | undefined {
  const [only, ...others] = candidatesFor(receiver, name);
  const written = only?.method.def.returnType;
  if (!written || others.length > 0 || only.method.def.freeVars) return undefined;
  const type = unlessInvalid(() => resolveType(written, { owner: only.owner, self: receiver }));
  return type && isNominal(type) && isStorable(type) && !isOpen(virtualOf(type)) ? type : undefined;
}

/** Calls one of the given methods without regard to the receiver's run-time type, as `super` does. */
export function callAmong(frame: Frame, receiver: Expr | undefined, site: CallSite, candidates: Candidate[], searched?: Type): Expr {
  const each = { type: receiver?.type ?? frame.program.top, exact: false, candidates };
  const targets =
    matchedTargets(each, site, frame.unit.enumerate) ?? failCall(frame, site, searched ?? each.type, searched ?? each.type, candidates);
  return dispatch(frame, receiver, site, targets);
}

export function canCall(frame: Frame, receiver: Expr | undefined, site: CallSite, candidates?: Candidate[]): boolean {
  const { type } = receiver ?? { type: frame.program.top };
  const cases = candidates ? [{ type, exact: false, candidates }] : receiverCases(frame.unit, type, site.name);
  return (
    cases.length > 0 &&
    cases.every((each) => hasBuiltin(each.type, site.name) || matchedTargets(each, site, frame.unit.enumerate) !== undefined)
  );
}

function targetsFor(frame: Frame, receiver: ReceiverCase, staticType: Type, site: CallSite): Target[] {
  const builtin = builtinCall(frame, receiver, staticType, site);
  if (builtin) return [{ receiver, builtin }];
  let targets = matchedTargets(receiver, site, frame.unit.enumerate);
  if (!targets && defineMissingMethod(frame, receiver.type, site)) {
    targets = matchedTargets({ ...receiver, candidates: candidatesFor(receiver.type, site.name) }, site, frame.unit.enumerate);
  }
  if (!targets && site.name === "new" && receiver.exact && declarationOf(receiver.type)!.abstract) {
    return [{ receiver, builtin: () => raiseAbstract(frame, site.span, declarationOf(receiver.type)!) }];
  }
  // An abstract class may leave a class method to its subclasses.
  if (!targets && receiver.exact && receiver.type.kind === "metaclass" && leavesToSubclasses(receiver.type, staticType)) {
    return [
      {
        receiver,
        builtin: (self) => callLibrary(frame, site.span, frame.program.internals, "abstract_call", [self, text(frame.program, site.name)]),
      },
    ];
  }
  // All of Crystal's own subtypes may have a method that their parent does not ask for.
  if (!targets && isCarrier(receiver.type)) {
    return [
      { receiver, builtin: (value) => ({ op: "unmatched", type: frame.program.noReturn, value, method: site.name, span: site.span }) },
    ];
  }
  if (!targets) return failCall(frame, site, receiver.type, staticType, receiver.candidates);
  for (const target of targets) if ("match" in target) checkVisibility(frame, site, target.match, receiver.type);
  return targets;
}

function leavesToSubclasses(type: Type, staticType: Type): boolean {
  const { abstract, children } = declarationOf(type)!;
  return abstract && (children.length > 0 || devirtualize(staticType) !== type);
}

export function matchedTargets(receiver: ReceiverCase, site: CallSite, enumerate: Enumerate): MethodTarget[] | undefined {
  if (receiver.candidates.length === 0) return undefined;
  let { args } = site;
  let resolution = cachedResolution(receiver, site, enumerate);
  if (!resolution.complete) {
    const casted = autocastArguments(receiver.candidates, receiver.type, site, enumerate);
    if (!casted) return undefined;
    resolution = cachedResolution(receiver, withArgs(site, (args = casted)), enumerate);
  }
  const argTypes = args.map(({ type }) => type);
  return resolution.complete ? resolution.matches.map((match) => ({ receiver, match, argTypes })) : undefined;
}

/** A list of candidates is replaced when one of them changes, and its resolutions go with it. */
const resolutions = new WeakMap<Candidate[], Map<string | number, Resolution>>();

/** Most calls have one argument at most, and a number is far cheaper to look up than a string that has just been joined. */
function resolutionKey(receiver: Type, { args, names, hasBlock }: CallSite): string | number {
  if (args.length <= 1 && names.length === 0)
    return (receiver.id * 2 ** 26 + (args.length > 0 ? args[0].type.id + 1 : 0)) * 2 + Number(hasBlock);
  return `${receiver.id} ${hasBlock} ${args.map(({ type }) => type.id).join()} ${names.length > 0 ? JSON.stringify(names) : ""}`;
}

function cachedResolution({ type, candidates }: ReceiverCase, site: CallSite, enumerate: Enumerate): Resolution {
  const key = resolutionKey(type, site);
  let known = resolutions.get(candidates);
  if (!known) resolutions.set(candidates, (known = new Map()));
  let resolution = known.get(key);
  if (resolution && resolution.watched.every(({ open, count }) => enumerate(open).length === count)) return resolution;
  known.set(key, (resolution = resolve(candidates, type, site, enumerate)));
  return resolution;
}

function checkVisibility(frame: Frame, { node, span, name }: CallSite, { method, constructs }: Match, receiver: Type): void {
  const visibility = method.def.name === "initialize" && !constructs && method.visibility === "public" ? "protected" : method.visibility;
  if (visibility === "public" || !node?.receiver || frame.activation.privileged) return;
  const onSelf = node.receiver.kind === "Var" && node.receiver.name === "self";
  if (visibility === "private" ? onSelf : mayCallProtected(frame.activation.selfType, declarationOf(method.owner)!, receiver)) return;
  fail(span, `${visibility} method '${name}' called for ${receiver.toString()}`);
}

/** Protected methods are open to related types, and to those in the same outermost namespace. */
function mayCallProtected(selfType: Type, owner: DeclaredType, receiver: Type): boolean {
  const outermost = (type: DeclaredType): DeclaredType => (type.namespace?.namespace ? outermost(type.namespace) : type);
  const self = declarationOf(selfType);
  if (!self || self === self.program.top) return false;
  const homes = ancestorsOf(self)
    .map((ancestor) => outermost(declarationOf(ancestor)!))
    .filter((home) => !home.root);
  return [owner, declarationOf(receiver) ?? owner].some(
    (other) => isSubtype(self, other) || isSubtype(other, self) || homes.includes(outermost(other)),
  );
}

function dispatch(frame: Frame, receiver: Expr | undefined, site: CallSite, targets: Target[]): Expr {
  const isDirect = targets.length === 1 && !targets[0].receiver.exact;
  if (isDirect && !site.block) return callTarget(frame, receiver, site, targets[0]);
  const aroundBlock = (build: () => Expr): Expr => (site.block ? site.block.around(build) : build());
  if (isDirect) return aroundBlock(() => callTarget(frame, receiver, site, targets[0]));
  const temporaries = new Temporaries();
  const operands = temporaries.holdAll(receiver ? [receiver, ...site.args] : site.args);
  const held = withArgs(site, operands.slice(receiver ? 1 : 0));
  return temporaries.around(aroundBlock(() => chain(frame, receiver && operands[0], held, targets)));
}

function callTarget(frame: Frame, receiver: Expr | undefined, site: CallSite, target: Target): Expr {
  const self = receiver && cast(receiver, target.receiver.type);
  if ("builtin" in target) return target.builtin(self!, site.args);
  if (site.args.every(({ type }, index) => type === target.match.argTypes[index])) return invoke(frame, self, site, target.match);
  const args = site.args.map((arg, index) => {
    const given = target.argTypes[index];
    return cast(given === arg.type ? arg : autocastTo(arg, given)!, target.match.argTypes[index]);
  });
  return invoke(frame, self, withArgs(site, args), target.match);
}

function testsFor(receiver: Expr | undefined, site: CallSite, target: Target): Expr[] {
  const tests: Expr[] = [];
  const test = (value: Expr, type: Type, exact = false): void => {
    if (exact || !isSubtype(value.type, type)) tests.push({ op: "isA", type: type.program.bool, value, target: type, exact });
  };
  if (receiver) test(receiver, target.receiver.type, target.receiver.exact);
  if ("match" in target) site.args.forEach((arg, index) => arg.type === target.argTypes[index] && test(arg, target.match.argTypes[index]));
  return tests;
}

function chain(frame: Frame, receiver: Expr | undefined, site: CallSite, targets: Target[]): Expr {
  const { program } = frame;
  const calls = targets.map((target) => callTarget(frame, receiver, site, target));
  const type = merge(
    program,
    calls.map((call) => call.type),
  );
  const last = targets.at(-1);
  // Code compiled later can add a subtype, which must not fall into a case that was typed for another.
  const mayGrow = receiver && membersOf(receiver.type).some(isOpen) && (last?.receiver.exact || !last);
  const otherwise: Expr =
    mayGrow || !last ? { op: "unmatched", type: program.noReturn, value: receiver!, method: site.name, span: site.span } : calls.pop()!;
  const branches: Branch[] = [];
  for (const [index, then] of calls.entries()) {
    const tests = testsFor(receiver, site, targets[index]);
    if (tests.length === 0) return firstOf(branches, cast(then, type), type);
    branches.push({ condition: tests.reduce((left, right) => ({ op: "and", type: program.bool, left, right })), then });
  }
  return firstOf(branches, otherwise, type);
}
