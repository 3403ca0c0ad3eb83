/** What an IO::FileDescriptor holds: buffered reading over a standard stream, a file or a pipe. */
import type { RuntimeContext } from "../context.js";
import { Fault } from "../fault.js";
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

export abstract class Descriptor {
  closed = false;
  /** Whether each write is flushed, and whether each write with a newline is. */
  sync = false;
  flushOnNewline = false;
  /** Bytes read ahead, of which `taken` are used up. */
  private input = "";
  private taken = 0;

  abstract readonly number: number;
  abstract readonly isTerminal: boolean;
  abstract flush(): void;
  protected abstract send(bytes: string): void;
  /** Gives 0 at the end. */
  protected abstract receive(into: Uint8Array): number;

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

  /** Whether a read would return without waiting for another fiber. */
  isReadable(): boolean {
    return true;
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
    while (line.length < limit && this.fill()) {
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
    for (; this.fill(); this.taken = this.input.length) all += this.input.slice(this.taken);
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

  private fill(): boolean {
    if (this.taken < this.input.length) return true;
    this.checkOpen();
    scratch ??= Buffer.allocUnsafeSlow(CHUNK_SIZE);
    this.input = scratch.toString("latin1", 0, this.receive(scratch));
    this.taken = 0;
    return this.input !== "";
  }
}

class StandardInput extends Descriptor {
  readonly number = 0;

  constructor(private readonly source: Input) {
    super();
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

  protected receive(into: Uint8Array): number {
    return guarded("Error reading standard input", () => this.source.read(into));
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

  protected receive(): number {
    return ioError("File not open for reading");
  }
}

export function standardDescriptor({ host }: RuntimeContext, number: number): Descriptor {
  if (number === 0) return new StandardInput(host.stdin);
  if (number === 1 || number === 2) return new StandardOutput(number, number === 1 ? host.stdout : host.stderr);
  return ioError(`File descriptor ${number} cannot be opened by number: only 0, 1 and 2 can`);
}
