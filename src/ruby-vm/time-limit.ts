/**
 * Stops one interpreter at the deadline of the call that it is running.
 *
 * Ruby's own code burns fuel, and looks at the clock whenever that runs out. The host's code does not, so before Ruby
 * first calls any that is not sure to end soon, it leaves and is entered again under a *watch*, in which V8 terminates whatever
 * overruns. A watch must not take a neighbour with it, so all watched interpreters leave before another is entered.
 */
import { BridgeClosedError, SelfServing, TimeLimitError } from "../exchange/index.js";
import { runAtMost } from "../host/system.js";
import type { Machine, Reply, Task } from "./machine.js";
import { ledger, type OuterCall } from "./outer-call.js";
import { guestLocation } from "./location.js";

/** How long a host method may go on past the deadline, to finish in good order. */
const GRACE_MS = 250;

/** Asks the interpreters on the stack to leave, and the last of them to run this. */
export class Aside extends SelfServing {
  constructor(readonly run: () => unknown) {
    super();
  }

  serveBlocking(): unknown {
    return this.run();
  }
}

export interface LimitOptions {
  limitMs: number;
  /** See RubyVmOptions. */
  checkpoint?: () => () => boolean;
  /** Ends the interpreter, which was terminated with another. */
  onLost(reason: Error): void;
}

/** A time limit that is kept outside the interpreter, on calls that may go through several. */
export interface OuterLimit {
  /** Called often while Ruby runs. `locate` gives the guest's line, and loses the VM. True asks for `stopOverdue`. */
  checkTime(locate: () => string | undefined): boolean;
  /** Called where Ruby can unwind. True makes it do so. */
  stopOverdue(location: string | undefined): boolean;
}

/** The interpreters that are running, outermost first. */
const running: TimeLimit[] = [];

export const isAnyWatched = (): boolean => running.some(({ isWatched }) => isWatched);

export class TimeLimit {
  isWatched = false;
  /** The call that Ruby is running for. */
  call: OuterCall | undefined = undefined;
  private wantsWatch = false;

  constructor(
    private readonly machine: Machine,
    private readonly options: LimitOptions,
  ) {}

  get needsWatch(): boolean {
    return !this.isWatched && this.deadline !== Infinity;
  }

  get deadline(): number {
    return this.call === undefined ? Infinity : this.call.deadline;
  }

  /** Throws through Ruby's frames if the time is up. */
  check(): void {
    const { deadline } = this;
    if (deadline !== Infinity && performance.now() > deadline) throw (this.machine.halted ??= this.overrun(this.call!, false));
  }

  /** Keeps a host method that has overrun from starting more calls, each of which would renew its grace. */
  static checkCaller(): void {
    const caller = running.at(-1);
    if (caller?.isWatched && performance.now() > caller.deadline + GRACE_MS) caller.check();
  }

  *startWatch(): Task<void> {
    this.wantsWatch = true;
    yield* this.machine.leave();
  }

  *underWatch(cross: () => Reply): Generator<void, Reply, void> {
    yield* this.startWatch();
    return cross();
  }

  /** Runs Ruby until it leaves for another reason than this. */
  run(call: OuterCall, enter: () => void, startsInHost: boolean): void {
    const { call: outerCall, machine } = this;
    const payer = ledger.switchTo((this.call = call));
    const depth = running.push(this) - 1;
    try {
      if (call.neighbourCalls > 0) machine.refuel();
      else if (ledger.lastReading > call.deadline) this.check();
      if (startsInHost && this.needsWatch) this.watch(call, enter);
      else enter();
      if (this.wantsWatch) this.watch(call, () => machine.resume());
    } finally {
      running.length = depth;
      this.call = outerCall;
      ledger.switchTo(payer);
    }
  }

  private watch(call: OuterCall, enter: () => void): void {
    const rollBack = this.options.checkpoint?.();
    const depth = running.length;
    this.wantsWatch = false;
    this.isWatched = true;
    try {
      if (runAtMost(Math.max(call.deadline - performance.now(), 0) + GRACE_MS, enter)) return;
    } finally {
      this.isWatched = false;
    }
    // Only Crystal code that cannot suspend enters another interpreter without stepping aside.
    for (const inner of running.splice(depth)) {
      inner.isWatched = false;
      if (inner !== this) inner.options.onLost(new BridgeClosedError("it was stopped with the interpreter that was calling it"));
    }
    throw this.machine.halted ?? this.overrun(call, rollBack?.() ?? false);
  }

  private overrun(call: OuterCall, inCallback: boolean): TimeLimitError {
    const location = guestLocation(this.machine);
    ledger.refund(call);
    const place = location === undefined ? "" : ` at ${location}`;
    const loss = inCallback ? ", inside a Crystal method that was stopped without its ensure clauses" : "";
    return new TimeLimitError(`Ruby ran past its time limit of ${this.options.limitMs} ms${place}${loss}`);
  }
}
