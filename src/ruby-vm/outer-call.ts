/** A call into an interpreter from outside it, from its start to its result. It is what a time limit applies to. */
import { type Reference, TimeAccount, TimeLedger } from "../exchange/index.js";

/** One for all interpreters, since they share the thread. */
export const ledger = new TimeLedger<OuterCall>();

/** What is kept outside Ruby of one of its threads. */
export class RubyThread {
  /** How many of its calls are in progress. */
  calls = 0;
  /** When it is to be interrupted, by `performance.now()`. */
  alarm = Infinity;

  /** @param object its Thread. That of a host's fiber is made when Ruby first asks for it. */
  constructor(public object?: Reference) {}

  get isAlarmDue(): boolean {
    return this.alarm !== Infinity && performance.now() >= this.alarm;
  }
}

export class OuterCall extends TimeAccount {
  declare readonly parent: OuterCall | undefined;
  /** How many calls into other interpreters it has under way. It is not stopped in the middle of one. */
  neighbourCalls = 0;
  /** Whether Ruby has left, and the call waits for the answer to a request. */
  isParked = false;

  /**
   * @param owner stands for the interpreter
   * @param isBackground it is the life of a thread that Ruby has started
   */
  constructor(
    readonly owner: object,
    limitMs: number,
    parent: OuterCall | undefined,
    readonly thread: RubyThread,
    readonly isBackground = false,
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
