/** An open File. Node cannot seek, so the position is kept here and given with each transfer. */
import { fromBytes, type Str } from "../strings.js";
import { chunkFrom, Descriptor, guarded, ioError } from "./descriptor.js";
import type { FileStatus, OpenFile, OpenMode } from "../../host/host.js";

const WRITE_BUFFER_SIZE = 1 << 15;
const TYPE_BITS = 0o170000;
const REGULAR_FILE = 0o100000;

export class FileDescriptor extends Descriptor {
  readonly number: number;
  readonly isTerminal = false;
  /** Where the next transfer starts; null in a file that cannot seek. */
  private offset: number | null;
  private unwritten = "";

  constructor(
    private readonly file: OpenFile,
    private readonly mode: OpenMode,
    private readonly path: string,
  ) {
    super();
    this.number = file.descriptor;
    this.offset = (file.status().mode & TYPE_BITS) === REGULAR_FILE ? 0 : null;
  }

  override get appends(): boolean {
    return this.mode.startsWith("a");
  }

  flush(): void {
    if (this.unwritten === "") return;
    const bytes = Buffer.from(this.unwritten, "latin1");
    this.unwritten = "";
    this.transfer("write", () => {
      for (let done = 0; done < bytes.length;) {
        const count = this.file.write(bytes.subarray(done), this.appends ? null : this.offset);
        done += count;
        if (this.offset !== null) this.offset = this.appends ? this.file.status().size : this.offset + count;
      }
    });
  }

  override close(): void {
    if (this.closed) return;
    try {
      super.close();
    } finally {
      this.transfer("close", () => this.file.close());
    }
  }

  override position(): number {
    if (this.offset === null || this.closed) return super.position();
    this.flush();
    return this.offset - this.readAhead;
  }

  /** `whence` is an IO::Seek. */
  override seek(offset: number, whence: number): void {
    if (this.offset === null || this.closed) return super.seek(offset, whence);
    const current = this.position();
    const target = offset + (whence === 0 ? 0 : whence === 1 ? current : this.status().size);
    if (target < 0) ioError("Unable to seek: Invalid argument");
    this.dropReadAhead();
    this.offset = target;
  }

  override status(): FileStatus {
    this.checkOpen();
    this.flush();
    return this.transfer("stat", () => this.file.status());
  }

  override persist(): void {
    this.checkOpen();
    this.flush();
    this.transfer("sync", () => this.file.sync());
  }

  truncate(size: number): void {
    this.checkOpen();
    this.flush();
    this.file.truncate(size);
  }

  /** Reads without moving the position. */
  readAt(offset: number, size: number): Str {
    this.flush();
    const bytes = Buffer.alloc(size);
    return fromBytes(
      bytes.toString(
        "latin1",
        0,
        this.transfer("read", () => this.file.read(bytes, offset)),
      ),
    );
  }

  protected send(bytes: string): void {
    if (this.mode === "r") ioError("File not open for writing");
    if (this.readAhead > 0 && this.offset !== null) this.seek(0, 1);
    this.unwritten += bytes;
    if (this.unwritten.length >= WRITE_BUFFER_SIZE) this.flush();
  }

  protected receive(): string {
    if (this.mode !== "r" && !this.mode.endsWith("+")) ioError("File not open for reading");
    this.flush();
    const chunk = this.transfer("read", () => chunkFrom((into) => this.file.read(into, this.offset)));
    if (this.offset !== null) this.offset += chunk.length;
    return chunk;
  }

  private transfer<Result>(call: string, run: () => Result): Result {
    return guarded(`${call} (${this.path})`, run);
  }
}
