/** A connection or a pipe that the I/O thread holds. */
import { writeSync } from "node:fs";
import { errorCode, errorFor, type Failure } from "../../errors.js";
import { Stream } from "../../stream.js";
import { streamService, type StreamTicket } from "./stream-service.js";
import type { IoThread } from "./thread.js";

/** How far reading may get ahead of the program. */
const READ_AHEAD = 1 << 18;
/** Room is reported in amounts that are worth a message. */
const ROOM_WORTH_REPORTING = 1 << 16;

export class ThreadStream extends Stream {
  readonly isOutside = true;
  readonly descriptor: number;
  private readonly id: number;
  private unreportedRoom = 0;
  private unfinishedWrites = 0;
  private isReading = false;

  /** It is in `open` until it is closed. */
  constructor(
    private readonly thread: IoThread,
    ticket: StreamTicket,
    private readonly open: Set<{ close(): void }>,
  ) {
    super();
    this.descriptor = ticket.descriptor;
    this.id = thread.add(this, ticket.id);
    open.add(this);
  }

  /** Writes from this thread what the system takes at once. That spares a message, and nothing is lost if the program ends next. */
  write(bytes: string): void {
    if (this.failure || !this.open.has(this)) throw errorFor({ code: "EPIPE", message: "the other end has gone" });
    let taken = 0;
    try {
      if (this.unfinishedWrites === 0 && this.descriptor >= 0) taken = writeSync(this.descriptor, bytes, null, "latin1");
    } catch (error) {
      if (errorCode(error) !== "EAGAIN") throw error;
    }
    if (taken === bytes.length) return;
    this.isFull = true;
    this.unfinishedWrites++;
    this.thread.send(streamService, "write", this.id, bytes.slice(taken));
  }

  override startReading(): void {
    if (this.isReading) return;
    this.isReading = true;
    this.makeRoom(READ_AHEAD);
  }

  written(): void {
    if (--this.unfinishedWrites === 0) this.drained();
  }

  failed({ code }: Failure): void {
    this.broke(code);
  }

  endWriting(): void {
    this.thread.send(streamService, "endWriting", this.id);
  }

  override setOption(option: "noDelay" | "keepAlive", value: number): void {
    this.thread.send(streamService, "setOption", this.id, option, value);
  }

  close(reset = false): void {
    if (!this.open.delete(this)) return;
    this.thread.remove(this.id);
    this.thread.send(streamService, "close", this.id, reset);
    this.broke("EBADF");
  }

  protected makeRoom(count: number): void {
    if ((this.unreportedRoom += count) < ROOM_WORTH_REPORTING || !this.open.has(this)) return;
    this.thread.send(streamService, "makeRoom", this.id, this.unreportedRoom);
    this.unreportedRoom = 0;
  }
}
