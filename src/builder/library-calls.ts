/**
 * Asks, ahead of time, all that JavaScript's calls of a library can ask: for each method whose parameters have types, and
 * for each type that such a call takes or gives. No Crystal runs.
 */
import type { LeftOut } from "../built/library.js";
import { bind } from "../crystal-peer/view/binding.js";
import type { CallShape, Signature } from "../crystal-peer/view/binding.js";
import { Overload } from "../crystal-peer/view/overload.js";
import { dataKindOf } from "../crystal-peer/view/data-kinds.js";
import type { CrystalType } from "../crystal-peer/view/crystal-type.js";
import { constantsOf, describe } from "../crystal-peer/view/description.js";
import { describeWithCallForms } from "../crystal-peer/stubs/call-forms.js";
import { noRuby } from "../crystal-peer/machine.js";
import type { RuntimeContext } from "../runtime/context.js";
import { View } from "../crystal-peer/view/view.js";
import { GuestError } from "../exchange/index.js";
import type { Side } from "../image/surface.js";
import type { Type } from "../runtime/types.js";
import { classValue, layoutOf } from "../runtime/values.js";
import { unlessInvalid } from "./recording.js";

/** Each choice among optional parameters is compiled by itself, as is each count of a splat's arguments. */
const MOST_OPTIONALS_COMBINED = 5;
const MOST_IN_SPLAT = 8;
/** What JavaScript needs of any object, to show, compare and walk it. */
const HABITS = new Set(["to_s", "inspect", "==", "each", "message"]);

/** How much of a type that is not the user's gets compiled. All of it would lead on to the whole library. */
type Extent = "methods" | "habits";

function shapesOf({ params, splatIndex = params.length, block }: Signature): [shapes: CallShape[], isComplete: boolean] {
  const named = params.filter((_, index) => index !== splatIndex);
  const optional = named.filter((param) => param.optional);
  const isCombined = optional.length <= MOST_OPTIONALS_COMBINED;
  const choices = isCombined
    ? optional.reduce((all, param) => all.concat(all.map((chosen) => [...chosen, param])), [[]] as (typeof optional)[])
    : optional.flatMap((param, index) => [optional.slice(0, index), [param]]).concat([optional]);
  const shapes = choices.map((chosen) => ({
    count: 0,
    keywords: named.filter((param) => !param.optional || chosen.includes(param)).map(({ name }) => name),
    block: block !== undefined,
  }));
  const hasSplat = Boolean(params[splatIndex]?.name);
  for (const { keywords, block: withBlock } of hasSplat ? [...shapes] : []) {
    const after = keywords.filter((keyword) => params.slice(splatIndex + 1).some(({ name }) => name === keyword));
    for (let more = 1; more <= MOST_IN_SPLAT; more++) shapes.push({ count: splatIndex + more, keywords: after, block: withBlock });
  }
  return [shapes, isCombined && !hasSplat];
}

export class LibraryCalls {
  readonly leftOut: LeftOut = {};
  /** What the user should know of their own methods, by the method's name. */
  readonly notes = new Map<string, string>();
  private readonly seen = new Map<string, Extent>();

  private readonly view: View;

  /** A view of its own remembers no code, so it asks again for whatever has gone out of date. */
  constructor(context: RuntimeContext) {
    this.view = new View(context, { library: true, ruby: noRuby });
    this.view.snippets.eager = true;
  }

  /** `laidOut` are the types that have objects. A block's arguments and its result are among them, and no signature need show those. */
  prepare(laidOut: readonly Type[]): void {
    const { view } = this;
    view.frames.failures.prepare(view);
    this.describe(view.typeFor(view.builtins.top), "methods");
    const crossing = view.context.ask("typeNamed", "Anyolite::Crossing");
    for (const type of laidOut) {
      // An error shows the fields that its type describes.
      if (type.isA(view.builtins.exception)) describe(view.typeFor(type), new Map());
      const holder = type.row.tuple ? type : type.instance?.declaration === crossing ? type.instance : undefined;
      for (const arg of holder?.args ?? []) this.value(arg, "habits");
    }
  }

  private isNew(key: string, extent: Extent): boolean {
    if (this.seen.get(key) === "methods" || this.seen.get(key) === extent) return false;
    this.seen.set(key, extent);
    return true;
  }

