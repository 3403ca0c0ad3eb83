/**
 * The time limit of the threads that an interpreter has started. A thread may wait for ever, so they share one budget:
 * running spends it, and the time in which none of them runs fills it again, up to the limit.
 */
import type { OuterCall } from "./outer-call.js";

export class ThreadBudget {
  private left: number;
  private since = 0;

  constructor(private readonly limitMs: number) {
    this.left = limitMs;
  }

  /** A thread is about to run. */
  lendTo(call: OuterCall): void {
    const now = performance.now();
    this.left = Math.min(this.limitMs, this.left + now - this.since);
    this.since = now;
    call.base += now + this.left - call.deadline;
  }

  /** It has stopped running. */
  takeBack(call: OuterCall): void {
    this.since = performance.now();
    this.left = call.deadline - this.since;
  }
}
