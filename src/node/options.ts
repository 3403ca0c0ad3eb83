/** The options of the Node API. */
import type { Allowances, Limits } from "../sandbox/policy.js";

export type Language = "crystal" | "ruby";

export interface BridgeOptions {
  /** Files to load first. The Crystal ones form one program, and the `.rb` ones run after it. */
  load?: readonly (string | URL)[];
  /** Compile-time flags, as `-D` gives them. */
  flags?: readonly string[];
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
