/** The state of one running program, which natives declared with `context: true` receive first. */
import type { Host } from "../host/host.js";
import type { Builtins, Entry, QuestionName, Questions, SnippetOptions } from "../image/questions.js";
import type { Type, TypeTable } from "./types.js";

/** Code that may suspend: it yields requests, and is resumed with each one's answer. */
export type Suspendable<Result = unknown> = Generator<unknown, Result, unknown>;

export interface Compiled {
  /** Gives a Suspendable if `suspends`, and else the result. */
  run(...args: unknown[]): unknown;
  suspends: boolean;
  type: Type;
}

export type Ask = <Name extends QuestionName>(name: Name, ...args: Parameters<Questions<Type>[Name]>) => ReturnType<Questions<Type>[Name]>;

export abstract class RuntimeContext {
  abstract readonly types: TypeTable;
  /** Of the constants and class variables that some code has named, by id. */
  abstract readonly slots: ReadonlyMap<number, { value?: unknown }>;
  /** Changes whenever code that was asked for earlier should be asked for again. */
  epoch = 0;
  /** Changes whenever code that is running is replaced, or goes out of date. */
  revision = 0;
  /** Answers a request where the code that made it cannot be suspended. Whoever adds a kind of request wraps this. */
  serveBlocking: (request: unknown) => unknown = () => {
    throw new Error("Crystal code made a request that nothing serves");
  };

  private readonly states = new Map<unknown, unknown>();
  /** A hot native asks for the same one again and again. */
  private latestKind: unknown = undefined;
  private latestState: unknown = undefined;
  private knownBuiltins: Builtins<Type> | undefined;

  constructor(
    readonly host: Host,
    /** Those that it was compiled with. */ readonly flags: readonly string[],
  ) {}

  /** Has the image, or failing that the compiler, answer. Throws a CompileFailure. Answers are shared: do not change one. */
  abstract readonly ask: Ask;

  abstract entry(entry: Entry<Type>): Compiled;

  get builtins(): Builtins<Type> {
    return (this.knownBuiltins ??= this.ask("builtins"));
  }

  /** A snippet of our own making, as a function of its parameters. */
  compile(code: string, options: SnippetOptions<Type> = {}): Compiled {
    return this.entry(this.ask("snippet", code, options));
  }

  /** This program's one instance of a class, made on first use: how a native module keeps state. */
  state<State>(kind: new (context: RuntimeContext) => State): State {
    if (kind === this.latestKind) return this.latestState as State;
    let state = this.states.get(kind) as State | undefined;
    if (state === undefined) this.states.set(kind, (state = new kind(this)));
    this.latestKind = kind;
    return (this.latestState = state);
  }
}
