/** One signature, matched to one shape of call. It keeps the code compiled for each list of types that it has met. */
import { CompileFailure } from "../../crystal/diagnostic.js";
import type { Compiled } from "../../runtime/context.js";
import { type Span, writtenSpan } from "../../crystal/source.js";
import { isUninstantiated } from "../../crystal/types/model/types.js";
import type { Type } from "../../crystal/types/model/types.js";
import { GuestError, refusal } from "../../exchange/index.js";
import type { Value } from "../../exchange/index.js";
import type { Exporter } from "../convert/exporters.js";
import { COSTS, NEVER } from "../convert/importer.js";
import type { Importer } from "../convert/importer.js";
import { expectedButGot, mismatch } from "../convert/mismatch.js";
import { expectationOf, expectationText } from "../surface/expectations.js";
import type { Expectation } from "../surface/expectations.js";
import type { Parameter, Signature } from "../surface/signature.js";
import type { View } from "../view.js";
import { capturedType, compileCall } from "./call-code.js";

/** All that a warm call needs. */
export interface Plan {
  signature: Signature;
  receiver: Type | undefined;
  types: readonly Type[];
  importers: readonly Importer[];
  /** Set if the block is passed as a proc. */
  blockImporter: Importer | undefined;
  compiled: Compiled;
  exporter: Exporter;
}

const sameTypes = (a: readonly Type[], b: readonly Type[]): boolean => a === b || a.every((type, index) => type === b[index]);

export class Overload {
  readonly expectations: readonly Expectation[];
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
    this.expectations = bound.map((param) => expectationOf(param, signature));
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

  plan(receiver: Type | undefined, types: readonly Type[], label: string): Plan {
    const { view, signature, bound, count } = this;
    if (this.epoch !== view.snippets.epoch) [this.plans, this.epoch] = [[], view.snippets.epoch];
    for (const plan of this.plans) if (plan.receiver === receiver && sameTypes(plan.types, types)) return plan;
    let compiled: Compiled;
    let blockImporter: Importer | undefined;
    try {
      const procType = capturedType(signature);
      blockImporter = procType && view.importers.of(procType);
      compiled = compileCall(view, {
        signature,
        receiver: signature.receiver === undefined ? receiver : signature.receiver?.type,
        bound,
        types,
        count,
        label,
        procType,
      });
    } catch (error) {
      if (!(error instanceof CompileFailure)) throw error;
      if (!this.fixedTypes || signature.library) throw untypable(label, types, error);
      throw isUninferred(receiver, error) ? needsAlias(label, error) : mistakeIn(label, signature, error);
    }
    const importers = types.map((type, index) => this.exactImporters[index] ?? view.importers.of(type));
    const plan = { signature, receiver, types, importers, blockImporter, compiled, exporter: view.exporters.of(compiled.type) };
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
        return mismatch(this.view, subject, value, this.view.program.numbers.i128);
      return refusal("ArgumentError", expectedButGot(subject, expectationText(expectation), value));
    }
    return refusal("ArgumentError", `${label}: the arguments changed while they were being read`);
  }

  private costAt(index: number, value: Value, type: Type): number {
    return this.exactImporters[index]?.cost(value) ?? this.view.chooser.costOf(this.expectations[index], type, value);
  }
}

/** The caller chose these types, so a method that does not compile with them was given wrong arguments. */
function untypable(label: string, types: readonly Type[], { diagnostic }: CompileFailure): GuestError {
  const span = diagnostic.span && writtenSpan(diagnostic.span);
  const place = span?.source.path.endsWith(".cr") ? ` (${span.source.path}:${span.source.position(span.start).line})` : "";
  return refusal("ArgumentError", `${label} cannot be called with (${types.join(", ")}): ${diagnostic.message.split("\n")[0]}${place}`);
}

const isUninferred = (receiver: Type | undefined, { message }: CompileFailure): boolean =>
  receiver?.kind === "metaclass" && isUninstantiated(receiver.instance) && message.startsWith("can't infer the type parameter");

function needsAlias(label: string, { message }: CompileFailure): GuestError {
  const advice = "Give the instance a name in Crystal, as in `alias Numbers = Stack(Int32)`, and call that";
  return refusal("ArgumentError", `${label}: ${message.split(/\. |\n/)[0]}. ${advice}`);
}

const isGenerated = (span: Span): boolean => writtenSpan(span).source.path === "<bridge>";

/** The method itself is wrong. The steps of the trace that lie in the generated call mean nothing to its author. */
export function mistakeIn(label: string, { block, origin }: Signature, { diagnostic }: CompileFailure): CompileFailure {
  const trace = diagnostic.trace.filter(({ span }) => !isGenerated(span));
  if (diagnostic.span && isGenerated(diagnostic.span)) {
    return new CompileFailure({ ...diagnostic, message: `${label}: ${diagnostic.message}`, span: origin?.def, trace });
  }
  const hint =
    block && !block.output && !block.whole && diagnostic.message.includes("Anyolite::RbRef")
      ? `The block of ${label} gives an RbRef, unless a restriction such as \`& : Int32 -> String\` names its type.`
      : diagnostic.hint;
  return new CompileFailure({ ...diagnostic, trace, hint });
}
