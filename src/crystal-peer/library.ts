/** A Crystal program that was loaded for others to call: the RPC service, the Node API, or a Ruby script. */
import { SNIPPET_PATH } from "../image/call-text.js";
import type { SourceText } from "../image/questions.js";
import { CrystalProgram } from "../program/crystal-program.js";
import type { Loaded, ProgramSetting } from "../program/crystal-program.js";
import type { Compiled } from "../runtime/context.js";
import { runExitHandlers } from "../runtime/main.js";
import { callHost, settle } from "../exchange/index.js";
import type { Conversation, Value } from "../exchange/index.js";
import { Interpreters } from "./anyolite/interpreters.js";
import { anyoliteNatives } from "./anyolite/natives.js";
import { ANYOLITE_FLAGS } from "./flags.js";
import { noRuby } from "./machine.js";
import type { InterpreterFactory, RubyMachine } from "./machine.js";
import { CrystalType } from "./view/crystal-type.js";
import { View } from "./view/view.js";

export interface ProgramOptions extends Omit<ProgramSetting, "natives"> {
  /** Loaded together as one program. They need not `require "anyolite"`. */
  sources: readonly SourceText[];
}

export interface LibraryOptions extends ProgramOptions {
  /** The Ruby that `Anyolite.eval` and its kin use. Asked for only when the library needs it. */
  ruby?: () => RubyMachine;
  /** Lets the library open interpreters of its own. */
  interpreters?: InterpreterFactory;
}

export const REQUIRE_ANYOLITE: SourceText = { path: SNIPPET_PATH, text: 'require "anyolite"' };
const MAX_CACHED_EVALS = 256;

export function newProgram({ flags = [], interpreters, ...setting }: LibraryOptions): CrystalProgram {
  return new CrystalProgram({ ...setting, flags: [...flags, ...ANYOLITE_FLAGS], natives: { anyolite: anyoliteNatives(interpreters) } });
}

export class CrystalLibrary {
  /** The top level. Its class methods are the top-level methods, and its constants the top-level names. */
  readonly top: CrystalType;
  readonly view: View;
  readonly program: CrystalProgram;
  /** The code at the files' top level. */
  readonly main: Compiled;
  private readonly evals = new Map<string, { compiled: Loaded; epoch: number }>();

  /** Declares and types the files, and runs nothing. */
  constructor(options: LibraryOptions) {
    this.program = newProgram(options);
    this.main = this.program.load([REQUIRE_ANYOLITE, ...options.sources]);
    const { context } = this.program;
    this.view = new View(context, { library: true, ruby: options.ruby ?? noRuby });
    context.state(Interpreters).library = this.view;
    this.top = this.view.typeFor(context.builtins.top);
  }

  /** The top-level types, constants and methods that the user's files define. */
  get names(): string[] {
    return [...this.top.members(true).map(({ name }) => name), ...this.top.methodNames("class")];
  }

  hasFunction(name: string): boolean {
    return this.top.methodNames("class").has(name);
  }

  /** The value of a name such as `A::B`, or undefined if the library shows none. */
  constant(path: string): Value | undefined {
    let found: Value | undefined = this.top;
    for (const name of path.replace(/^::/, "").split("::"))
      found = found instanceof CrystalType ? found.constants(name).get(name) : undefined;
    return found;
  }

  /** Runs more code in this program, and gives the value of its last statement. */
  *eval(source: string): Conversation {
    const { view } = this;
    const compiled = this.compileEval(source);
    return yield* settle(view.frames.enter(view, compiled, [], view.exporters.of(compiled.type)));
  }

  /** Runs the program's `at_exit` blocks. */
  *close(): Conversation<void> {
    const { view } = this;
    yield* callHost(() => {
      try {
        runExitHandlers(view.context, 0, undefined);
      } catch (error) {
        throw view.frames.failures.outward(view, error);
      }
    });
  }

  private compileEval(source: string): Compiled {
    const { view, evals } = this;
    const cached = evals.get(source);
    if (cached?.epoch === view.context.epoch) return cached.compiled;
    const compiled = this.program.load([{ path: "(eval)", text: source }]);
    if (compiled.declares) {
      for (const type of view.knownTypes()) type.refresh();
    } else {
      const [oldest] = evals.keys();
      if (cached || evals.size >= MAX_CACHED_EVALS) this.dropEval(cached ? source : oldest);
      evals.set(source, { compiled, epoch: view.context.epoch });
    }
    return compiled;
  }

  private dropEval(source: string): void {
    this.view.context.ask("release", this.evals.get(source)!.compiled.id);
    this.evals.delete(source);
  }
}

/** Compiles the files and runs their top level. */
export function* openLibrary(options: LibraryOptions): Conversation<CrystalLibrary> {
  const library = new CrystalLibrary(options);
  const { view } = library;
  yield* settle(view.frames.enter(view, library.main, [], () => null));
  return library;
}
