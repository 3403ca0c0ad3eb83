/** One Crystal program, from source to running code. It stays open, so that more code can be added to it later. */
import type { SourceLoader } from "../source/source.js";
import type { Host } from "../host/host.js";
import type { Step } from "../image/format.js";
import { questionText } from "../image/questions.js";
import type { LoadedEntry, SourceText } from "../image/questions.js";
import type { Compiled } from "../runtime/context.js";
import { runProgram } from "../runtime/main.js";
import { NATIVES } from "../runtime/natives.js";
import * as support from "../runtime/support.js";
import type { Type } from "../runtime/types.js";
import { Journal } from "./journal.js";
import { capturingHost, remembering } from "./macro-run.js";
import { RunningImage } from "./running-image.js";
import type { CompilerInputs, Toolchain } from "../host/toolchain.js";

export interface ProgramSetting {
  loader: SourceLoader;
  host: Host;
  toolchain: Toolchain;
  flags?: Iterable<string>;
  /** More modules for `@[Native]`. */
  natives?: Record<string, object>;
}

/** What a load needs of the process that runs it. */
export type Needs = Pick<LoadedEntry<Type>, "recurses" | "hostsRuby">;

export type Loaded = Compiled & LoadedEntry<Type>;

const textsOf = (sources: readonly SourceText[]): SourceText[] => sources.map(({ path, text }) => ({ path, text }));

/** Writing a large program as JSON takes long enough to be done only once. */
const questions = new WeakMap<readonly SourceText[], string>();

function loadQuestion(sources: readonly SourceText[]): string {
  return questions.get(sources) ?? questions.set(sources, questionText("load", [textsOf(sources)])).get(sources)!;
}

const needsIn = (step: Step | undefined): Needs | undefined => (step?.answer ? (JSON.parse(step.answer) as Needs) : undefined);

export class CrystalProgram {
  readonly context: RunningImage;
  readonly journal: Journal;
  readonly natives: Record<string, object>;
  private forMacros: Toolchain | undefined;

  constructor(private readonly setting: ProgramSetting) {
    const { loader, host, toolchain } = setting;
    const flags = [...new Set(setting.flags)];
    this.natives = { ...NATIVES, ...setting.natives };
    this.journal = new Journal({
      inputs: { ...loader, run: (source, args) => this.runForMacro(source, args) },
      newCompiler: (inputs) => toolchain.newCompiler(inputs, flags),
      cache: toolchain.cache,
      settings: JSON.stringify([flags, Object.keys(loader), { ...loader, library: undefined }]),
      unmetered: toolchain.unmetered,
    });
    this.context = new RunningImage(host, flags, this.journal, { evaluate: toolchain.evaluate, support, natives: this.natives });
  }

  /** What the first `load` needed when it was last compiled. Nothing that it read is looked at again. */
  lastNeeds(sources: readonly SourceText[]): Needs | undefined {
    return needsIn(this.journal.lastAnswer(loadQuestion(sources)));
  }

  /** What the first `load` will need, if its image is cached. */
  cachedNeeds(sources: readonly SourceText[]): Needs | undefined {
    return needsIn(this.journal.held(loadQuestion(sources)));
  }

  /** Compiles if it must, and loads nothing. Undefined if the files do not compile. */
  needs(sources: readonly SourceText[]): Needs | undefined {
    return needsIn(this.journal.peek(loadQuestion(sources)));
  }

  /** The top level of more files. Its result is the value of the last statement. Throws a CompileFailure. */
  load(sources: readonly SourceText[]): Loaded {
    const entry = this.context.answerTo(loadQuestion(sources)) as LoadedEntry<Type>;
    return { ...entry, ...this.context.entry(entry) };
  }

  /** Declares and types more files, and writes no code for them. */
  check(sources: readonly SourceText[]): void {
    this.context.ask("check", textsOf(sources));
  }

  /** The other program has this one's files and environment. It is compiled once, however often it is run. */
  private runForMacro(source: SourceText, args: string[]): ReturnType<CompilerInputs["run"]> {
    const { loader, host, toolchain } = this.setting;
    this.forMacros ??= { ...toolchain, cache: remembering(toolchain.cache) };
    const captured = capturingHost(host, args);
    const program = new CrystalProgram({ loader, host: captured.host, toolchain: this.forMacros });
    const status = runProgram(program.context, program.load([source]));
    return { status, ...captured.printed() };
  }
}