  /** Prepares for a value of this static type to cross, either way. */
  private value(type: Type, extent: Extent): void {
    const { view } = this;
    const { context } = view;
    if (!this.isNew(`value ${type.id}`, extent) || type.kind === "number" || type.kind === "noReturn" || type.row.internal) return;
    for (const arg of type.args) this.value(arg, extent);
    if (type.isGeneric) return;
    view.exporters.of(type);
    unlessInvalid(() => view.importers.of(type));
    const leaves = type.kind === "union" ? type.members : context.ask("concreteTypes", type);
    for (const leaf of leaves) if (leaf.isBoxedIn(type)) layoutOf(leaf);
    // The library's many exceptions reach JavaScript as errors, which need none of their methods.
    const crosses = (leaf: Type): boolean => type.kind !== "virtual" || leaf.isUsers || !leaf.isA(view.builtins.exception);
    if (leaves.length !== 1 || leaves[0] !== type) return leaves.filter(crosses).forEach((leaf) => this.value(leaf, extent));
    const kind = dataKindOf(type);
    if (type.isConcreteStruct || kind === "rbRef") layoutOf(type);
    if (["array", "set", "hash", "object"].includes(kind))
      for (const arg of type.args) if (arg.kind !== "number") layoutOf(context.ask("instantiate", view.builtins.array, [arg]));
    if (kind === "proc") this.signature(context.ask("procSignature", type), type, `${type.name}#call`, extent);
    else if (kind === "class") this.describe(view.typeFor(type.instance!), extent);
    else if (kind === "object" || kind === "enum") this.describe(view.typeFor(type), extent);
  }

  private describe(type: CrystalType, given: Extent): void {
    const { view, exposed } = type;
    const isUsers = exposed.isUsers || type.isTopLevel;
    const extent = isUsers ? "methods" : given;
    if (!this.isNew(`type ${exposed.id}`, extent)) return;
    const constants = constantsOf(type, new Map(), undefined, (compiled) => (this.value(compiled.type, "methods"), null));
    const description = describeWithCallForms(type, describe(type, constants));
    if (!type.isTopLevel) classValue(exposed);
    for (const other of [description.superclass, ...(description.modules ?? []), type.shownAs])
      if (other) this.describe(other as CrystalType, extent);
    for (const member of type.isWrapped || type.isTopLevel ? type.members(true) : [])
      if (member.kind === "type") this.describe(view.typeFor(member.type), "methods");
    const hasInstances = !exposed.isAbstract && !exposed.isGeneric && exposed.form !== "module";
    if (hasInstances) this.value(exposed, extent);
    if (hasInstances && type.copyable) this.signature(view.context.ask("copySignature", exposed), exposed, type.label("instance", "dup"));
    this.leftOut[exposed.name] = {
      instance: hasInstances ? this.methods(type, "instance", extent) : [],
      class: this.methods(type, "class", extent),
    };
  }

  /** Gives the names of those that are left out. */
  private methods(type: CrystalType, side: Side, extent: Extent): string[] {
    const { context } = this.view;
    const surface = type.surface(side);
    const receiver = side === "class" ? type.crystalType : type.exposed;
    context.ask("methodNames", surface);
    return context.ask("methodSummaries", surface).flatMap(({ name, yielding, library }) => {
      const isOwn = (type.exposed.isUsers || type.isTopLevel) && !library;
      if (!HABITS.has(name) && (extent === "habits" || (yielding && library))) return [name];
      const label = type.label(side, name);
      const signatures = context.ask("signatures", surface, name);
      const compiled = signatures.filter((signature) => this.signature(signature, receiver, label, isOwn ? "methods" : "habits", isOwn));
      return compiled.length > 0 ? [] : [name];
    });
  }

  /** Tells whether it could be compiled. The mistakes of one that `isOwn` stop the build. */
  private signature(signature: Signature, receiver: Type | undefined, label: string, extent: Extent = "habits", isOwn = false): boolean {
    const note = (text: string): void => void (isOwn && this.notes.set(label + signature.text, text));
    const untyped = [...signature.params, ...(signature.doubleSplat ? [signature.doubleSplat] : [])].find(
      (param) => param.name !== "" && (param === signature.doubleSplat || param.expectation.kind !== "exact"),
    );
    if (untyped) return (note(`is left out: '${untyped.name}' does not have one definite type`), false);
    const [shapes, isComplete] = shapesOf(signature);
    try {
      for (const shape of shapes) {
        const bound = bind(signature, shape);
        if (typeof bound === "string") continue;
        const overload = new Overload(this.view, signature, bound, shape.count);
        const compile = (): ReturnType<Overload["plan"]> => overload.plan(receiver, overload.fixedTypes!, label);
        const plan = isOwn ? compile() : unlessInvalid(compile);
        if (!plan) return false;
        for (const type of [...plan.types, plan.compiled.type, ...(signature.procType ? [signature.procType] : [])])
          this.value(type, extent);
      }
    } catch (error) {
      if (!(error instanceof GuestError)) throw error;
      return (note(`is left out: ${error.message}`), false);
    }
    if (!isComplete)
      note(
        `takes at most ${MOST_IN_SPLAT} arguments in a splat; of more than ${MOST_OPTIONALS_COMBINED} optional ones, the first few or any one`,
      );
    return true;
  }
}
