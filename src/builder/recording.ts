/** Compiles a program for a build, and keeps the steps of its image. */
import { CompileFailure } from "../source/diagnostic.js";
import type { ImageCache } from "../host/toolchain.js";
import type { Import, Step } from "../image/format.js";
import { nameIn } from "../image/questions.js";
import type { Entry } from "../image/questions.js";
import type { RuntimeContext } from "../runtime/context.js";
import { exceptionMaker, exceptionReporter } from "../runtime/exceptions.js";
import { FAULT_CLASSES } from "../runtime/fault-classes.js";
import { exitHandlerRunner } from "../runtime/main.js";

/** A cache that holds nothing at first, and records the first program that is opened in it. Those of macros come later. */
export class Recording implements ImageCache {
  steps: readonly Step[] = [];
  private isTaken = false;

  open(): ReturnType<ImageCache["open"]> {
    const records = !this.isTaken;
    this.isTaken = true;
    return { read: () => [], write: (steps) => void (records && (this.steps = steps)), remove() {} };
  }

  /** The names of what its scripts import of one kind. */
  imported(kind: "native" | "support"): Set<string> {
    const flat = (each: Import): Import[] => (each[0] === "pool" ? each[1] : [each]);
    const imports = this.steps.flatMap(({ additions }) => additions.scripts ?? []).flatMap((script) => script.imports.flatMap(flat));
    return new Set(imports.flatMap((each) => (each[0] === kind ? [each[1]] : [])));
  }

  /** Runs `prepare` until it adds nothing, since each piece of code can outdate another. */
  complete(context: RuntimeContext, prepare: () => void): void {
    for (let count = -1; count !== this.steps.length;) {
      count = this.steps.length;
      prepare();
      for (const id of this.staleEntries()) context.ask("relink", id, this.steps.length);
    }
  }

  private staleEntries(): number[] {
    const states = new Map(this.steps.flatMap(({ additions }) => additions.entries ?? []));
    return [...states].filter(([, state]) => state === "stale").map(([id]) => id);
  }

  /** The steps of a module with no compiler. It needs no source, and takes its main entry from a last step. */
  withoutSources(): Step[] {
    const steps = this.steps.map(({ question, answer, additions }, index) => ({
      question: index === 0 || nameIn(question) === "relink" ? "check []" : question,
      answer,
      additions: { ...additions, output: undefined },
      reads: [],
    }));
    const { id, suspends, type } = JSON.parse(steps[0].answer!) as Entry<unknown>;
    return [...steps, { question: "load [[]]", answer: JSON.stringify({ id, suspends, type }), additions: {}, reads: [] }];
  }
}

export function unlessInvalid<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof CompileFailure) return undefined;
    throw error;
  }
}

/** Asks for all that the runtime itself may need: to raise, to report an exception, and to run `at_exit` blocks. */
export function prepareRuntime(context: RuntimeContext, recording: Recording): void {
  // Without its namespace, the program cannot reach the code that raises a class.
  const isReachable = (name: string): boolean => !name.includes("::") || context.ask("isDeclared", name.split("::")[0]);
  for (const name of FAULT_CLASSES.filter(isReachable)) unlessInvalid(() => exceptionMaker(context, name));
  exceptionReporter(context);
  if (recording.imported("native").has("system.noteExitHandler")) exitHandlerRunner(context);
}
