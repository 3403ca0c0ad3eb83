/** What the host has delivered and a fiber has yet to take: connections, datagrams, signals, or one answer. */
import type { Failure } from "../../host/errors.js";
import type { Recipient } from "../../host/network.js";
import { Watchers } from "../fibers/watchers.js";

export class Inbox<Item> implements Recipient<Item> {
  readonly watchers = new Watchers(true);
  private readonly items: Item[] = [];
  private failure: string | null = null;
  private isClosed = false;

  /** `discard` gets what nobody will take: items past the capacity, and those of a closed inbox. */
  constructor(
    private readonly capacity = Infinity,
    private readonly discard?: (item: Item) => void,
  ) {}

  get isReady(): boolean {
    return this.items.length > 0 || this.failure !== null || this.isClosed;
  }

  put(item: Item): void {
    if (this.isClosed || this.items.length >= this.capacity) return this.discard?.(item);
    this.items.push(item);
    this.watchers.wakeAll();
  }

  fail({ code }: Failure): void {
    if (this.isClosed) return;
    this.failure = code;
    this.watchers.wakeAll();
  }

  take(): Item | null {
    return this.items.shift() ?? null;
  }

  /** A failure is reported once. */
  takeFailure(): string | null {
    const { failure } = this;
    this.failure = null;
    return failure;
  }

  close(): void {
    this.isClosed = true;
    for (const item of this.items.splice(0)) this.discard?.(item);
    this.watchers.wakeAll();
  }
}
