/** What this module needs of a Ruby VM. The caller supplies one, so a program that never opens Ruby never loads it. */
import type { Host } from "../host/host.js";
import type { Scheduler } from "../runtime/fibers/scheduler.js";
import { refusal } from "../exchange/index.js";
import type { Conversation, CopyDepth, Keywords, Reference, TypeReference, Value } from "../exchange/index.js";

export interface RubyMachine {
  readonly closed: boolean;
  /** How many calls into Ruby are in progress. */
  readonly depth: number;
  eval(source: string, options?: { file?: string; result?: CopyDepth }): Conversation;
  loadFile(path: string, options?: { main?: boolean; files?: Host["files"] }): Conversation<unknown>;
  send(receiver: Value, name: string, args: Value[], keywords?: Keywords, block?: Reference, result?: CopyDepth): Conversation;
  constant(path: string): Conversation;
  getGlobal(name: string, result?: CopyDepth): Conversation;
  setGlobal(name: string, value: Value): Conversation<unknown>;
  define(type: TypeReference, name: string | null, under?: Value): Conversation<unknown>;
  defineFunctions(type: TypeReference): Conversation<unknown>;
  collect(): Conversation<unknown>;
  finish(): Conversation<unknown>;
  close(): void;
  owns(reference: Reference): boolean;
  hasProxy(reference: Reference): boolean;
  stats(): { rubyHandles: number; proxies: number };
}

export interface InterpreterOptions {
  host: Host;
  /** The guest gets no files, environment or input but what `read`, `write` and `env` grant. */
  sandbox: boolean;
  timeLimitMs?: number;
  memoryLimitMb?: number;
  read: string[];
  write: string[];
  env: string[];
  loadPaths: string[];
  /** What a sandboxed guest is to hold in place of a Reference that was made for another peer. Nothing refuses it. */
  admit?: (reference: Reference) => Reference | undefined;
  /** The host's, whose fibers are Ruby's threads. */
  scheduler?: Scheduler;
  /** The same object for interpreters that may hold each other's objects. */
  group?: object;
  /** Notes the state of the host's code. What it gives puts that back, and tells whether a call from Ruby was in progress. */
  checkpoint?: () => () => boolean;
}

export type InterpreterFactory = (options: InterpreterOptions) => RubyMachine;

export function noRuby(): never {
  throw refusal("NotImplementedError", "this library was loaded without Ruby");
}
