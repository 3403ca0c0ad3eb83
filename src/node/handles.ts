/** A guest's object in JavaScript's hands. The same object is always the same handle. */
import type { Outcome, Reference } from "../exchange/index.js";
import type { Caller } from "./caller.js";
import { BaseHandle } from "./handle-registry.js";
import { namedCall, signalIn } from "./named-call.js";
import type { AsyncCallOptions, CallOptions } from "./options.js";

function send(caller: Caller, handle: BaseHandle, method: string, given: readonly unknown[], options?: CallOptions): Outcome {
  const { args, keywords, block } = namedCall(caller.converter, method, given, options);
  return caller.handles.referenceOf(handle).send(method, args, keywords, block);
}

/** An object, class or module of a Bridge. `T` is the caller's word for what a call gives; nothing checks it. */
export class Handle extends BaseHandle {
  readonly #caller: Caller;

  /** @internal */
  constructor(caller: Caller, reference: Reference) {
    super(caller.handles, reference);
    this.#caller = caller;
  }

  call<T = unknown>(method: string, args: readonly unknown[] = [], options?: CallOptions): T {
    return this.#caller.run(this.language, () => send(this.#caller, this, method, args, options)) as T;
  }

  /** As `call`, but waits for the promises that callbacks return. */
  async callAsync<T = unknown>(method: string, args: readonly unknown[] = [], options?: AsyncCallOptions): Promise<T> {
    return this.#caller.runAsync(this.language, () => send(this.#caller, this, method, args, options), signalIn(options)) as Promise<T>;
  }

  /** The object's own `to_s`. */
  override toString(): string {
    return this.call("to_s");
  }

  /** Runs the object's `each`, one element at a time. */
  [Symbol.iterator](): Generator<unknown, void> {
    return this.#caller.iterate(this, this.language);
  }

  [Symbol.asyncIterator](): AsyncGenerator<unknown, void> {
    return this.#caller.iterateAsync(this, this.language);
  }
}

/** An object, class or module of a Sandbox. */
export class SandboxHandle extends BaseHandle {
  readonly #caller: Caller;

  /** @internal */
  constructor(caller: Caller, reference: Reference) {
    super(caller.handles, reference);
    this.#caller = caller;
  }

  async call<T = unknown>(method: string, args: readonly unknown[] = [], options?: AsyncCallOptions): Promise<T> {
    return this.#caller.runAsync(this.language, () => send(this.#caller, this, method, args, options), signalIn(options)) as Promise<T>;
  }

  /** The same as `call`, so that code can serve both a Bridge and a Sandbox. */
  callAsync<T = unknown>(method: string, args: readonly unknown[] = [], options?: AsyncCallOptions): Promise<T> {
    return this.call(method, args, options);
  }

  /** Runs the object's `each`. The whole loop is one call to the time limit. */
  [Symbol.asyncIterator](): AsyncGenerator<unknown, void> {
    return this.#caller.iterateAsync(this, this.language);
  }
}
