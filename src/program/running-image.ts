/** A program that runs from an image: applies each step's additions, and remembers the answers. */
import type { Host } from "../host/host.js";
import type { Evaluated } from "../host/toolchain.js";
import type { Additions, Import, Script, Step, Target } from "../image/format.js";
import { CODE_QUESTIONS, LOADS, nameIn, questionText, withTypes } from "../image/questions.js";
import type { Entry, QuestionName } from "../image/questions.js";
import { WIDTHS } from "../image/widths.js";
import { Backtraces } from "../runtime/backtrace.js";
import { RuntimeContext } from "../runtime/context.js";
import type { Ask, Compiled, Suspendable } from "../runtime/context.js";
import { runBlocking } from "../runtime/fibers/scheduler.js";
import { newSlot } from "../runtime/globals.js";
import type { Slot } from "../runtime/globals.js";
import { Layouts } from "../runtime/layouts.js";
import { bytesOf, fromLiteral, fromText } from "../runtime/strings.js";
import { TypeTable } from "../runtime/types.js";
import type { Type } from "../runtime/types.js";

type Run = (...args: unknown[]) => unknown;
type Setter = (run: Run) => void;

export interface StepSource {
  /** The steps not yet given out, up to one that has this question. */
  stepsTo(question: string): Step[];
  /** Why the code of a step that has no answer did not compile. */
  failureOf(step: Step): Error;
}

/** What scripts are linked to. A built program has only the parts of `support` and `natives` that it uses. */
export interface Linkage {
  evaluate(script: Script): Evaluated;
  support: object;
  natives: Record<string, object>;
}

interface EntryState {
  run: Run;
  stale: boolean;
  relinks: number;
}

interface Known {
  step: Step;
  value?: unknown;
  asked: boolean;
}

export class RunningImage extends RuntimeContext {
  readonly types = new TypeTable();
  readonly slots = new Map<number, Slot>();
  private readonly functions = new Map<number, Run>();
  private readonly setters = new Map<number, Setter[]>();
  private readonly entries = new Map<number, EntryState>();
  private readonly knownCode = new Map<string, Known>();
  private readonly knownFacts = new Map<string, Known>();
  /** A step stays here until all of it is applied, which a stack overflow can put off. */
  private unapplied: Step[] = [];

  constructor(
    host: Host,
    flags: readonly string[],
    private readonly source: StepSource,
    private readonly linkage: Linkage,
  ) {
    super(host, flags);
    this.types.layouts = new Layouts(this.types, (what, type) => this.ask(what, type));
  }

  readonly ask = ((name: QuestionName, ...args: unknown[]): unknown => this.answerTo(questionText(name, args))) as Ask;

  answerTo(question: string): unknown {
    const known = this.knownTo(nameIn(question))?.get(question) ?? this.advanceTo(question);
    const { answer, additions } = known.step;
    if (!known.asked) {
      known.asked = true;
      for (const [stream, text] of additions.output ?? []) this.host[stream].write(bytesOf(fromText(text)));
    }
    if (answer === undefined) throw this.source.failureOf(known.step);
    return (known.value ??= withTypes(answer, (id) => this.types.withId(id)));
  }

  entry({ id, suspends, type }: Entry<Type>): Compiled {
    const state = this.entries.get(id)!;
    const run: Run = (...args) => {
      while (state.stale) this.ask("relink", id, state.relinks++);
      return state.run(...args);
    };
    return { run, suspends, type };
  }

  private knownTo(name: QuestionName): Map<string, Known> | undefined {
    return LOADS.has(name) || name === "relink" ? undefined : CODE_QUESTIONS.has(name) ? this.knownCode : this.knownFacts;
  }

  private advanceTo(question: string): Known {
    const steps = (this.unapplied = this.unapplied.concat(this.source.stepsTo(question)));
    let [applied, known]: [number, Known?] = [0];
    try {
      for (const step of steps) {
        this.apply(step.additions);
        applied++;
        // Only what is needed of the step is kept, so that its scripts can be freed.
        known = { step: { ...step, additions: { output: step.additions.output } }, asked: false };
        this.knownTo(nameIn(step.question))?.set(step.question, known);
      }
    } finally {
      this.unapplied = steps.slice(applied);
    }
    return known!;
  }

