/** One signature, matched to one shape of call. It keeps the code compiled for each list of types that it has met. */
import { FIRST_ARGUMENT } from "../../image/call-text.js";
import type { Expectation } from "../../image/surface.js";
import type { Type } from "../../runtime/types.js";
import type { Compiled } from "../../runtime/context.js";
import { GuestError, refusal } from "../../exchange/index.js";
import type { Value } from "../../exchange/index.js";
import type { Exporter } from "./exporters.js";
import { COSTS, NEVER } from "./importer.js";
import type { Importer } from "./importer.js";
import { expectationText, expectedButGot, mismatch } from "./mismatch.js";
import { classValue } from "../../runtime/values.js";
import type { Parameter, Signature } from "./binding.js";
import { runningAhead } from "./running-ahead.js";
import type { View } from "./view.js";

/** All that a warm call needs. */
export interface Plan {
  signature: Signature;
  receiver: Type | undefined;
  /** Set if the call goes to something other than the receiver. */
  self: { value: unknown } | undefined;
  types: readonly Type[];
  importers: readonly Importer[];
  /** Set if the block is passed as a proc. */
  blockImporter: Importer | undefined;
  compiled: Compiled;
  exporter: Exporter;
  entry: number;
  /** Whether it is sure to end soon, as of one revision of the program. */
  brevity?: { isBrief: boolean; revision: number };
}

const sameTypes = (a: readonly Type[], b: readonly Type[]): boolean => a === b || a.every((type, index) => type === b[index]);

function reordered(compiled: Compiled, order: readonly number[]): Compiled {
  if (order.every((index, at) => index === at)) return compiled;
  const run = (...args: unknown[]): unknown =>
    compiled.run(...args.slice(0, FIRST_ARGUMENT), ...order.map((index) => args[FIRST_ARGUMENT + index]));
  return { ...compiled, run };
}

export class Overload {
  readonly expectations: readonly Expectation<Type>[];
  /** The argument types, if the restrictions settle them all. */
  readonly fixedTypes: readonly Type[] | undefined;
  private readonly exactImporters: readonly (Importer | undefined)[];
  private plans: Plan[] = [];
  private epoch = 0;

  constructor(
    private readonly view: View,
    readonly signature: Signature,
    private readonly bound: readonly Parameter[],
    private readonly count: number,
  ) {
    this.expectations = bound.map(({ expectation }) => expectation);
    const types = this.expectations.flatMap((expectation) => (expectation.kind === "exact" ? [expectation.type] : []));
    this.fixedTypes = types.length === bound.length ? types : undefined;
    this.exactImporters = this.expectations.map((expectation) => {
      if (expectation.kind !== "exact") return undefined;
      const { type, written } = expectation;
      return view.legacy && written && type.kind === "union" ? view.importers.union(type, written, true) : view.importers.of(type);
    });
  }

  typesFor(values: readonly Value[], chooser = this.view.chooser): readonly Type[] | undefined {
    const types = this.expectations.map((expectation, index) => chooser.typeFor(expectation, values[index]));
    return types.includes(undefined) ? undefined : (types as Type[]);
  }

  cost(values: readonly Value[], types: readonly Type[]): number {
    let total = 0;
    for (let index = 0; index < values.length && total !== NEVER; index++) total += this.costAt(index, values[index], types[index]);
    return total;
  }

  knownPlan(receiver: Type | undefined, types: readonly Type[]): Plan | undefined {
    const { epoch } = this.view.context;
    if (this.epoch !== epoch) [this.plans, this.epoch] = [[], epoch];
    for (const plan of this.plans) if (plan.receiver === receiver && sameTypes(plan.types, types)) return plan;
    return undefined;
  }

  plan(receiver: Type | undefined, types: readonly Type[], label: string): Plan {
    const { view, signature, bound, count } = this;
    const { context } = view;
    const known = this.knownPlan(receiver, types);
    if (known) return known;
    const blockImporter = signature.procType && view.importers.of(signature.procType);
    const order = this.writtenOrder();
    const places = order.map((index) => signature.params.indexOf(bound[index]));
    const entry = context.ask("call", {
      signature: signature.id,
      receiver: signature.receiver === undefined ? receiver : (signature.receiver ?? undefined),
      bound: places.map((place, at) => (place < 0 ? bound[order[at]].name : place)),
      types: order.map((index) => types[index]),
      // Without a splat, an argument goes by position wherever it can.
      count: count > (signature.splatIndex ?? Infinity) ? count : 0,
      label,
    });
    if (typeof entry === "string") throw refusal("ArgumentError", entry);
    const code = context.entry(entry);
    const compiled = reordered(entry.onlyReads && entry.suspends ? runningAhead(context, code) : code, order);
    const fixed = signature.receiver;
    const self = fixed ? { value: fixed.instance ? classValue(fixed.instance) : view.fixedReceivers.get(signature.id) } : undefined;
    const importers = types.map((type, index) => this.exactImporters[index] ?? view.importers.of(type));
    const exporter = view.exporters.of(compiled.type);
    const plan = { signature, receiver, self, types, importers, blockImporter, compiled, exporter, entry: entry.id };
    this.plans.push(plan);
    return plan;
  }

  /** For values whose own types did not compile, which for an empty container were only a guess. An earlier call may know better. */
  otherPlan(receiver: Type | undefined, values: readonly Value[], label: string): Plan | undefined {
    const fits = ({ importers }: Plan): boolean =>
      importers.every((importer, index) => this.exactImporters[index] ?? importer.cost(values[index]) === COSTS.exact);
    const earlier = this.plans.find((plan) => plan.receiver === receiver && fits(plan));
    if (earlier) return earlier;
    for (const chooser of this.view.chooser.alternatives) {
      const types = this.typesFor(values, chooser);
      try {
        if (types) return this.plan(receiver, types, label);
      } catch (error) {
        if (!(error instanceof GuestError)) throw error;
      }
    }
    return undefined;
  }

  /** Why the values do not fit: the first argument at fault. */
  complaint(values: readonly Value[], label: string): GuestError {
    for (const [index, expectation] of this.expectations.entries()) {
      const value = values[index];
      const subject = `${label}: argument ${this.bound[index].name}`;
      const type = this.view.chooser.typeFor(expectation, value);
      if (type && this.costAt(index, value, type) !== NEVER) continue;
      if (type) return mismatch(this.view, subject, value, type);
      if (typeof value === "bigint" && expectation.kind === "open")
        return mismatch(this.view, subject, value, this.view.builtins.numbers.i128);
      return refusal("ArgumentError", expectedButGot(subject, expectationText(expectation), value));
    }
    return refusal("ArgumentError", `${label}: the arguments changed while they were being read`);
  }

  /** The arguments' indexes in the order of their parameters, so that all the ways to write one call share its code. */
  private writtenOrder(): number[] {
    const { params } = this.signature;
    const places = this.bound.map((param) => (params.includes(param) ? params.indexOf(param) : params.length));
    return places.map((_, index) => index).sort((a, b) => places[a] - places[b]);
  }

  private costAt(index: number, value: Value, type: Type): number {
    return this.exactImporters[index]?.cost(value) ?? this.view.chooser.costOf(this.expectations[index], type, value);
  }
}
