/** The options of the Node API. */
import type { Allowances, Limits } from "../sandbox/policy.js";
import type { BaseHandle } from "./handle-registry.js";

export type Language = "crystal" | "ruby";

export interface BridgeOptions {
  /** Files to load first. The Crystal ones form one program, and the `.rb` ones run after it. */
  load?: readonly (string | URL)[];
  /** Compile-time flags, as `-D` gives them. */
  flags?: readonly string[];
  /** The version of the embedded Ruby, such as `"4.0"`, whose package must be installed. By default `ZOISITE_RUBY`, or else 3.3. */
  ruby?: string;
  /** Receives what guests print. By default that goes to the process's own stream. */
  stdout?: (text: string) => unknown;
  stderr?: (text: string) => unknown;
}

export interface SandboxOptions extends BridgeOptions {
  limits?: Limits;
  allow?: Allowances;
}

/** A file, several files, or source text. */
export type Loadable = string | URL | readonly (string | URL)[] | { path: string | URL } | { source: string; language: Language };

/** What a guest passes is known only to the caller, who may give the parameters types. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Callback = (...args: any[]) => unknown;

export interface CallOptions {
  kwargs?: Readonly<Record<string, unknown>> | ReadonlyMap<string | symbol, unknown>;
  /** A function, or a handle of a proc. */
  block?: Callback | object;
}

export interface AsyncOptions {
  /** Rejects the call with the signal's reason, and unwinds the guest from where it waits. */
  signal?: AbortSignal;
}

export interface RubyEvalOptions {
  /** The name of the code in backtraces and `__FILE__`. */
  file?: string;
}

export interface AsyncCallOptions extends CallOptions, AsyncOptions {}

/** A file, several Crystal files that form one program, source text, or a Handle. */
export type Importable = Loadable | BaseHandle;

export interface ImportOptions {
  /** Records, and hashes with only strings or only symbols for keys, arrive as plain objects. */
  plain?: boolean;
}

/** What an import is until the caller names its type, as `zoisite stubs --dts` writes it. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Untyped = Record<string, any>;
