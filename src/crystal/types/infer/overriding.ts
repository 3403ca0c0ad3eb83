/** Puts a peer's override in front of a method's own body. */
import { globalType } from "../declare/index.js";
import type { Expr } from "../ir.js";
import { instantiate } from "../model/generics.js";
import { virtualOf } from "../model/hierarchy.js";
import { isCarrier, overrideKey, overridesOf, yields } from "../model/overrides.js";
import type { DeclaredType, Type } from "../model/types.js";
import { merge } from "../model/unions.js";
import { BlockLoan } from "./block-loan.js";
import { classValue, neverReturns, nil, text } from "./build.js";
import { callLibrary } from "./calls.js";
import { callMethod } from "./dispatch.js";
import type { Frame } from "./frame.js";
import { methodName } from "./invoke.js";
import type { ResolvedCall } from "./invoke.js";
import { namedTuple, tuple } from "./tuples.js";
import { readLocal } from "./variables.js";

const LIBRARY = "Anyolite::Overrides";

/** What goes by position, a splat, what goes by name, a double splat and the block. */
function operandsOf(frame: Frame, { match, proc }: ResolvedCall, lent: Expr | undefined): Expr {
  const { program } = frame;
  const { params, splatIndex = params.length, doubleSplat, blockParam } = match.method.def;
  const valueOf = (name: string | undefined): Expr => (name ? readLocal(frame, frame.locals.get(name)!) : nil(program));
  const values = (some: typeof params): Expr[] => some.map(({ name }) => valueOf(name));
  const named = params.slice(splatIndex + 1);
  const keys = named.map(({ externalName }) => externalName);
  return tuple(program, [
    tuple(program, values(params.slice(0, splatIndex))),
    valueOf(params[splatIndex]?.name),
    namedTuple(program, keys, values(named)),
    valueOf(doubleSplat?.name),
    lent ?? valueOf(proc && (blockParam?.name || "%block")),
  ]);
}

/** What Crystal's own implementations of an abstract method give for this call. */
function siblingsResult(frame: Frame, { site }: ResolvedCall): Type {
  const { program, activation, unit } = frame;
  const open = virtualOf(overridesOf(program)!.carried.get(activation.selfType)!);
  const siblings = site.hasBlock ? [] : unit.enumerate(open).filter((type) => !isCarrier(type));
  const args = site.args.map(({ type }): Expr => ({ op: "zero", type }));
  return merge(
    program,
    siblings.map((type) => callMethod(frame, { op: "zero", type }, { ...site, node: undefined, args }).type),
  );
}

/**
 * Types the method, whose parameters are bound. `typeOwn` types its own body, and gives that with the type of all its results.
 * An override's result has the `declared` type, or failing that the one that Crystal's own code gives.
 */
export function withOverride(frame: Frame, resolved: ResolvedCall, declared: Type | undefined, typeOwn: () => [Expr, Type]): Expr {
  const { program, activation, inference } = frame;
  const { method } = resolved.match;
  const { def } = method;
  const self = readLocal(frame, activation.self!);
  const name = text(program, def.name);
  const label = text(program, methodName(method.owner, def.name));
  const loan = yields(method) ? BlockLoan.of(frame, def) : undefined;
  if (yields(method) && !loan) return callLibrary(frame, def, LIBRARY, "cannot_yield", [label]);
  const condition = callLibrary(frame, def, LIBRARY, "takes?", [self, name]);
  const operands = operandsOf(frame, resolved, loan?.proc);
  const unknown = inference.unknownResults;
  const isSupplied = overridesOf(program)!.isSupplied.has(method);
  const [own, ownType] = isSupplied ? [callLibrary(frame, def, LIBRARY, "missing", [self, label])] : typeOwn();
  let result = declared ?? ownType ?? siblingsResult(frame, resolved);
  if (result.kind === "noReturn") {
    // The method is part of a recursion, and is typed again once that has a result.
    if (inference.unknownResults > unknown) return own;
    if (!declared) result = merge(program, [globalType(program, "Anyolite::RbRef"), program.bool, program.nil]);
  }
  const crossing = instantiate(globalType(program, "Anyolite::Crossing") as DeclaredType, [result]);
  const call = callLibrary(frame, def, crossing, "call_override", [
    classValue(crossing),
    self,
    name,
    operands,
    loan?.state ?? nil(program),
  ]);
  if (call.op === "intrinsic" && call.intrinsic.kind === "native")
    call.intrinsic = { ...call.intrinsic, override: overrideKey(method.owner, def.name) };
  const then = loan?.around(call) ?? call;
  if (neverReturns(then) && neverReturns(own)) return own;
  return { op: "if", type: merge(program, [then.type, own.type]), condition, then, else: own };
}
