/** A guest's block in the hands of a JavaScript function, which may call it during that call or keep it for later. */
import { Jump, type Language, type Outcome, type Reference, type Value, type Within } from "../exchange/index.js";

export class LentBlock {
  /** Set while the function is running and the block is not. */
  private within: Within | undefined;
  private jump: Jump | undefined;

  constructor(private readonly block: Reference) {}

  get language(): Language {
    return this.block.language;
  }

  /** Runs the function. A `break` passes through it as a thrown value, and goes on even if the function catches that. */
  during(within: Within | undefined, run: () => unknown): unknown {
    this.within = within;
    try {
      const result = run();
      if (!this.jump) return result;
      // An async function has turned it into a rejection.
      if (result instanceof Promise) result.catch(() => {});
      throw this.jump;
    } finally {
      this.within = this.jump = undefined;
    }
  }

  call(args: Value[]): Outcome {
    const { within } = this;
    if (this.jump) throw this.jump;
    if (!within) return this.block.call(args);
    this.within = undefined;
    try {
      return within(() => this.block.call(args));
    } catch (error) {
      if (error instanceof Jump) this.jump = error;
      throw error;
    } finally {
      this.within = within;
    }
  }
}
