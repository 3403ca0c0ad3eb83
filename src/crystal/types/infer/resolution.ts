/** Chooses the overloads that a call can reach, from the types of its arguments. */
import { fail } from "../../../source/diagnostic.js";
import type { Span } from "../../../source/source.js";
import type * as ast from "../../syntax/ast.js";
import { takesBlock } from "../../syntax/signatures.js";
import { resolveType, writtenMembers } from "../declare/index.js";
import type { Expr } from "../ir.js";
import { namedTupleOf, tupleOf } from "../model/generics.js";
import { isSubtype } from "../model/hierarchy.js";
import { asTuple, declarationOf, isUnbound, membersOf } from "../model/types.js";
import type { Type } from "../model/types.js";
import { autocastTargets, autocastTo, mayAutocast } from "./autocast.js";
import { cast } from "./build.js";
import { bindTypeParameters, impliedRestriction } from "./implied-restrictions.js";
import type { Candidate } from "./lookup.js";
import { admits, isDetermined, restrict } from "./restrictions.js";
import type { Matching } from "./restrictions.js";
import { intersect, isOpen } from "./subtypes.js";
import type { Enumerate } from "./subtypes.js";

/** The last `names.length` arguments are the named ones. */
export interface TypedArguments {
  span: Span;
  args: Expr[];
  names: readonly string[];
  hasBlock: boolean;
}

/** For each argument, the index of the parameter that takes it, or DOUBLE_SPLAT. */
export type Placement = readonly number[];
export const DOUBLE_SPLAT = -1;

export interface Match extends Candidate {
  placement: Placement;
  /** The part of each argument's type that this overload takes. */
  argTypes: readonly Type[];
  /** The arguments that it takes only through an autocast, with their new types. */
  casts: ReadonlyMap<number, readonly Type[]> | undefined;
  freeVars: ReadonlyMap<string, Type>;
}

export interface Resolution {
  /** In the order to test them at run time. */
  matches: Match[];
  /** Whether they cover every combination of the arguments' types. */
  complete: boolean;
  /** The open types whose subtypes were listed, with how many each had. */
  watched: { open: Type; count: number }[];
}

/** How the arguments fill the parameters, or undefined if their number or names do not fit. */
export function placementOf(def: ast.Def, count: number, names: readonly string[]): Placement | undefined {
  const { params, splatIndex } = def;
  const positional = count - names.length;
  const fixed = splatIndex ?? params.length;
  if (positional > fixed && (splatIndex === undefined || params[splatIndex].name === "")) return undefined;
  const placement: number[] = [];
  for (let index = 0; index < positional; index++) placement.push(Math.min(index, fixed));
  for (const name of names) {
    const index = params.findIndex((param, at) => at !== splatIndex && param.externalName === name);
    if (index < 0 ? !def.doubleSplat : placement.includes(index)) return undefined;
    placement.push(index < 0 ? DOUBLE_SPLAT : index);
  }
  const isFilled = (param: ast.Arg, index: number): boolean =>
    placement.includes(index) ||
    (index === splatIndex ? !param.restriction || param.restriction.kind === "Splat" : param.defaultValue !== undefined);
  const keywords = def.doubleSplat?.restriction;
  return params.every(isFilled) && (!keywords || keywords.kind === "DoubleSplat" || placement.includes(DOUBLE_SPLAT))
    ? placement
    : undefined;
}

export function matchingFor(
  { method, owner }: Candidate,
  receiver: Type,
  enumerate: Enumerate,
  bound?: ReadonlyMap<string, Type>,
): Matching {
  const onClassItself = method.owner.kind === "declared" && method.owner.root && method.def.name !== "initialize";
  const self = receiver.kind === "metaclass" && !onClassItself ? receiver.instance : receiver;
  return { owner, self, freeVars: new Map(bound), freeNames: method.def.freeVars, enumerate };
}

class Matcher {
  private readonly matching: Matching;
  private readonly argTypes: Type[];
  private casts: Map<number, Type[]> | undefined;

