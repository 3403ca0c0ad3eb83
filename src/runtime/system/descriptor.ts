/** What an IO::FileDescriptor holds: buffered reading over a standard stream, a file, a pipe or a socket. */
import type { RuntimeContext } from "../context.js";
import { Fault } from "../fault.js";
import type { Waiter } from "../fibers/coroutine.js";
import { Scheduler } from "../fibers/scheduler.js";
import { Watchers } from "../fibers/watchers.js";
import { bytesOf, fromBytes, type Str } from "../strings.js";
import { copyBytes, type ByteStorage } from "../text/bytes.js";
import { failureMessage } from "./errno.js";
import type { FileStatus, Input, Output, TerminalMode } from "../../host/host.js";

const CHUNK_SIZE = 1 << 16;
let scratch: Buffer | undefined;

export function ioError(message: string): never {
  throw new Fault("IO::Error", message);
}

/** Runs a transfer, and reports a system error as an IO::Error. */
export function guarded<Result>(action: string, transfer: () => Result): Result {
  try {
    return transfer();
  } catch (error) {
    return ioError(`${action}: ${failureMessage(error)}`);
  }
}

/** The bytes that `read` puts in a buffer. */
export function chunkFrom(read: (into: Uint8Array) => number): string {
  scratch ??= Buffer.allocUnsafeSlow(CHUNK_SIZE);
  return scratch.toString("latin1", 0, read(scratch));
}

export abstract class Descriptor {
  closed = false;
  /** Whether each write is flushed, and whether each write with a newline is. */
  sync = false;
  flushOnNewline = false;
  /** In seconds. */
  readTimeout: number | null = null;
  writeTimeout: number | null = null;
  /** Whether the last `readThrough` or `readAll` stopped only because it would have had to wait. */
  stoppedShort = false;
  /** Bytes read ahead, of which `taken` are used up. */
  private input = "";
  private taken = 0;

  abstract readonly number: number;
  abstract readonly isTerminal: boolean;
  abstract flush(): void;
  protected abstract send(bytes: string): void;
  /** Gives no bytes at the end. */
  protected abstract receive(): string;

  write(text: Str): void {
    this.checkOpen();
    const bytes = bytesOf(text);
    this.send(bytes);
    if (this.sync || (this.flushOnNewline && bytes.includes("\n"))) this.flush();
  }

  close(): void {
    if (this.closed) return;
    this.closed = true;
    this.dropReadAhead();
    this.flush();
  }

  checkOpen(): void {
    if (this.closed) ioError("Closed stream");
  }

  /** Whether a read would return without a wait in which other fibers could run. */
  isReadable(): boolean {
    return true;
  }

  /** Has the waiter woken when `isReadable` may have changed. */
  watchInput(_waiter: Waiter): void {}

  /** The errno name of what stops the next read, where that is known beforehand. */
  get readFailure(): string | null {
    return null;
  }

  /** Whether the last write is over, and went well. */
  get isWritten(): boolean {
    return true;
  }

  /** Whether every write goes to the end of a file, whoever makes it. */
  get appends(): boolean {
    return false;
  }

  read(storage: ByteStorage, offset: number, size: number): number {
    this.checkOpen();
    const count = size > 0 && this.fill() ? Math.min(size, this.readAhead) : 0;
    copyBytes(this.input, this.taken, count, storage, offset);
    this.taken += count;
    return count;
  }

  readByte(): number | null {
    return this.fill() ? this.input.charCodeAt(this.taken++) : null;
  }

  peek(): Str {
    return this.fill() ? fromBytes(this.input.slice(this.taken)) : "";
  }

  /** Reads through the next `byte`, or `limit` bytes, or to the end; null if there was nothing left. */
  readThrough(byte: number, limit: number): Str | null {
    const delimiter = String.fromCharCode(byte);
    let line = "";
    this.stoppedShort = false;
    while (line.length < limit && (line === "" ? this.fill() : this.fillAgain())) {
      const found = this.input.indexOf(delimiter, this.taken);
      const end = Math.min(found < 0 ? this.input.length : found + 1, this.taken + limit - line.length);
      line += this.input.slice(this.taken, end);
      this.taken = end;
      if (found >= 0) break;
    }
    return line === "" && limit > 0 ? null : fromBytes(line);
  }

