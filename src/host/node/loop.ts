/** The loop on Node: Node's timers wake it when it is awaited, and the I/O thread brings it events either way. */
import { EventLoop } from "../loop.js";
import { LONGEST_TIMEOUT_MS } from "../timers.js";
import { IoThread } from "./io/thread.js";

class NodeLoop extends EventLoop {
  private started: IoThread | undefined;
  private timeout: NodeJS.Timeout | undefined;
  private timeoutAt = Infinity;
  private hasImmediate = false;
  private watchesExit = false;

  /** Started when first needed. */
  get thread(): IoThread {
    return (this.started ??= new IoThread(() => this.turnSoon()));
  }

  protected deliver(): void {
    this.started?.deliver();
  }

  protected sleep(milliseconds: number): void {
    if (this.started) this.started.sleep(milliseconds);
    else Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
  }

  protected turnAt(time: number, isAwaited: boolean, expectsEvents: boolean): void {
    if (isAwaited) this.giveUpBeforeExit();
    if (isAwaited && time <= performance.now()) return this.turnSoon();
    // A timeout is also what keeps Node running until an event comes.
    if (isAwaited && expectsEvents) time = Math.min(time, Number.MAX_VALUE);
    if (time < this.timeoutAt) {
      clearTimeout(this.timeout);
      this.timeoutAt = time;
      const onTime = (): void => {
        this.timeoutAt = Infinity;
        this.turn();
      };
      this.timeout = setTimeout(onTime, Math.min(Math.max(Math.ceil(time - performance.now()), 1), LONGEST_TIMEOUT_MS));
    }
    if (isAwaited && time < Infinity) this.timeout?.ref();
    else this.timeout?.unref();
  }

  /** With nothing left for Node to do, no further call can come. The turn keeps Node going for the next Wait, if there is one. */
  private giveUpBeforeExit(): void {
    if (this.watchesExit) return;
    this.watchesExit = true;
    process.on("beforeExit", () => {
      if (!this.isAwaited) return;
      this.giveUp();
      this.turnSoon();
    });
  }

  private turnSoon(): void {
    if (this.hasImmediate) return;
    this.hasImmediate = true;
    setImmediate(() => {
      this.hasImmediate = false;
      this.turn();
    });
  }
}

export const nodeLoop = new NodeLoop();
