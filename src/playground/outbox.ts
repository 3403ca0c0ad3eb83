/** Sends a program's output to the page. A Worker cannot wait for the page, so a flood is sent in few messages, with only its latest part. */
import { MOST_OUTPUT, type Printed } from "./messages.js";

/** So many writes are sent at once, and one more for each interval that passes. */
const BURST = 500;
const INTERVAL_MS = 40;

export class Outbox {
  private pending: Printed[] = [];
  private size = 0;
  private hasDropped = false;
  /** When the messages sent so far will have been paid for. */
  private paidAt = -Infinity;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly send: (printed: Printed[]) => void) {}

  add(stream: Printed["stream"], text: string): void {
    const last = this.pending.at(-1);
    if (last?.stream === stream) last.text += text;
    else this.pending.push({ stream, text });
    this.size += text.length;
    if (this.size > 2 * MOST_OUTPUT || this.pending.length > 2 * BURST) this.dropOldest();
    const now = performance.now();
    this.paidAt = Math.max(this.paidAt, now - BURST * INTERVAL_MS);
    if (this.paidAt <= now) this.flush();
    else this.timer ??= setTimeout(() => this.flush(), INTERVAL_MS);
  }

  flush(): void {
    clearTimeout(this.timer);
    if (this.hasDropped) this.pending.unshift({ stream: "note", text: "\n(some output is left out)\n" });
    if (this.pending.length > 0) this.send(this.pending);
    this.paidAt += INTERVAL_MS;
    [this.pending, this.size, this.hasDropped, this.timer] = [[], 0, false, undefined];
  }

  private dropOldest(): void {
    const kept: Printed[] = [];
    this.size = 0;
    for (const { stream, text } of this.pending.slice(-BURST).reverse()) {
      if (this.size < MOST_OUTPUT) this.size += kept[kept.push({ stream, text: text.slice(this.size - MOST_OUTPUT) }) - 1].text.length;
    }
    [this.pending, this.hasDropped] = [kept.reverse(), true];
  }
}
