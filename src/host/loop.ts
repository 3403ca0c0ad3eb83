/**
 * The one loop that does all waiting on a JavaScript thread.
 *
 * Code with nothing to do yields a Wait. Its driver either blocks on it or awaits it, and both ways the same timers
 * and events run. Their callbacks only take note and end Waits; a guest goes on when its driver resumes it.
 */
import { Timer, TimerHeap } from "./timers.js";

/** Asks the driver to wait until `end` is called. The answer is true, or false if nothing is left that could call it. */
export class Wait {
  pending = true;
  /** Set by whoever takes the request. */
  onEnd: (() => void) | undefined = undefined;

  constructor(readonly loop: EventLoop) {}

  end(): void {
    if (!this.pending) return;
    this.pending = false;
    this.onEnd?.();
  }
}

/** Asks the driver for the value of a promise. Other calls may run meanwhile. */
export class AwaitPromise {
  /** @param block gets the same answer on the spot, for a driver that cannot step aside */
  constructor(
    readonly promise: PromiseLike<unknown>,
    readonly block?: () => unknown,
  ) {}
}

export abstract class EventLoop {
  private readonly timers = new TimerHeap();
  private timerCount = 0;
  private idleWork: (() => void)[] = [];
  private expectedEvents = 0;
  /** How to answer each Wait that is being awaited. */
  private readonly awaited = new Set<(ended: boolean) => void>();

  /** Runs the callbacks of the events that have arrived from outside. */
  protected abstract deliver(): void;
  /** Blocks for at most this long, or until there is something to deliver. */
  protected abstract sleep(milliseconds: number): void;
  /** Has the platform call `turn` by this time, and whenever an event arrives. Only what is awaited keeps a process alive. */
  protected abstract turnAt(time: number, isAwaited: boolean, expectsEvents: boolean): void;

  /** Whether a timer or an event may yet end a Wait. */
  get isBusy(): boolean {
    return this.timers.first !== undefined || this.expectedEvents > 0 || this.idleWork.length > 0;
  }

  get isAwaited(): boolean {
    return this.awaited.size > 0;
  }

  after(milliseconds: number, fire: () => void): Timer {
    const timer = new Timer(performance.now() + (milliseconds > 0 ? milliseconds : 0), this.timerCount++, fire);
    this.timers.add(timer);
    if (timer.index === 0) this.arm();
    return timer;
  }

  cancel(timer: Timer): void {
    this.timers.remove(timer);
  }

  /** Counts those who wait for an event from outside: 1 as one starts, -1 as it stops. */
  expectEvents(change: 1 | -1): void {
    this.expectedEvents += change;
    if (this.expectedEvents === 1 && this.isAwaited) this.arm();
  }

  /** Runs `work` once every driver that can go on has done so. Unlike a timer's callback, it may run a guest. */
  whenIdle(work: () => void): void {
    if (this.idleWork.push(work) === 1) this.arm();
  }

  /** Fires the timers that are due and delivers the events that have arrived, without waiting. */
  poll(now = performance.now()): void {
    const { timers } = this;
    for (let timer = timers.first; timer && timer.at <= now; timer = timers.first) {
      timers.remove(timer);
      timer.fire();
    }
    this.deliver();
  }

  /** Answers a Wait without returning to the platform's event loop. */
  blockOn(wait: Wait): boolean {
    while (wait.pending) {
      this.runIdleWork();
      this.poll();
      if (!wait.pending || this.idleWork.length > 0) continue;
      if (!this.isBusy) return false;
      this.sleep((this.timers.first?.at ?? Infinity) - performance.now());
    }
    return true;
  }

  /** Answers a Wait with the platform's event loop left free. A later call might end it, so only `giveUp` makes the answer false. */
  until(wait: Wait): Promise<boolean> {
    if (!wait.pending) return Promise.resolve(true);
    return new Promise((resolve) => {
      const answer = (ended: boolean): void => {
        this.awaited.delete(answer);
        this.arm();
        resolve(ended);
      };
      wait.onEnd = () => answer(true);
      this.awaited.add(answer);
      this.arm();
    });
  }

  /** For a driver that knows that no more calls will come. Unless the loop is busy, the Wait that was awaited last is answered false. */
  giveUp(): void {
    if (!this.isBusy) [...this.awaited].at(-1)?.(false);
  }

  protected turn(): void {
    try {
      this.runIdleWork();
      this.poll();
    } finally {
      this.arm();
    }
  }

  private runIdleWork(): void {
    const { idleWork } = this;
    if (idleWork.length === 0) return;
    this.idleWork = [];
    for (const work of idleWork) work();
  }

  private arm(): void {
    this.turnAt(this.idleWork.length > 0 ? 0 : (this.timers.first?.at ?? Infinity), this.isAwaited, this.expectedEvents > 0);
  }
}
