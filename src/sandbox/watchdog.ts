/** Holds this process to its limits from a second thread, so a guest is stopped wherever it is. */
import { once } from "node:events";
import { LONGEST_TIMEOUT_MS } from "../host/timers.js";
import path from "node:path";
import { Worker } from "node:worker_threads";
import { packageFolder } from "../host/node/package-folder.js";
import { GuestError, MemoryLimitError, TimeAccount, TimeLedger } from "../exchange/index.js";
import { memoryMeter } from "./memory-meter.js";
import { Meter, type Runtime } from "./meter.js";
import type { LimitKind, Limits } from "./policy.js";
import {
  brokenLimit,
  CELL_COUNT,
  CULPRIT,
  DEADLINE,
  MEMORY_CEILING,
  reportAndEnd,
  REQUESTS_BYTES,
  UNLIMITED,
  WATCHING,
} from "./watch-state.js";

const MIB = 2 ** 20;
/** What the Crystal runtime says when V8 cannot make so long a string or array, and the least that one would take. */
const REFUSED_ALLOCATION = /^(Size is too large to allocate|Array size \d+ is over the limit)/;
const SMALLEST_REFUSED_MB = 512;

/**
 * What V8 itself may take later on a runtime's account: optimising all of ruby.wasm's hot functions, one at
 * a time, needs about 80 MB. Ruby's own heap is held to the exact limit by its VM.
 */
const HEADROOM_MB = { crystal: 0, ruby: 128 };

/** Ruby looks at the clock itself, and can name the guest's line. If it has run lately, the thread gives it this long to do so. */
const HEAD_START_MS = 250;
/** How long an overdue call has to come to a stop and run its `ensure` clauses. */
const UNWINDING_MS = 250;

let clockOffset: bigint | undefined;

function hrtimeOf(time: number): bigint {
  if (time === Infinity) return UNLIMITED;
  // Not before it is needed, since the first use of `performance` loads much of Node.
  clockOffset ??= process.hrtime.bigint() - BigInt(Math.round(performance.now() * 1e6));
  return clockOffset + BigInt(Math.round(time * 1e6));
}

/** How a call that runs out of time can end without the process, so that the calls which overlap it can finish. */
export interface LoneStop {
  /** Whether there are calls that have been made, and have not begun. It may take time to find out. */
  areOthersQueued(): boolean;
  /** Reports the limit, and has the call unwind when it next waits. */
  stop(location: string | undefined): void;
}

export class TimedCall extends TimeAccount {
  /** An overdue call is to be stopped alone, as soon as it is at a point that it can be left from. */
  stage: "on time" | "overdue" | "stopped" = "on time";

  constructor(
    readonly request: unknown,
    limitMs: number,
    parent: TimedCall | undefined,
    readonly loneStop: LoneStop | undefined,
  ) {
    super(limitMs, parent);
  }
}

export class Watchdog extends Meter {
  private readonly cells = new BigInt64Array(new SharedArrayBuffer(CELL_COUNT * BigInt64Array.BYTES_PER_ELEMENT));
  private readonly requests = Buffer.from(new SharedArrayBuffer(REQUESTS_BYTES));
  private readonly calls = new Set<TimedCall>();
  private readonly ledger = new TimeLedger<TimedCall>();
  /** That of the running call, or with none the nearest. */
  private deadline = Infinity;
  private culprit: TimedCall | undefined;
  /** Looks at the calls that wait, before the thread would. */
  private alarm: { at: number; timer: NodeJS.Timeout } | undefined;
  private readonly memoryUsed = memoryMeter();
  private readonly thread: Worker;
  private ceiling = UNLIMITED;

  /** With no limits it only sees to it that this process does not outlive its parent. */
  constructor(readonly limits: Limits = {}) {
    super();
    this.publish();
    const workerData = { cells: this.cells, requests: new Uint8Array(this.requests.buffer) };
    this.thread = new Worker(path.join(packageFolder(), "dist/src/sandbox/watchdog-thread.js"), { workerData, execArgv: [] });
    this.thread.unref();
  }

  /** Waits for the thread, and takes the memory now in use as the guest's starting point. */
  async arm(): Promise<void> {
    this.thread.ref();
    await once(this.thread, "message");
    this.thread.unref();
    Meter.armed = this;
    if (this.limits.memoryMb !== undefined) this.ceiling = BigInt(Math.round(this.memoryUsed() + this.limits.memoryMb * MIB));
  }

  /** Whether Node's timers must be able to fire. */
  get needsEventLoop(): boolean {
    return this.alarm !== undefined;
  }

  begin(request?: unknown, loneStop?: LoneStop): TimedCall {
    const call = new TimedCall(request, this.limits.timeMs ?? Infinity, this.ledger.current, loneStop);
    this.ledger.open(call);
    this.calls.add(call);
    this.publish();
    return call;
  }

  /** Runs a step of a call. The calls that overlap it are not charged for that. */
  during<T>(call: TimedCall, step: () => T): T {
    const previous = this.ledger.switchTo(call);
    this.publishDeadline();
    try {
      return step();
    } finally {
      this.ledger.switchTo(previous);
      this.publishDeadline();
      this.stopIfOverdue(call);
    }
  }

