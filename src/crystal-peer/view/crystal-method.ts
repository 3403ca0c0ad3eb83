/**
 * One exposed method name with all its overloads.
 *
 * A call is matched in two steps, each cached: its shape picks the overloads that could take it, and
 * its values pick the nearest of those. A warm call then converts, runs compiled code and converts back.
 */
import type { Type } from "../../runtime/types.js";
import { CompileFailure } from "../../source/diagnostic.js";
import { BY_COPY, keywordsAsHash, refusal } from "../../exchange/index.js";
import type { CopyDepth, GuestError, Keywords, Method, Outcome, Reference, Value } from "../../exchange/index.js";
import { CrystalInstance } from "./crystal-instance.js";
import { copyDepthOf, dataKindOf } from "./data-kinds.js";
import { COSTS, NEVER } from "./importer.js";
import { classNameOf } from "./mismatch.js";
import type { View } from "./view.js";
import { bind, unknownKeywords } from "./binding.js";
import type { CallShape, Signature } from "./binding.js";
import { NO_SHAPE, NumberPlans, shapeOf } from "./number-plans.js";
import { Overload } from "./overload.js";
import type { Plan } from "./overload.js";

/** Every Reference to something of Crystal's. */
export interface Receiver extends Reference {
  readonly value: unknown;
  /** Undefined for the top level. */
  readonly crystalType: Type | undefined;
}

interface Candidates extends CallShape {
  overloads: Overload[];
}

const NO_KEYWORDS: readonly string[] = [];
const NO_TYPES: readonly Type[] = [];
const MOST_SHAPES = 32;

/** What Ruby expects of these when the other object is of a foreign type. */
const ANSWERS_TO_STRANGERS = new Map<string, Value>([
  ["==", false],
  ["!=", true],
  ["===", false],
  ["<=>", null],
]);

/** Building a container or a record can run the program's own code, such as a key's `hash`. */
const convertsWithoutCode = (value: Value): boolean => typeof value !== "object" || value === null || value instanceof CrystalInstance;

function hasShape(candidates: Candidates, count: number, keywords: Keywords | undefined, block: boolean): boolean {
  if (candidates.count !== count || candidates.block !== block || candidates.keywords.length !== (keywords?.size ?? 0)) return false;
  let index = 0;
  if (keywords) for (const name of keywords.keys()) if (candidates.keywords[index++] !== name) return false;
  return true;
}

function withKeywords(args: Value[], keywords: Keywords): Value[] {
  const values = args.slice();
  for (const value of keywords.values()) values.push(value);
  return values;
}

export class CrystalMethod implements Method {
  readonly copyDepth: ((parameter: number | string) => CopyDepth) | undefined;
  readonly borrowsBlock: boolean;
  private readonly byShape: Candidates[] = [];
  private readonly numberPlans = new NumberPlans();
  /** The second result of `nearest`, which is too hot to allocate a pair. */
  private nearestTypes = NO_TYPES;

  /** `label` names the method in errors, as in `Shop::Basket#add`. */
  constructor(
    private readonly view: View,
    private readonly name: string,
    private readonly label: string,
    readonly signatures: readonly Signature[],
  ) {
    this.borrowsBlock = this.signatures.every(({ block }) => block === undefined || block === "yielded");
    const depths = this.signatures.flatMap((signature) => this.shallowParameters(signature));
    this.copyDepth = depths.length === 0 ? undefined : (parameter) => Math.min(BY_COPY, ...depths.map((depthAt) => depthAt(parameter)));
  }

  invoke(receiver: Reference, args: Value[], keywords: Keywords | undefined, block: Reference | undefined): Outcome {
    const { view } = this;
    if (view.subclasses.exist && view.subclasses.isSuper(receiver, this.name))
      return view.subclasses.callSuper(receiver, this.name, () => this.match(receiver, args, keywords, block, NO_SHAPE));
    const shape = keywords || block ? NO_SHAPE : shapeOf(args);
    const plan = shape === NO_SHAPE ? undefined : this.numberPlans.find(shape, (receiver as Receiver).crystalType, view.context.epoch);
    return plan ? view.frames.runWithNumbers(view, plan, receiver as Receiver, args) : this.match(receiver, args, keywords, block, shape);
  }

  isBrief(receiver: Reference, args: Value[]): boolean {
    const { context } = this.view;
    if (!args.every(convertsWithoutCode)) return false;
    const best = this.nearest(this.candidatesFor(args.length, undefined, false).overloads, args, false);
    const plan = best?.knownPlan((receiver as Receiver).crystalType, this.nearestTypes);
    if (!plan || plan.compiled.suspends) return false;
    const { revision } = context;
    if (plan.brevity?.revision !== revision) plan.brevity = { isBrief: context.ask("isBrief", plan.entry, revision), revision };
    return plan.brevity.isBrief;
  }

  /** Whether some overload takes these keywords and nothing else. */
  takes(keywords: Keywords): boolean {
    const values = [...keywords.values()];
    return this.candidatesFor(0, keywords, false).overloads.some((overload) => {
      const types = overload.fixedTypes ?? this.typesFor(overload, values);
      return types !== undefined && overload.cost(values, types) !== NEVER;
    });
  }