  constructor(
    private readonly candidate: Candidate,
    receiver: Type,
    private readonly call: TypedArguments,
    enumerate: Enumerate,
    private readonly autocast: boolean,
  ) {
    this.matching = matchingFor(candidate, receiver, enumerate);
    this.argTypes = call.args.map(({ type }) => type);
  }

  match(placement: Placement): Match | undefined {
    const { params, splatIndex, doubleSplat } = this.candidate.method.def;
    const splat = splatIndex === undefined ? undefined : params[splatIndex].restriction;
    const wholeSplat = splat?.kind === "Splat" ? splat.value : undefined;
    const wholeKeywords = doubleSplat?.restriction?.kind === "DoubleSplat" ? doubleSplat.restriction.value : undefined;
    for (const [index, at] of placement.entries()) {
      if (at === DOUBLE_SPLAT ? wholeKeywords : at === splatIndex && wholeSplat) continue;
      if (!this.argument(index, at === DOUBLE_SPLAT ? doubleSplat! : params[at])) return undefined;
    }
    const indexesOf = (at: number): number[] => [...placement.keys()].filter((index) => placement[index] === at);
    if (wholeSplat && !this.splat(indexesOf(splatIndex!), wholeSplat)) return undefined;
    if (wholeKeywords && !this.keywords(indexesOf(DOUBLE_SPLAT), wholeKeywords)) return undefined;
    const { method, owner, constructs } = this.candidate;
    return { method, owner, constructs, placement, argTypes: this.argTypes, casts: this.casts, freeVars: this.matching.freeVars };
  }

  private argument(index: number, param: ast.Arg): boolean {
    const { matching } = this;
    const implied = impliedRestriction(this.candidate, param);
    if (implied && isUnbound(implied)) {
      bindTypeParameters(implied, this.argTypes[index], matching.freeVars);
      return true;
    }
    if (implied) return this.argumentOfType(index, implied);
    const node = param.restriction;
    const part = restrict(this.argTypes[index], node, matching);
    if (part !== this.argTypes[index] && this.mayCast(index) && this.cast(index, this.namedTypes(node!))) return true;
    if (part) this.argTypes[index] = part;
    return part !== undefined;
  }

  private argumentOfType(index: number, target: Type): boolean {
    const part = intersect(this.argTypes[index], target, this.matching.enumerate);
    if (part !== this.argTypes[index] && this.mayCast(index) && this.cast(index, membersOf(target))) return true;
    this.argTypes[index] = part;
    return part.kind !== "noReturn";
  }

  private splat(indexes: number[], node: ast.Node): boolean {
    const { matching } = this;
    const wanted = isDetermined(node, matching) ? asTuple(resolveType(node, matching))?.args : undefined;
    if (!wanted)
      return admits(
        tupleOf(
          matching.self.program,
          indexes.map((index) => this.argTypes[index]),
        ),
        node,
        matching,
      );
    return wanted.length === indexes.length && indexes.every((index, at) => this.argumentOfType(index, wanted[at]));
  }

  private keywords(indexes: number[], node: ast.Node): boolean {
    const firstNamed = this.argTypes.length - this.call.names.length;
    const keys = indexes.map((index) => this.call.names[index - firstNamed]);
    return admits(
      namedTupleOf(
        this.matching.self.program,
        keys,
        indexes.map((index) => this.argTypes[index]),
      ),
      node,
      this.matching,
    );
  }

  private mayCast(index: number): boolean {
    return this.autocast && mayAutocast(this.call.args[index]);
  }

  private namedTypes(node: ast.Node): readonly Type[] {
    const members = writtenMembers(node);
    if (members) return members.flatMap((type) => this.namedTypes(type));
    const plain = node.kind === "Generic" ? node.name.names.join() === "Proc" : node.kind !== "Metaclass";
    return plain && isDetermined(node, this.matching) ? membersOf(resolveType(node, this.matching)) : [];
  }

  private cast(index: number, wanted: readonly Type[]): boolean {
    const targets = autocastTargets(this.call.args[index], wanted);
    if (targets.length > 0) (this.casts ??= new Map()).set(index, targets);
    return targets.length > 0;
  }
}

