/** A guest's block in the hands of a JavaScript function, which may call it during that call or keep it for later. */
import {
  type Conversation,
  Jump,
  type Language,
  type Outcome,
  type Reference,
  type Value,
  waitFor,
  type Within,
} from "../exchange/index.js";

export class LentBlock {
  /** Whether a call that has to wait gives a promise. That takes an async call of the guest, and a function that can await. */
  mayWait = false;
  /** Set while the function is running and the block is not. Only Ruby's blocks jump, and so need it. */
  private within: Within | undefined;
  private jump: Jump | undefined;

  constructor(
    private readonly block: Reference,
    private readonly isForAsyncFunction: boolean,
  ) {}

  get language(): Language {
    return this.block.language;
  }

  /** Runs the function. A `break` passes through it as a thrown value, and goes on even if the function catches that. */
  during(within: Within | undefined, run: () => unknown): unknown {
    this.within = this.language === "ruby" ? within : undefined;
    this.mayWait = within?.mayWait === true && (this.isForAsyncFunction || this.within !== undefined);
    try {
      const result = run();
      if (!this.jump) return result;
      // An async function has turned it into a rejection.
      if (result instanceof Promise) result.catch(() => {});
      throw this.jump;
    } finally {
      this.within = this.jump = undefined;
      // If the function gave a promise, it may call the block before the guest has begun to wait for that.
      this.mayWait = within?.mayWait === true;
    }
  }

  /** The function has given its result, or its promise has settled. */
  end(): void {
    const { jump } = this;
    [this.jump, this.mayWait] = [undefined, false];
    if (jump) throw jump;
  }

  call(args: Value[]): Outcome {
    const { within } = this;
    if (this.jump) throw this.jump;
    if (!within) return this.block.call(args);
    this.within = undefined;
    let outcome: Value | Promise<Value> = null;
    try {
      outcome = within.call(() => this.block.call(args), this.isForAsyncFunction);
      return outcome instanceof Promise ? this.finishLater(outcome) : outcome;
    } catch (error) {
      return this.fail(error);
    } finally {
      if (!(outcome instanceof Promise)) this.within = within;
    }
  }

  private finishLater(outcome: Promise<Value>): Conversation {
    return waitFor(outcome.catch((error: unknown) => this.fail(error)));
  }

  private fail(error: unknown): never {
    if (error instanceof Jump) this.jump = error;
    throw error;
  }
}