  readAll(): Str {
    let all = "";
    this.stoppedShort = false;
    for (let more = this.fill(); more; more = this.fillAgain()) {
      all += this.input.slice(this.taken);
      this.taken = this.input.length;
    }
    return fromBytes(all);
  }

  position(): number {
    return this.refuse("Unable to tell");
  }

  seek(_offset: number, _whence: number): void {
    this.refuse("Unable to seek");
  }

  status(): FileStatus {
    const mode = this.isTerminal ? 0o020620 : 0o010600;
    return { mode, size: 0, uid: 0, gid: 0, dev: 0, ino: this.number, atimeMs: 0, mtimeMs: 0 };
  }

  /** Gives the mode that held before. */
  setTerminalMode(_mode: TerminalMode): TerminalMode {
    return ioError(this.isTerminal ? "Only standard input's terminal mode can be set" : "tcgetattr: Inappropriate ioctl for device");
  }

  /** Asks the system to put what was written on disk. */
  persist(): void {
    this.flush();
  }

  protected get readAhead(): number {
    return this.input.length - this.taken;
  }

  protected dropReadAhead(): void {
    this.input = "";
    this.taken = 0;
  }

  private refuse(action: string): never {
    this.checkOpen();
    return ioError(`${action}: Illegal seek`);
  }

  private fillAgain(): boolean {
    this.stoppedShort = !this.isReadable() || this.readFailure !== null;
    return !this.stoppedShort && this.fill();
  }

  private fill(): boolean {
    if (this.taken < this.input.length) return true;
    this.checkOpen();
    this.input = this.receive();
    this.taken = 0;
    return this.input !== "";
  }
}

class StandardInput extends Descriptor {
  readonly number = 0;

  private readonly readers = new Watchers(true);

  constructor(
    private readonly source: Input,
    private readonly scheduler: Scheduler,
  ) {
    super();
  }

  /** A blocking read is the quickest, and does no harm while no other fiber could run. */
  override isReadable(): boolean {
    if (this.readAhead > 0 || this.closed || (this.readTimeout === null && !this.scheduler.mayHaveOtherWork)) return true;
    return this.source.isReady?.(this.readers.wakeAll) ?? true;
  }

  override watchInput(waiter: Waiter): void {
    this.readers.add(waiter);
  }

  get isTerminal(): boolean {
    return this.source.isTerminal;
  }

  override setTerminalMode(mode: TerminalMode): TerminalMode {
    return this.isTerminal && this.source.setMode ? this.source.setMode(mode) : super.setTerminalMode(mode);
  }

  flush(): void {}

  protected send(): void {
    ioError("File not open for writing");
  }

  protected receive(): string {
    return guarded("Error reading standard input", () => chunkFrom((into) => this.source.read(into)));
  }
}

class StandardOutput extends Descriptor {
  constructor(
    readonly number: number,
    private readonly target: Output,
  ) {
    super();
  }

  get isTerminal(): boolean {
    return this.target.isTerminal;
  }

  flush(): void {
    guarded("Error writing file", () => this.target.flush());
  }

  protected send(bytes: string): void {
    try {
      this.target.write(bytes);
    } catch (error) {
      ioError(`Error writing file: ${failureMessage(error)}`);
    }
  }

  protected receive(): string {
    return ioError("File not open for reading");
  }
}

export function standardDescriptor(context: RuntimeContext, number: number): Descriptor {
  const { host } = context;
  if (number === 0) return new StandardInput(host.stdin, context.state(Scheduler));
  if (number === 1 || number === 2) return new StandardOutput(number, number === 1 ? host.stdout : host.stderr);
  return ioError(`File descriptor ${number} cannot be opened by number: only 0, 1 and 2 can`);
}
