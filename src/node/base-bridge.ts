/** All of a Bridge but how it opens, which differs between Node and a browser. */
import { CompileFailure } from "../source/diagnostic.js";
import { driveBlocking, type Outcome, BridgeClosedError } from "../exchange/index.js";
import type { ImportSource } from "../guests/imports.js";
import type { Workspace } from "../guests/workspace.js";
import { CompileError } from "../sandbox/compile-error.js";
import { Caller } from "./caller.js";
import { dispose } from "./handle-registry.js";
import { Handle } from "./handles.js";
import { Imports } from "./importing.js";
import { namedCall, signalIn } from "./named-call.js";
import { checkOption, definition, loadable, text, rubyEvalOptions } from "./option-checks.js";
import type {
  AsyncCallOptions,
  AsyncOptions,
  Callback,
  CallOptions,
  Importable,
  ImportOptions,
  Loadable,
  Untyped,
  RubyEvalOptions,
} from "./options.js";

export interface Stats {
  /** How many handles are neither released nor collected. */
  handles: number;
  /** The same, by class name. */
  classes: Record<string, number>;
  /** Whether anything has needed ruby.wasm yet. */
  rubyLoaded: boolean;
}

export class BaseBridge {
  #workspace: Workspace | undefined;
  readonly #caller = new Caller({
    createHandle: (caller, reference) => new Handle(caller, reference),
    isRemote: false,
    flush: () => this.#workspace?.flush(),
    publicError: (error) => (error instanceof CompileFailure ? CompileError.from(error) : error),
  });
  readonly #imports = new Imports(
    this.#caller,
    () => this.#open().imports.reflector,
    (what) => this.#open().imports.import(what),
  );

  /** @internal Its type would bring all of zoisite, and Node's types, into the published ones. */
  protected constructor(workspace: Workspace) {
    this.#workspace = workspace;
  }

  /** Loads the first files of a new bridge, which is closed if that fails. */
  protected loadedWith(files: string[]): this {
    try {
      this.load(files);
      return this;
    } catch (error) {
      this.close();
      throw error;
    }
  }

  get closed(): boolean {
    return this.#caller.handles.closed;
  }

  /** Runs files or source text, and gives the names that they defined. Each load of Crystal is a program of its own. */
  load(what: Loadable): string[] {
    const given = checkOption(loadable, what, "load");
    return this.#run("paths" in given ? "crystal" : given.language, (workspace) =>
      "paths" in given ? workspace.loadFiles(given.paths) : workspace.loadSource(given.source, given.language),
    );
  }

  /** Gives the classes, modules, functions and constants of a file as JavaScript's own. A file that has been loaded does not run again. */
  async import<T = Untyped>(what: Importable, options: ImportOptions = {}): Promise<T> {
    return (await this.#imports.import(what, options)) as T;
  }

  /** @internal For a module, which cannot wait in every format. */
  importNow(source: ImportSource, plain: boolean): unknown {
    const importer = this.#imports.importer(plain);
    return this.#run("crystal", (workspace) => importer.import(workspace.imports.import(source)));
  }

  /** The value of a constant such as `A::B`, from the latest program that has it, or else from Ruby. */
  constant<T = Handle>(name: string): T {
    return this.#run("crystal", (workspace) => workspace.constant(checkOption(text, name, "constant")));
  }

  /** Calls a top-level method of either language. */
  call<T = unknown>(method: string, args: readonly unknown[] = [], options?: CallOptions): T {
    return this.#run("crystal", (workspace) => this.#callFunction(workspace, method, args, options));
  }

  callAsync<T = unknown>(method: string, args: readonly unknown[] = [], options?: AsyncCallOptions): Promise<T> {
    return this.#runAsync("crystal", (workspace) => this.#callFunction(workspace, method, args, options), options);
  }

  /** Runs Crystal code, typed against the latest program. */
  evalCrystal<T = unknown>(source: string): T {
    return this.#run("crystal", (workspace) => workspace.eval(checkOption(text, source, "evalCrystal"), "crystal"));
  }

  /** Runs Ruby code, which sees every Crystal library. The first call starts ruby.wasm. */
  evalRuby<T = unknown>(source: string, options?: RubyEvalOptions): T {
    const { file } = checkOption(rubyEvalOptions, options, "evalRuby");
    return this.#run("ruby", (workspace) => workspace.eval(checkOption(text, source, "evalRuby"), "ruby", file));
  }

  /** As `evalCrystal`, but waits for the promises that callbacks return. */
  evalCrystalAsync<T = unknown>(source: string, options?: AsyncOptions): Promise<T> {
    return this.#runAsync("crystal", (workspace) => workspace.eval(checkOption(text, source, "evalCrystalAsync"), "crystal"), options);
  }

  evalRubyAsync<T = unknown>(source: string, options?: AsyncOptions & RubyEvalOptions): Promise<T> {
    const file = (): string | undefined => checkOption(rubyEvalOptions, options, "evalRubyAsync").file;
    return this.#runAsync("ruby", (workspace) => workspace.eval(checkOption(text, source, "evalRubyAsync"), "ruby", file()), options);
  }

  /** Makes a function callable from Ruby as `Host.name`. */
  define(name: string, callback: Callback): void {
    checkOption(definition, { name, function: callback }, "define");
    this.#run("ruby", (workspace) => workspace.define(name, this.#caller.converter.toReference(callback)));
  }

  stats(): Stats {
    return { ...this.#caller.handles.count(), rubyLoaded: this.#workspace?.rubyLoaded ?? false };
  }

  /** Runs the guests' `at_exit` hooks and frees them. It always succeeds, and every handle is dead afterwards. */
  close(): void {
    const workspace = this.#workspace;
    this.#workspace = undefined;
    try {
      if (workspace) driveBlocking(workspace.finish());
    } catch {
      // A hook that fails cannot keep the bridge open.
    }
    this.#caller.close(new Error("the bridge is closed"));
  }

  [dispose](): void {
    this.close();
  }

  #callFunction(workspace: Workspace, method: string, given: readonly unknown[], options?: CallOptions): Outcome {
    const { args, keywords, block } = namedCall(this.#caller.converter, method, given, options);
    return workspace.call(null, method, args, keywords, block);
  }

  #open(): Workspace {
    if (!this.#workspace) throw new BridgeClosedError("the bridge is closed");
    return this.#workspace;
  }

  #run<T>(language: "crystal" | "ruby", start: (workspace: Workspace) => Outcome): T {
    return this.#caller.run(language, () => start(this.#open())) as T;
  }

  async #runAsync<T>(language: "crystal" | "ruby", start: (workspace: Workspace) => Outcome, options?: AsyncOptions): Promise<T> {
    return this.#caller.runAsync(language, () => start(this.#open()), signalIn(options)) as Promise<T>;
  }
}
