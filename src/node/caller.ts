/** Makes the calls of one Bridge or Sandbox: runs each conversation, and converts what comes out. */
import {
  BridgeClosedError,
  type Conversation,
  drive,
  driveBlocking,
  isConversation,
  type Language,
  type Outcome,
  type Reference,
  refusal,
  settle,
  type Value,
  WholeFloat,
} from "../exchange/index.js";
import { Interruption } from "../exchange/interruption.js";
import { hasStackRoom } from "../ruby-vm/stack-room.js";
import { Converter } from "./converter.js";
import { HandleRegistry } from "./handle-registry.js";
import { asyncElementsOf, elementsOf } from "./iteration.js";

/** How deep calls may nest through callbacks before each one checks the stack. */
const UNCHECKED_DEPTH = 4;

export interface CallerOptions {
  /** Makes what a guest's object is, outside imports. */
  createHandle(caller: Caller, reference: Reference): object;
  /** Whether the guests answer only asynchronously. */
  isRemote: boolean;
  onRelease?(reference: Reference): void;
  /** Called whenever JavaScript takes over from a guest. */
  flush?(): void;
  /** Gives the public form of an error that the exchange does not know. */
  publicError?(error: unknown): unknown;
}

export class Caller {
  readonly handles: HandleRegistry;
  /** For calls that give Handles. */
  readonly converter: Converter;
  readonly isRemote: boolean;
  /** How to end each async call that is waiting. */
  private readonly waiting = new Set<(reason: unknown) => void>();
  private depth = 0;

  constructor(private readonly options: CallerOptions) {
    this.isRemote = options.isRemote;
    this.handles = new HandleRegistry(options.onRelease);
    const style = this.handles.addStyle((reference) => options.createHandle(this, reference));
    this.converter = new Converter(this, { show: (reference) => this.handles.handleFor(reference, style) });
  }

  run(language: Language, start: () => Outcome, converter = this.converter): unknown {
    this.enter(language);
    try {
      return this.finish(start(), converter);
    } catch (error) {
      throw this.failure(error, language, converter);
    } finally {
      this.leave();
    }
  }

  /** `run` in its parts, for a call that cannot afford a closure. Every `enter` that returns needs a `leave`. */
  enter(language: Language): void {
    this.handles.checkOpen();
    // V8 ends the process if it has to compile a regex with the stack nearly full, so a recursion must stop short of that.
    if (this.depth >= UNCHECKED_DEPTH && !hasStackRoom())
      throw this.failure(refusal("SystemStackError", "stack level too deep", language), language, this.converter);
    this.depth++;
  }

  finish(outcome: Outcome, converter: Converter): unknown {
    if (typeof outcome !== "object") return outcome;
    if (outcome instanceof WholeFloat) return outcome.value;
    return converter.receive(isConversation(outcome) ? driveBlocking(outcome as Conversation) : outcome);
  }

  leave(): void {
    this.depth--;
    this.flush();
  }

  failure(error: unknown, language: Language, converter: Converter): unknown {
    return converter.toJsError(this.options.publicError?.(error) ?? error, language);
  }

  async runAsync(language: Language, start: () => Outcome, signal?: AbortSignal, converter = this.converter): Promise<unknown> {
    signal?.throwIfAborted();
    return this.runOrWait(language, start, signal, converter);
  }

  /** Gives the result at once if the guest never waits, and otherwise a promise. */
  runOrWait(language: Language, start: () => Outcome, signal: AbortSignal | undefined, converter: Converter): unknown {
    const interruption = new Interruption();
    this.enter(language);
    let result: Value | Promise<Value>;
    try {
      result = drive(interruption.around(introduced(settle(start()), converter)));
      if (!(result instanceof Promise)) return converter.toJs(result);
    } catch (error) {
      throw this.failure(error, language, converter);
    } finally {
      this.leave();
    }
    const converted = result
      .then((value) => converter.toJs(value))
      .catch((error: unknown) => Promise.reject(this.failure(error, language, converter)))
      .finally(() => this.flush());
    return this.unlessEnded(converted, interruption, signal);
  }

  *iterate(handle: object, language: Language, converter = this.converter): Generator<unknown, void> {
    try {
      for (const element of elementsOf(this.handles.referenceOf(handle), converter)) {
        this.flush();
        yield converter.toJs(element);
        this.handles.checkOpen();
      }
    } catch (error) {
      throw this.failure(error, language, converter);
    } finally {
      this.flush();
    }
  }

  async *iterateAsync(handle: object, language: Language, converter = this.converter): AsyncGenerator<unknown, void> {
    const finish = (conversation: Conversation): Promise<unknown> => this.runAsync(language, () => conversation, undefined, converter);
    for await (const element of asyncElementsOf(this.handles.referenceOf(handle), converter, finish)) {
      this.flush();
      yield converter.toJs(element);
    }
  }

  /** Kills every handle. Calls that are waiting are rejected, unless the guests are remote: then their connection does that. */
  close(reason: Error): void {
    this.handles.close(reason);
    if (!this.isRemote) for (const end of this.waiting) end(new BridgeClosedError(reason.message));
  }

  flush(): void {
    this.options.flush?.();
  }

  /** The caller hears of an abort at once, while the guest unwinds in its own time. */
  private unlessEnded(result: Promise<unknown>, interruption: Interruption, signal: AbortSignal | undefined): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const forget = (): void => {
        this.waiting.delete(end);
        signal?.removeEventListener("abort", abort);
      };
      const end = (reason: unknown): void => {
        forget();
        interruption.interrupt();
        reject(reason);
      };
      const abort = (): void => end(signal?.reason);
      this.waiting.add(end);
      signal?.addEventListener("abort", abort);
      result.finally(forget).then(resolve, reject);
      // A callback of this very call may have done either.
      if (signal?.aborted) abort();
      else if (this.handles.closed && !this.isRemote) end(new BridgeClosedError("the bridge is closed"));
    });
  }
}

function* introduced(conversation: Conversation, converter: Converter): Conversation {
  return yield* converter.introduce(yield* conversation);
}
