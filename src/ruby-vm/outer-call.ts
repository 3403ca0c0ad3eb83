/** A call into an interpreter from outside it, from its start to its result. It is what a time limit applies to. */
import { TimeAccount, TimeLedger } from "../exchange/index.js";

/** One for all interpreters, since they share the thread. */
export const ledger = new TimeLedger<OuterCall>();

export class OuterCall extends TimeAccount {
  declare readonly parent: OuterCall | undefined;
  /** How many calls into other interpreters it has under way. It is not stopped in the middle of one. */
  neighbourCalls = 0;
  /** Whether Ruby has left, and the call waits for the answer to a request. */
  isParked = false;

  /** @param owner stands for the interpreter */
  constructor(
    readonly owner: object,
    limitMs: number,
    parent: OuterCall | undefined,
  ) {
    super(limitMs, parent);
    ledger.open(this);
    if (parent && parent.owner !== owner) parent.neighbourCalls++;
    // A call that a callback makes gets no more time than the one that called back has left.
    for (let outer = parent; outer && limitMs !== Infinity; outer = outer.parent) {
      if (outer.owner === owner) this.base = Math.min(this.base, outer.base);
    }
  }

  get deadline(): number {
    return ledger.deadlineOf(this);
  }

  /** Runs host code on its behalf. */
  during<T>(action: () => T): T {
    const previous = ledger.switchTo(this);
    try {
      return action();
    } finally {
      ledger.switchTo(previous);
    }
  }

  end(): void {
    const { parent } = this;
    if (parent && parent.owner !== this.owner) parent.neighbourCalls--;
    ledger.close(this);
  }
}
