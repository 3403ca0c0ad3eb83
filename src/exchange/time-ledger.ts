/**
 * Charges time to the calls that share one thread, so that none pays for another.
 *
 * A call is charged the wall time since it began, less the time in which the thread worked for other calls. Work
 * for a call that it has made counts as its own, unless that call runs away.
 */

export class TimeAccount {
  /** Its deadline, less the ledger's busy time. Work on its behalf adds to that, and so takes from this. */
  base = Infinity;

  constructor(
    readonly limitMs: number,
    readonly parent: TimeAccount | undefined,
  ) {}
}

export class TimeLedger<Account extends TimeAccount> {
  /** The call that the thread is working for. */
  current: Account | undefined = undefined;
  /** The clock at the last switch. It is read only while an account with a limit is open. */
  lastReading = 0;
  private busy = 0;
  private limited = 0;

  open(account: Account): void {
    if (account.limitMs === Infinity) return;
    if (this.limited++ === 0) this.lastReading = performance.now();
    else this.post();
    account.base = this.lastReading + account.limitMs - this.busy;
  }

  close(account: Account): void {
    if (account.limitMs !== Infinity) this.limited--;
  }

  /** Gives the account to switch back to. */
  switchTo(account: Account | undefined): Account | undefined {
    const { current } = this;
    if (this.limited > 0) this.post();
    this.current = account;
    return current;
  }

  /** By `performance.now()`. It holds for as long as the thread is idle, or works for this call. */
  deadlineOf(account: Account): number {
    return account.base + this.busy;
  }

  /** Gives the time that a runaway took back to the calls that it was made for. */
  refund(runaway: Account): void {
    this.post();
    const taken = this.lastReading - (this.deadlineOf(runaway) - runaway.limitMs);
    for (let payer = runaway.parent; payer; payer = payer.parent) payer.base += taken;
  }

  /** Leaves the time that `action` takes out of every account. */
  exempt<T>(action: () => T): T {
    const previous = this.switchTo(undefined);
    const began = performance.now();
    try {
      return action();
    } finally {
      this.switchTo(previous);
      this.busy += performance.now() - began;
    }
  }

  private post(): void {
    const now = performance.now();
    const spent = now - this.lastReading;
    this.lastReading = now;
    if (this.current) this.busy += spent;
    for (let payer: TimeAccount | undefined = this.current; payer; payer = payer.parent) payer.base -= spent;
  }
}
