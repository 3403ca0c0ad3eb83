/** What a machine offers for turning source into running code. */
import type { SourceLoader } from "../source/source.js";
import type { Script, Step } from "../image/format.js";
import type { Compiler, SourceText } from "../image/questions.js";

/** All that the compiler may ask of the machine. Arguments and results are JSON. */
export interface CompilerInputs extends SourceLoader {
  /** Compiles and runs a program of its own, for the macro `run`. */
  run(source: SourceText, args: string[]): { status: number; stdout: string; stderr: string };
}

/** One program's place in the cache. Whatever is kept may be lost, and then only time is. */
export interface CachedImage {
  /** The caller may change the list. */
  read(): Step[];
  /** Keeps the first `count` steps, of which the last is new. They do not change afterwards. */
  write(steps: readonly Step[], count: number): void;
  remove(): void;
}

export interface ImageCache {
  /** What is read was saved with these settings, and most likely starts with this question. */
  open(settings: string, question: string): CachedImage;
}

/** A script as the engine has it. Backtraces find it by its file, and by the offset of its source in that file. */
export interface Evaluated {
  file: string;
  start: number;
  define(...imports: unknown[]): unknown;
}

export interface Toolchain {
  newCompiler(inputs: CompilerInputs, flags: readonly string[]): Compiler;
  evaluate(script: Script): Evaluated;
  readonly cache?: ImageCache;
  /** Runs work that is no guest's doing, and so counts against no limit. */
  readonly unmetered?: (work: () => void) => void;
}
