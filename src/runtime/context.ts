/** The state of one running program, which natives declared with `context: true` receive first. */
import type { Program } from "../crystal/types/model/program.js";
import type { Type } from "../crystal/types/model/types.js";
import type { Host } from "./system/host.js";

/** Code that may suspend: it yields requests, and is resumed with each one's answer. */
export type Suspendable<Result = unknown> = Generator<unknown, Result, unknown>;

export interface Compiled {
  /** Gives a Suspendable if `suspends`, and else the result. */
  run(...args: unknown[]): unknown;
  suspends: boolean;
  type: Type;
}

export interface CompileOptions {
  params?: [name: string, type: Type][];
  /** Binds constant names to types. */
  types?: Record<string, Type>;
  /** Where other names are looked up. */
  scope?: Type;
  /** Converts the value. */
  result?: Type;
  /** May call private methods. */
  privileged?: boolean;
}

export interface ContextOptions {
  program: Program;
  host: Host;
  /** Native modules besides the built-in ones, by name. */
  natives?: Record<string, object>;
  compile(code: string, options?: CompileOptions): Compiled;
}

export class RuntimeContext {
  readonly program: Program;
  readonly host: Host;
  readonly natives: Record<string, object>;
  readonly compile: ContextOptions["compile"];
  /** Answers a request where the code that made it cannot be suspended. Whoever adds a kind of request wraps this. */
  serveBlocking: (request: unknown) => unknown = () => {
    throw new Error("Crystal code made a request that nothing serves");
  };

  private readonly states = new Map<unknown, unknown>();

  constructor(options: ContextOptions) {
    this.program = options.program;
    this.host = options.host;
    this.natives = { ...options.natives };
    this.compile = options.compile;
  }

  /** This program's one instance of a class, made on first use: how a native module keeps state. */
  state<State>(kind: new (context: RuntimeContext) => State): State {
    let state = this.states.get(kind) as State | undefined;
    if (state === undefined) this.states.set(kind, (state = new kind(this)));
    return state;
  }
}