  private match(receiver: Reference, args: Value[], keywords: Keywords | undefined, block: Reference | undefined, shape: number): Outcome {
    const { overloads } = this.candidatesFor(args.length, keywords, block !== undefined);
    const values = keywords ? withKeywords(args, keywords) : args;
    const best = this.nearest(overloads, values, block !== undefined);
    if (!best) return this.unmatched(receiver, args, keywords, block);
    let plan: Plan;
    try {
      plan = best.plan((receiver as Receiver).crystalType, this.nearestTypes, this.label);
    } catch (error) {
      if (best.fixedTypes) throw error;
      if (ANSWERS_TO_STRANGERS.has(this.name)) return ANSWERS_TO_STRANGERS.get(this.name)!;
      const other = best.otherPlan((receiver as Receiver).crystalType, values, this.label);
      if (!other) throw error;
      plan = other;
    }
    if (shape !== NO_SHAPE) this.numberPlans.remember(shape, plan, overloads, this.view.context.epoch);
    return this.view.frames.run(this.view, plan, receiver as Receiver, values, block);
  }

  private nearest(overloads: readonly Overload[], values: readonly Value[], hasBlock: boolean): Overload | undefined {
    let best: Overload | undefined;
    let bestTypes = NO_TYPES;
    let least = NEVER;
    for (let index = 0; index < overloads.length && least > 0; index++) {
      const overload = overloads[index];
      const types = overload.fixedTypes ?? this.typesFor(overload, values);
      if (!types) continue;
      const ignoresBlock = hasBlock && !overload.signature.block;
      const cost = overload.cost(values, types) + (ignoresBlock ? COSTS.dropped : 0);
      if (cost >= least) continue;
      best = overload;
      bestTypes = types;
      least = cost;
    }
    this.nearestTypes = bestTypes;
    return best;
  }

  private typesFor(overload: Overload, values: readonly Value[]): readonly Type[] | undefined {
    try {
      return overload.typesFor(values);
    } catch (error) {
      throw error instanceof CompileFailure ? refusal("ArgumentError", `${this.label}: ${error.message}`) : error;
    }
  }

  private candidatesFor(count: number, keywords: Keywords | undefined, block: boolean): Candidates {
    for (const candidates of this.byShape) if (hasShape(candidates, count, keywords, block)) return candidates;
    const shape = { count, keywords: keywords ? [...keywords.keys()] : NO_KEYWORDS, block };
    const overloads = this.signatures.flatMap((signature) => {
      const bound = bind(signature, shape);
      return typeof bound === "string" ? [] : [new Overload(this.view, signature, bound, count)];
    });
    const candidates = { ...shape, overloads };
    if (this.byShape.push(candidates) > MOST_SHAPES) this.byShape.shift();
    return candidates;
  }

  /** For each parameter that mentions RbRef, how deep an argument at a given place should be copied for its sake. */
  private shallowParameters(signature: Signature): ((parameter: number | string) => CopyDepth)[] {
    const { params, splatIndex = Infinity, doubleSplat } = signature;
    return [...params, ...(doubleSplat ? [doubleSplat] : [])].flatMap((param, index) => {
      const { expectation } = param;
      const depth = expectation.kind === "exact" ? copyDepthOf(expectation.type) : BY_COPY;
      const takes = (at: number | string): boolean =>
        typeof at === "string" ? param === doubleSplat || at === param.name : index === splatIndex ? at >= index : at === index;
      return depth === BY_COPY ? [] : [(at: number | string) => (takes(at) ? depth : BY_COPY)];
    });
  }

  private unmatched(receiver: Reference, args: Value[], keywords: Keywords | undefined, block: Reference | undefined): Outcome {
    if (args.length === 1 && !keywords && ANSWERS_TO_STRANGERS.has(this.name)) return ANSWERS_TO_STRANGERS.get(this.name)!;
    const candidates = this.candidatesFor(args.length, keywords, block !== undefined);
    if (keywords && candidates.overloads.length === 0 && this.endsWithHash(args.length + 1, block !== undefined)) {
      return this.invoke(receiver, [...args, keywordsAsHash(keywords)], undefined, block);
    }
    throw this.complaint(candidates, keywords ? withKeywords(args, keywords) : args);
  }

  /** In Ruby, keywords that name no parameter may be a last Hash argument without its braces. */
  private endsWithHash(count: number, block: boolean): boolean {
    return this.candidatesFor(count, undefined, block).overloads.some(({ expectations, signature }) => {
      const last = expectations[count - 1];
      const isHash = last.kind === "exact" && ["hash", "namedTuple"].includes(dataKindOf(last.type));
      return isHash && !signature.params[count - 1]?.optional;
    });
  }

  private complaint(candidates: Candidates, values: Value[]): GuestError {
    const { label, signatures } = this;
    if (signatures.length === 0) return refusal("NoMethodError", `${label} is not exposed`);
    const complaints = candidates.overloads.map((overload) => overload.complaint(values, label));
    if (signatures.length === 1) return complaints[0] ?? refusal("ArgumentError", `${label}: ${bind(signatures[0], candidates) as string}`);
    const tooBig = complaints.find(({ rubyClass }) => rubyClass === "RangeError");
    if (tooBig) return tooBig;
    const given = values.map(
      (value, index) => (index < candidates.count ? "" : `${candidates.keywords[index - candidates.count]}: `) + classNameOf(value),
    );
    const unknown = unknownKeywords(signatures, candidates.keywords);
    const reason = unknown ? `${label}: ${unknown}` : complaints.length === 1 ? complaints[0].message : undefined;
    const list = signatures.map((signature) => `\n - ${this.name}${signature.text}`).join("");
    return refusal("ArgumentError", `${reason ?? `no overload of ${label} takes (${given.join(", ")})`}\nOverloads are:${list}`);
  }
}