/** Whether the matches take every combination of types for the arguments from `index` on. */
function covers(matches: Match[], types: readonly Type[], index: number, enumerate: Enumerate): boolean {
  if (matches.length === 0) return false;
  if (index === types.length || matches.some((match) => types.every((type, at) => at < index || isSubtype(type, match.argTypes[at]))))
    return true;
  const handles = (type: Type): boolean =>
    covers(
      matches.filter((match) => isSubtype(type, match.argTypes[index])),
      types,
      index + 1,
      enumerate,
    );
  return membersOf(types[index]).every((member) => handles(member) || (isOpen(member) && enumerate(member).every(handles)));
}

function collect(candidates: Candidate[], receiver: Type, call: TypedArguments, enumerate: Enumerate, autocast: boolean): Match[] {
  const matches: Match[] = [];
  for (const candidate of candidates) {
    const { def } = candidate.method;
    if (def.abstract || takesBlock(def) !== call.hasBlock) continue;
    const placement = placementOf(def, call.args.length, call.names);
    if (!placement) continue;
    const matchAll = (given: TypedArguments): Match[] => {
      const match = new Matcher(candidate, receiver, given, enumerate, autocast).match(placement);
      if (!match || autocast || match.freeVars.size === 0) return match ? [match] : [];
      // The members of a union that were left out may fit with other values for the free variables.
      const at = given.args.findIndex(({ type }, index) => type.kind === "union" && !isSubtype(type, match.argTypes[index]));
      if (at < 0) return [match];
      const arg = given.args[at];
      return membersOf(arg.type).flatMap((member) => matchAll({ ...given, args: given.args.with(at, cast(arg, member)) }));
    };
    for (const match of matchAll(call)) {
      const isShadowed = (earlier: Match): boolean => match.argTypes.every((type, index) => isSubtype(type, earlier.argTypes[index]));
      if (autocast || !matches.some(isShadowed)) matches.push(match);
      if (!autocast && call.args.every(({ type }, index) => isSubtype(type, match.argTypes[index]))) return matches;
    }
  }
  return matches;
}

export function resolve(candidates: Candidate[], receiver: Type, call: TypedArguments, subtypesOf: Enumerate): Resolution {
  const watched: Resolution["watched"] = [];
  const enumerate: Enumerate = (type) => {
    const types = subtypesOf(type);
    watched.push({ open: type, count: types.length });
    return types;
  };
  const matches = collect(candidates, receiver, call, enumerate, false);
  return {
    matches,
    complete: covers(
      matches,
      call.args.map(({ type }) => type),
      0,
      enumerate,
    ),
    watched,
  };
}

/** The arguments after the autocasts that some overload asks for, or undefined if none would help. */
export function autocastArguments(candidates: Candidate[], receiver: Type, call: TypedArguments, enumerate: Enumerate): Expr[] | undefined {
  if (!call.args.some(mayAutocast)) return undefined;
  let matches = collect(candidates, receiver, call, enumerate, true).filter(({ casts }) => casts);
  if (matches.length === 0) return undefined;
  const nearest = declarationOf(matches[0].owner);
  matches = matches.filter(({ owner }) => declarationOf(owner) === nearest);
  return call.args.map((arg, index) => {
    const exact = matches.filter(({ casts }) => !casts!.has(index));
    if (exact.length > 0) {
      matches = exact;
      return arg;
    }
    const targets = autocastTargets(
      arg,
      matches.flatMap(({ casts }) => casts!.get(index)!),
    );
    if (targets.length > 1) fail(call.span, `ambiguous call, implicit cast of ${describe(arg)} matches all of ${targets.join(", ")}`);
    matches = matches.filter(({ casts }) => casts!.get(index)!.includes(targets[0]));
    return autocastTo(arg, targets[0])!;
  });
}

function describe(arg: Expr): string {
  if (arg.op === "symbol") return `:${arg.value}`;
  return arg.op === "number" ? String(arg.value) : arg.type.toString();
}
