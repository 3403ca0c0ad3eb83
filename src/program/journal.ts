/**
 * Answers a program's questions from its cached image, and loads the compiler only for one that the image lacks.
 *
 * A compiler that starts late is first asked all that the image holds, with the files as they were read then. It so
 * reaches the state that wrote the image, and what it adds fits the code that is running.
 */
import type { Read, Step } from "../image/format.js";
import { LOADS, nameIn } from "../image/questions.js";
import type { Compiler, Reply } from "../image/questions.js";
import { Reads } from "./reads.js";
import type { StepSource } from "./running-image.js";
import { StepReader } from "./step-reader.js";
import type { CachedImage, CompilerInputs, ImageCache } from "../host/toolchain.js";

/** These bound an image's size, and the time that a late compiler takes to catch up. */
const MOST_STEPS = 50_000;
const MOST_LOADS = 64;
const NO_QUESTION = "";

export interface JournalOptions {
  inputs: CompilerInputs;
  newCompiler(inputs: CompilerInputs): Compiler;
  cache?: ImageCache;
  /** All else that the compiler's answers depend on. */
  settings: string;
  /** Runs the catching up, which is no guest's doing. */
  unmetered?: (work: () => void) => void;
}

const sourcesOf = ({ additions }: Step | Reply): string[] => additions.scripts?.map(({ source }) => source) ?? [];

function agrees(step: Step, reply: Reply): boolean {
  const [had, has] = [sourcesOf(step), sourcesOf(reply)];
  return step.answer === reply.answer && had.length === has.length && had.every((source, index) => source === has[index]);
}

export class Journal implements StepSource {
  private readonly reads: Reads<CompilerInputs>;
  private readonly reader = new StepReader([]);
  private isOpen = false;
  /** Undefined once no more steps are to be saved. */
  private cached: CachedImage | undefined;
  private compiler: Compiler | undefined;
  private readonly checked = new WeakSet<Step>();
  private readonly failures = new Map<string, Error>();
  /** What checking a stale step has read. */
  private reread: Read[] = [];

  constructor(private readonly options: JournalOptions) {
    this.reads = new Reads(options.inputs);
  }

  /** How a program's first question was last answered, whether or not that still holds. */
  lastAnswer(question: string): Step | undefined {
    this.open(question);
    const [first] = this.reader.steps;
    return first?.question === question ? first : undefined;
  }

  /** The step for a question if the image has it. Nothing is given out or compiled. */
  held(question: string): Step | undefined {
    const index = this.find(question);
    return index === undefined ? undefined : this.reader.steps[index];
  }

  /** The step for a question. Nothing is given out. */
  peek(question: string): Step {
    return this.held(question) ?? this.extend(question);
  }

  stepsTo(question: string): Step[] {
    const { reader } = this;
    const index = this.find(question) ?? (this.extend(question), reader.steps.length - 1);
    const steps = reader.takeThrough(index);
    if (this.compiler && !this.cached) reader.discardGiven();
    return steps;
  }

  failureOf({ question }: Step): Error {
    this.caughtUp();
    const failure = this.failures.get(question)!;
    if (LOADS.has(nameIn(question))) this.failures.delete(question);
    return failure;
  }

  /** The first question names the program. */
  private open(question: string): void {
    if (this.isOpen) return;
    this.isOpen = true;
    this.cached = this.options.cache?.open(this.options.settings, question);
    this.reader.steps = this.cached?.read() ?? [];
  }

  private find(question: string): number | undefined {
    this.open(question);
    return this.reader.find(question, (step) => this.holds(step));
  }

  private holds(step: Step): boolean {
    if (this.checked.has(step)) return true;
    const changes = this.reads.changesIn(step.reads);
    if (changes) this.reread = changes;
    else this.checked.add(step);
    return !changes;
  }

  private caughtUp(): Compiler {
    if (this.compiler) return this.compiler;
    const { newCompiler, unmetered = (work): void => work() } = this.options;
    let compiler!: Compiler;
    // The compiler must not get ahead of what this run can reach.
    this.find(NO_QUESTION);
    unmetered(() => {
      compiler = newCompiler(this.reads.inputs);
      for (const step of this.reader.steps) {
        const [reply] = this.reads.record(step.reads, () => compiler.reply(step.question));
        if (reply.failure) this.failures.set(step.question, reply.failure);
        if (agrees(step, reply)) continue;
        this.cached?.remove();
        throw reply.failure ?? new Error("the compiler no longer agrees with this program's cached image: start the program again");
      }
    });
    return (this.compiler = compiler);
  }

  private extend(question: string): Step {
    const compiler = this.caughtUp();
    const { cached, reader } = this;
    // If the compiler is cut off, another could not be brought to the state that it is left in.
    this.cached = undefined;
    const [{ answer, failure, additions }, reads] = this.reads.record(this.reread.splice(0), () => compiler.reply(question));
    const step = { question, answer, additions, reads };
    if (failure) this.failures.set(question, failure);
    this.checked.add(step);
    const count = reader.steps.push(step);
    const loads = LOADS.has(nameIn(question)) ? reader.steps.filter((each) => LOADS.has(nameIn(each.question))).length : 0;
    if (count <= MOST_STEPS && loads <= MOST_LOADS && !(loads > 0 && failure)) this.cached = cached;
    this.cached?.write(reader.steps, count);
    return step;
  }
}
