/** Makes the calls of one Bridge or Sandbox: converts what goes in, runs the conversation, and converts what comes out. */
import {
  type Conversation,
  driveAsync,
  driveBlocking,
  isConversation,
  type Language,
  type Outcome,
  type Reference,
  refusal,
  settle,
} from "../exchange/index.js";
import { hasStackRoom } from "../ruby-vm/stack-room.js";
import { Converter } from "./converter.js";
import { type BaseHandle, HandleRegistry } from "./handle-registry.js";
import { asyncElementsOf, elementsOf } from "./iteration.js";
import type { LentBlock } from "./lent-block.js";
import type { CallOptions } from "./options.js";

/** How deep calls may nest through callbacks before each one checks the stack. */
const UNCHECKED_DEPTH = 4;

export interface CallerOptions<Handle> {
  createHandle(caller: Caller, reference: Reference): Handle;
  /** Whether the guests answer only asynchronously. */
  isRemote: boolean;
  onRelease?(reference: Reference): void;
  /** Called whenever JavaScript takes over from a guest. */
  flush?(): void;
}

export class Caller {
  readonly handles: HandleRegistry<BaseHandle>;
  readonly converter: Converter;
  private depth = 0;

  constructor(private readonly options: CallerOptions<BaseHandle>) {
    this.handles = new HandleRegistry((reference) => options.createHandle(this, reference), options.onRelease);
    const toFunction = (block: LentBlock) => {
      return (...args: unknown[]): unknown =>
        this[options.isRemote ? "runAsync" : "run"](block.language, () => block.call(args.map((arg) => this.converter.toValue(arg))));
    };
    this.converter = new Converter(this.handles, options.isRemote, toFunction, () => this.flush());
  }

  run(language: Language, start: () => Outcome): unknown {
    this.handles.checkOpen();
    try {
      // V8 ends the process if it has to compile a regex with the stack nearly full, so a recursion must stop short of that.
      if (++this.depth > UNCHECKED_DEPTH && !hasStackRoom()) throw refusal("SystemStackError", "stack level too deep", language);
      const outcome = start();
      return this.converter.toJs(isConversation(outcome) ? driveBlocking(outcome as Conversation) : outcome);
    } catch (error) {
      throw this.converter.toJsError(error, language);
    } finally {
      this.depth--;
      this.flush();
    }
  }

  async runAsync(language: Language, start: () => Outcome): Promise<unknown> {
    this.handles.checkOpen();
    try {
      return this.converter.toJs(await driveAsync(settle(start())));
    } catch (error) {
      throw this.converter.toJsError(error, language);
    } finally {
      this.flush();
    }
  }

  send(handle: BaseHandle, method: string, given: readonly unknown[], options?: CallOptions): Outcome {
    const { args, keywords, block } = this.converter.toCall(method, given, options);
    return this.handles.referenceOf(handle).send(method, args, keywords, block);
  }

  *iterate(handle: BaseHandle): Generator<unknown, void> {
    try {
      for (const element of elementsOf(this.handles.referenceOf(handle))) {
        this.flush();
        yield this.converter.toJs(element);
        this.handles.checkOpen();
      }
    } catch (error) {
      throw this.converter.toJsError(error, handle.language);
    } finally {
      this.flush();
    }
  }

  async *iterateAsync(handle: BaseHandle): AsyncGenerator<unknown, void> {
    try {
      for await (const element of asyncElementsOf(this.handles.referenceOf(handle))) {
        this.flush();
        yield this.converter.toJs(element);
      }
    } catch (error) {
      throw this.converter.toJsError(error, handle.language);
    } finally {
      this.flush();
    }
  }

  private flush(): void {
    this.options.flush?.();
  }
}
