/** The loop in a browser. It has only timers, since no events come from outside. */
import { EventLoop } from "../loop.js";
import { LONGEST_TIMEOUT_MS } from "../timers.js";
import { sleepBlocking } from "./system.js";

class BrowserLoop extends EventLoop {
  private timeout: ReturnType<typeof setTimeout> | undefined;
  private timeoutAt = Infinity;
  /** Nested timeouts are held back by 4 ms each, and messages are not. */
  private channel: MessageChannel | undefined;
  private hasMessage = false;

  protected deliver(): void {}

  protected sleep(milliseconds: number): void {
    sleepBlocking(milliseconds);
  }

  protected turnAt(time: number): void {
    if (time <= performance.now()) return this.turnSoon();
    if (time >= this.timeoutAt) return;
    clearTimeout(this.timeout);
    this.timeoutAt = time;
    const onTime = (): void => {
      this.timeoutAt = Infinity;
      this.turn();
    };
    this.timeout = setTimeout(onTime, Math.min(Math.ceil(time - performance.now()), LONGEST_TIMEOUT_MS));
  }

  private turnSoon(): void {
    if (this.hasMessage) return;
    this.hasMessage = true;
    this.channel ??= new MessageChannel();
    this.channel.port1.onmessage ??= () => {
      this.hasMessage = false;
      this.turn();
    };
    this.channel.port2.postMessage(null);
  }
}

export const browserLoop = new BrowserLoop();