  /** Checks once more, so that a call which ends between two polls cannot slip past a limit. */
  end(call: TimedCall): void {
    const broken = brokenLimit(this.cells, this.memoryUsed);
    if (broken) this.stop(broken);
    this.checkWaitingCalls();
    this.ledger.close(call);
    this.calls.delete(call);
    this.publish();
  }

  readonly checkTime = (locate: () => string | undefined): boolean => {
    if (this.deadline === Infinity) return false;
    const now = performance.now();
    while (now > this.deadline) if (!this.sparesOthers(this.culprit!)) this.stop("time", locate());
    if (now > this.deadline - HEAD_START_MS) Atomics.store(this.cells, DEADLINE, hrtimeOf(this.deadline + HEAD_START_MS));
    return this.ledger.current?.stage === "overdue";
  };

  readonly stopOverdue = (location: string | undefined): boolean => this.stopIfOverdue(this.ledger.current, location);

  /** An allocation that is refused outright never shows on the meter, but would have broken the limit too. */
  noteFailure(error: unknown): void {
    const wasRefused = error instanceof GuestError && error.language === "crystal" && REFUSED_ALLOCATION.test(error.message);
    if (error instanceof MemoryLimitError || (wasRefused && (this.limits.memoryMb ?? Infinity) <= SMALLEST_REFUSED_MB)) this.stop("memory");
  }

  private checkWaitingCalls(): void {
    this.checkTime(() => undefined);
    for (const call of this.calls) if (call !== this.ledger.current) this.stopIfOverdue(call);
  }

  private hasNeighbours(call: TimedCall): boolean {
    for (const other of this.calls) if (other !== call && other.stage === "on time") return true;
    return false;
  }

  /** Makes a call whose time is up overdue, if there are others that this would save. */
  private sparesOthers(call: TimedCall): boolean {
    const { loneStop, stage } = call;
    if (!loneStop || stage !== "on time") return false;
    if (!this.hasNeighbours(call)) {
      Atomics.store(this.cells, DEADLINE, UNLIMITED);
      if (!this.ledger.exempt(() => loneStop.areOthersQueued())) return false;
    }
    call.stage = "overdue";
    call.base += performance.now() - this.ledger.deadlineOf(call) + UNWINDING_MS;
    this.publishDeadline();
    return true;
  }

  private stopIfOverdue(call: TimedCall | undefined, location?: string): boolean {
    if (call?.stage !== "overdue") return false;
    call.stage = "stopped";
    call.loneStop!.stop(location);
    return true;
  }

  private setAlarm(at: number): void {
    if (this.alarm && this.alarm.at <= at) return;
    clearTimeout(this.alarm?.timer);
    const ring = (): void => {
      this.alarm = undefined;
      this.checkWaitingCalls();
      this.publishDeadline();
    };
    this.alarm = { at, timer: setTimeout(ring, Math.min(Math.ceil(at - performance.now()), LONGEST_TIMEOUT_MS)).unref() };
  }

  private stop(limit: LimitKind, location?: string): void {
    reportAndEnd({ cells: this.cells, requests: new Uint8Array(this.requests.buffer) }, limit, location);
  }

  protected exempt<T>(runtime: Runtime, startUp: () => T): T {
    this.started.add(runtime);
    const memory = this.memoryUsed();
    this.deadline = Infinity;
    Atomics.store(this.cells, DEADLINE, UNLIMITED);
    Atomics.store(this.cells, MEMORY_CEILING, UNLIMITED);
    try {
      return this.ledger.exempt(startUp);
    } finally {
      if (this.ceiling !== UNLIMITED) this.ceiling += BigInt(Math.max(0, this.memoryUsed() - memory) + HEADROOM_MB[runtime] * MIB);
      this.publish();
    }
  }

  private publish(): void {
    const requests = JSON.stringify(Array.from(this.calls, ({ request }) => request).filter((request) => request !== undefined));
    this.requests[this.requests.write(requests, 0, REQUESTS_BYTES - 1)] = 0;
    this.publishDeadline();
    Atomics.store(this.cells, MEMORY_CEILING, this.ceiling);
    Atomics.store(this.cells, WATCHING, this.calls.size > 0 ? 1n : 0n);
    Atomics.notify(this.cells, WATCHING);
  }

  private publishDeadline(): void {
    const { ledger } = this;
    let [deadline, culpritIndex, index] = [Infinity, -1, 0];
    let culprit: TimedCall | undefined;
    for (const call of this.limits.timeMs === undefined ? [] : this.calls) {
      const hasRequest = call.request !== undefined;
      if ((ledger.current ?? call) === call && ledger.deadlineOf(call) < deadline) {
        [deadline, culprit, culpritIndex] = [ledger.deadlineOf(call), call, hasRequest ? index : -1];
      }
      if (hasRequest) index++;
    }
    [this.deadline, this.culprit] = [deadline, culprit];
    const mayStopAlone = culprit?.loneStop !== undefined && culprit.stage === "on time" && this.hasNeighbours(culprit);
    if (mayStopAlone && !ledger.current) this.setAlarm(deadline);
    Atomics.store(this.cells, CULPRIT, BigInt(culpritIndex));
    Atomics.store(this.cells, DEADLINE, hrtimeOf(mayStopAlone ? deadline + HEAD_START_MS : deadline));
  }
}