  private apply(additions: Additions): void {
    const { layouts } = this.types;
    for (const row of additions.types ?? []) this.types.add(row);
    for (const late of additions.lateFields ?? []) layouts.outgrow(late);
    for (const [property, usual] of additions.tags ?? []) layouts.addTag(property, usual);
    layouts.expect(additions.layouts ?? []);
    for (const script of additions.scripts ?? []) this.run(script);
    for (const [type, property, answer] of additions.tagged ?? []) layouts.tag(type, property, answer);
    for (const [script, binding, target] of additions.rebinds ?? []) this.setters.get(script)![binding](this.functionFor(target));
    for (const [id, change] of additions.entries ?? []) {
      if (typeof change === "string") this.entries.get(id)!.stale = change === "stale";
      else this.entries.set(id, Object.assign(this.entries.get(id) ?? { relinks: 0 }, { run: this.functionFor(change), stale: false }));
    }
    if (additions.rebinds || additions.entries?.some(([, change]) => change === "stale")) this.revision++;
    if (additions.dropped) this.drop(additions.dropped);
    if (additions.readsBacktraces) this.state(Backtraces).readByProgram = true;
    if (additions.forgets) {
      this.epoch++;
      this.knownCode.clear();
      if (additions.forgets === "all") this.knownFacts.clear();
    }
  }

  private run(script: Script): void {
    const evaluated = this.linkage.evaluate(script);
    const defined = evaluated.define(...script.imports.map((each) => this.imported(each)));
    if (!defined) return;
    const [functions, setters] = defined as [Run[], Setter[]];
    script.functions.forEach((id, index) => this.functions.set(id, functions[index]));
    if (setters.length > 0) this.setters.set(script.id, setters);
    this.state(Backtraces).register(script.id, evaluated, script.sites);
  }

  private drop({ entry, scripts }: NonNullable<Additions["dropped"]>): void {
    this.entries.delete(entry);
    this.functions.delete(entry);
    for (const script of scripts) {
      this.setters.delete(script);
      this.state(Backtraces).forget(script);
    }
  }

  private functionFor([id, blocks]: Target): Run {
    const run = this.functions.get(id)!;
    return blocks ? (...args) => runBlocking(this, run(...args) as Suspendable) : run;
  }

  private imported(wanted: Import): unknown {
    const { types, linkage } = this;
    switch (wanted[0]) {
      case "context":
        return this;
      case "backtraces":
        return this.state(Backtraces);
      case "layouts":
        return types.layouts;
      case "support":
        return (linkage.support as Record<string, unknown>)[wanted[1]];
      case "native":
        return this.native(wanted[1]);
      case "text":
        return fromLiteral(wanted[1]);
      case "symbol":
        return Symbol.for(wanted[1]);
      case "width":
        return WIDTHS[wanted[1]];
      case "type":
        return types.withId(wanted[1]);
      case "class":
        return types.layouts.of(types.withId(wanted[1])).construct;
      case "classValue":
        return types.layouts.classValue(types.withId(wanted[1]));
      case "function":
        return this.functions.get(wanted[1]);
      case "pool":
        return wanted[1].map((each) => this.imported(each));
      case "slot": {
        const [, global, zero] = wanted;
        if (!this.slots.has(global)) this.slots.set(global, newSlot(zero === undefined ? undefined : types.layouts.zeroOf(zero)));
        return this.slots.get(global);
      }
    }
  }

  private native(qualifiedName: string): unknown {
    const [module, name] = qualifiedName.split(".");
    const native = (this.linkage.natives[module] as Record<string, unknown> | undefined)?.[name];
    if (!native) throw new Error(`BUG: unknown native '${qualifiedName}'`);
    return native;
  }
}
