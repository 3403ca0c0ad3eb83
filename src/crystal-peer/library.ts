/** A Crystal program that was loaded for others to call: the RPC service, the Node API, or a Ruby script. */
import { runExitHandlers } from "../runtime/main.js";
import type { Host } from "../runtime/system/host.js";
import { Session } from "../crystal/session.js";
import type { Compiled } from "../crystal/session.js";
import { Source } from "../crystal/source.js";
import type { SourceLoader } from "../crystal/source.js";
import { callHost, settle } from "../exchange/index.js";
import type { Conversation, Value } from "../exchange/index.js";
import { Interpreters } from "./anyolite/interpreters.js";
import { anyoliteNatives } from "./anyolite/natives.js";
import { ANYOLITE_FLAGS } from "./flags.js";
import { noRuby } from "./machine.js";
import type { InterpreterFactory, RubyMachine } from "./machine.js";
import { CrystalType } from "./objects/crystal-type.js";
import { membersIn } from "./surface/members.js";
import { View } from "./view.js";

export interface ProgramOptions {
  /** Loaded together as one program. They need not `require "anyolite"`. */
  sources: Source[];
  loader: SourceLoader;
  host: Host;
  flags?: Iterable<string>;
}

export interface LibraryOptions extends ProgramOptions {
  /** The Ruby that `Anyolite.eval` and its kin use. Asked for only when the library needs it. */
  ruby?: () => RubyMachine;
  /** Lets the library open interpreters of its own. */
  interpreters?: InterpreterFactory;
}

/** Text that may add to the program, so that what was worked out from its types must be worked out again. */
const MAY_DECLARE = /\b(def|class|struct|module|enum|macro|alias|require|include|extend|record)\b|\b[A-Z]\w*\s*=[^=~>]/;
const MAX_CACHED_EVALS = 256;

export class CrystalLibrary {
  /** The top level. Its class methods are the top-level methods, and its constants the top-level names. */
  readonly top: CrystalType;
  readonly view: View;
  private readonly session: Session;
  private readonly evals = new Map<string, { compiled: Compiled & { release(): void }; epoch: number }>();

  constructor(private readonly options: LibraryOptions) {
    const { loader, host, flags = [], ruby = noRuby, interpreters } = options;
    this.session = new Session({
      loader,
      host,
      flags: [...flags, ...ANYOLITE_FLAGS],
      natives: { anyolite: anyoliteNatives(interpreters) },
    });
    this.view = new View(this.session.context, { library: true, ruby });
    this.session.context.state(Interpreters).library = this.view;
    this.top = this.view.typeFor(this.session.program.top);
  }

  /** The top-level types, constants and methods that the user's files define. */
  get names(): string[] {
    const members = membersIn(this.session.program.top, { generics: true });
    return [...members.map(({ name }) => name), ...this.top.table("class").keys()];
  }

  /** Declares and types the files, and runs nothing. */
  compile(): Compiled {
    return this.session.load([new Source("<bridge>", 'require "anyolite"'), ...this.options.sources]);
  }

  hasFunction(name: string): boolean {
    return this.top.table("class").has(name);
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
    if (cached?.epoch === view.snippets.epoch) return cached.compiled;
    const compiled = this.session.loadTransient(new Source("(eval)", source));
    this.top.refresh();
    if (MAY_DECLARE.test(source)) {
      view.snippets.forget();
      for (const type of view.knownTypes()) type.refresh();
    } else {
      const [oldest] = evals.keys();
      if (cached || evals.size >= MAX_CACHED_EVALS) this.dropEval(cached ? source : oldest);
      evals.set(source, { compiled, epoch: view.snippets.epoch });
    }
    return compiled;
  }

  private dropEval(source: string): void {
    this.evals.get(source)!.compiled.release();
    this.evals.delete(source);
  }
}

/** Compiles the files and runs their top level. */
export function* openLibrary(options: LibraryOptions): Conversation<CrystalLibrary> {
  const library = new CrystalLibrary(options);
  const { view } = library;
  yield* settle(view.frames.enter(view, library.compile(), [], () => null));
  return library;
}
