/** A Descriptor over a socket or a pipe. No method waits: the library asks whether it should, and has its fiber watch for a change. */
import { errorCode, errorFor } from "../../host/errors.js";
import { Stream } from "../../host/stream.js";
import type { Waiter } from "../fibers/coroutine.js";
import { Watchers } from "../fibers/watchers.js";
import { Descriptor, ioError } from "./descriptor.js";

const WRITE_BUFFER_SIZE = 1 << 15;

type Direction = "reads" | "writes" | "both";

class Unconnected extends Stream {
  readonly descriptor = -1;
  readonly isOutside = false;
  override failure = "ENOTCONN";

  write(): void {
    throw errorFor({ code: "EPIPE", message: "not connected" });
  }

  endWriting(): void {}

  close(): void {}

  protected makeRoom(): void {}
}

const UNCONNECTED = new Unconnected();
const NOBODY = new Watchers(false);

/** As Crystal's collector does, this closes what a program has dropped. */
const dropped = new FinalizationRegistry((stream: Stream) => stream.close(false));

export class StreamDescriptor extends Descriptor {
  number = -1;
  readonly isTerminal = false;
  override sync = true;
  stream: Stream = UNCONNECTED;
  readers = NOBODY;
  writers = NOBODY;
  /** Whether closing resets the connection. */
  resets = false;
  private unwritten = "";
  private writeFailure: string | null = null;
  private hasStoppedReading = false;

  constructor(private readonly direction: Direction) {
    super();
  }

  attach(stream: Stream): this {
    this.stream = stream;
    this.number = stream.descriptor;
    stream.onInput = (this.readers = new Watchers(stream.isOutside)).wakeAll;
    stream.onRoom = (this.writers = new Watchers(stream.isOutside)).wakeAll;
    if (stream.isOutside) dropped.register(this, stream, this);
    return this;
  }

  override isReadable(): boolean {
    const { stream } = this;
    if (this.readAhead > 0 || stream.arrived !== "" || stream.hasEnded || stream.failure !== null) return true;
    return this.closed || this.hasStoppedReading || this.direction === "writes";
  }

  override watchInput(waiter: Waiter): void {
    this.stream.startReading();
    this.readers.add(waiter);
  }

  override get readFailure(): string | null {
    const { stream } = this;
    if (stream.failure === null || this.closed) return null;
    return this.readAhead > 0 || stream.arrived !== "" || stream.hasEnded ? null : stream.failure;
  }

  override get isWritten(): boolean {
    return !this.stream.isFull && this.writeFailure === null;
  }

  get isFull(): boolean {
    return this.stream.isFull && !this.closed && this.writeFailure === null;
  }

  takeWriteFailure(): string | null {
    const { writeFailure } = this;
    this.writeFailure = null;
    return writeFailure ?? this.stream.failure;
  }

  stopReading(): void {
    this.hasStoppedReading = true;
    this.readers.wakeAll();
  }

  get hasUnwritten(): boolean {
    return this.unwritten !== "";
  }

  discardUnwritten(): void {
    this.unwritten = "";
  }

  flush(): void {
    const { unwritten } = this;
    if (unwritten === "") return;
    this.unwritten = "";
    try {
      this.stream.write(unwritten);
    } catch (error) {
      this.writeFailure = errorCode(error) ?? null;
      if (this.writeFailure === null) throw error;
    }
  }

  override close(): void {
    if (this.closed) return;
    super.close();
    dropped.unregister(this);
    this.stream.close(this.resets);
    this.readers.wakeAll();
    this.writers.wakeAll();
  }

  protected send(bytes: string): void {
    if (this.direction === "reads") ioError("File not open for writing");
    this.unwritten += bytes;
    if (this.unwritten.length >= WRITE_BUFFER_SIZE) this.flush();
  }

  protected receive(): string {
    return this.direction === "writes" ? ioError("File not open for reading") : this.stream.take();
  }
}
