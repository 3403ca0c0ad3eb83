/** The fibers that wait for one thing to change. */
import type { Waiter } from "./coroutine.js";

export class Watchers {
  private waiters: Waiter[] = [];

  /** `isOutside` says that the change comes from outside the program, so that waiting for it is no deadlock. */
  constructor(private readonly isOutside: boolean) {}

  add(waiter: Waiter): void {
    // Some have timed out.
    if (this.waiters.length > 0) this.waiters = this.waiters.filter(({ pending }) => pending);
    this.waiters.push(waiter);
    if (this.isOutside) waiter.scheduler.expectEvent(waiter);
  }

  readonly wakeAll = (): void => {
    const { waiters } = this;
    if (waiters.length === 0) return;
    this.waiters = [];
    for (const waiter of waiters) waiter.scheduler.wake(waiter, 0);
  };
}
