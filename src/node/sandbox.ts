/** Crystal and Ruby in a process of their own, with only what they are granted, and under limits. */
import { ConfinedClient } from "../../bridge/confined-client.js";
import type { Link } from "../../bridge/link.js";
import { RemoteReflector } from "../../bridge/reflection.js";
import type { Conversation, Outcome, Value } from "../exchange/index.js";
import type { Stats } from "./base-bridge.js";
import { Caller } from "./caller.js";
import { SandboxHandle } from "./handles.js";
import { Imports } from "./importing.js";
import { namedCall, signalIn } from "./named-call.js";
import { checkOption, checkRuby, definition, loadable, text, rubyEvalOptions } from "./option-checks.js";
import { sandboxOptions } from "./sandbox-options.js";
import type {
  AsyncCallOptions,
  AsyncOptions,
  Callback,
  Importable,
  ImportOptions,
  Language,
  Loadable,
  SandboxOptions,
  Untyped,
  RubyEvalOptions,
} from "./options.js";
import { outputTo } from "./output.js";

const asyncDispose: typeof Symbol.asyncDispose = Symbol.asyncDispose ?? Symbol.for("nodejs.asyncDispose");

export interface SandboxStats extends Stats {
  /** The resident size of the sandbox's process. */
  memoryBytes: number;
}

/** Has the methods of Bridge, all returning promises. After a limit or an `exit` it is closed. */
export class Sandbox {
  readonly #client: ConfinedClient;
  readonly #caller = new Caller({
    createHandle: (caller, reference) => new SandboxHandle(caller, reference),
    isRemote: true,
    onRelease: (reference) => reference.release(),
  });
  readonly #reflector = new RemoteReflector(() => this.#client.link);
  readonly #imports = new Imports(
    this.#caller,
    () => this.#reflector,
    (source) => this.#reflector.import(source),
  );

  private constructor({ flags = [], ruby, stdout, stderr, limits, allow }: SandboxOptions) {
    this.#client = new ConfinedClient({
      policy: { limits, allow },
      flags,
      ruby,
      stdout: outputTo(stdout, "stdout"),
      stderr: outputTo(stderr, "stderr"),
      onEnd: (cause) => {
        const reason = cause.message === "the sandbox is closed" ? cause.message : `the sandbox is closed: ${cause.message}`;
        this.#caller.close(new Error(reason, { cause }));
      },
    });
  }

  static async open(options: SandboxOptions = {}): Promise<Sandbox> {
    const checked = checkOption(sandboxOptions, options, "Sandbox.open");
    await checkRuby(checked.ruby);
    const sandbox = new Sandbox(checked);
    try {
      await sandbox.load(checked.load);
      return sandbox;
    } catch (error) {
      await sandbox.close();
      throw error;
    }
  }

  get closed(): boolean {
    return this.#caller.handles.closed || this.#client.limit !== undefined;
  }

  /** The files named here need no grant. What they `require` does. */
  async load(what: Loadable): Promise<string[]> {
    const given = checkOption(loadable, what, "load");
    return this.#ask("paths" in given ? "crystal" : given.language, "load", () => given);
  }

  /** As `Bridge#import`, but `new`, every method and every getter give a promise. */
  async import<T = Untyped>(what: Importable, options: ImportOptions = {}): Promise<T> {
    return (await this.#imports.import(what, options)) as T;
  }

  constant<T = SandboxHandle>(name: string): Promise<T> {
    return this.#ask("crystal", "constant", () => ({ name: checkOption(text, name, "constant") }));
  }

  call<T = unknown>(method: string, args: readonly unknown[] = [], options?: AsyncCallOptions): Promise<T> {
    return this.#run(
      "crystal",
      (link) => link.call({ receiver: null, method, ...namedCall(this.#caller.converter, method, args, options) }),
      options,
    );
  }

  callAsync<T = unknown>(method: string, args: readonly unknown[] = [], options?: AsyncCallOptions): Promise<T> {
    return this.call(method, args, options);
  }

  evalCrystal<T = unknown>(source: string, options?: AsyncOptions): Promise<T> {
    return this.#ask("crystal", "eval", () => ({ language: "crystal", source: checkOption(text, source, "evalCrystal") }), options);
  }

  evalRuby<T = unknown>(source: string, options?: AsyncOptions & RubyEvalOptions): Promise<T> {
    const file = (): string | undefined => checkOption(rubyEvalOptions, options, "evalRuby").file;
    return this.#ask("ruby", "eval", () => ({ language: "ruby", source: checkOption(text, source, "evalRuby"), file: file() }), options);
  }

  evalCrystalAsync<T = unknown>(source: string, options?: AsyncOptions): Promise<T> {
    return this.evalCrystal(source, options);
  }

  evalRubyAsync<T = unknown>(source: string, options?: AsyncOptions & RubyEvalOptions): Promise<T> {
    return this.evalRuby(source, options);
  }

  async define(name: string, callback: Callback): Promise<void> {
    checkOption(definition, { name, function: callback }, "define");
    await this.#ask("ruby", "define", (link) => ({ name, function: link.encode(this.#caller.converter.toReference(callback)) }));
  }

  async stats(): Promise<SandboxStats> {
    const remote = await this.#ask<Map<string, Value>>("crystal", "stats", () => ({}));
    return {
      ...this.#caller.handles.count(),
      rubyLoaded: remote.get("rubyLoaded") === true,
      memoryBytes: Number(remote.get("memoryBytes")),
    };
  }

  /** Ends the process, whatever it is doing. It always succeeds. */
  close(): Promise<void> {
    return this.#client.close();
  }

  [asyncDispose](): Promise<void> {
    return this.close();
  }

  #ask<T>(language: Language, method: string, params: (link: Link) => object, options?: AsyncOptions): Promise<T> {
    return this.#run(language, (link): Conversation => link.ask(method, () => params(link)), options);
  }

  async #run<T>(language: Language, start: (link: Link) => Outcome, options?: AsyncOptions): Promise<T> {
    return this.#caller.runAsync(language, () => start(this.#client.link), signalIn(options)) as Promise<T>;
  }
}
