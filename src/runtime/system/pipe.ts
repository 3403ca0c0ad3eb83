/** IO.pipe. With no other processes to talk to, a pipe is a queue inside the program. */
import { Descriptor, ioError } from "./descriptor.js";

/** A pipe has no descriptor in the system. */
const NO_NUMBER = -1;

/** As on Linux. */
const CAPACITY = 1 << 16;

class PipeReader extends Descriptor {
  readonly number = NO_NUMBER;
  readonly isTerminal = false;
  queued = "";
  ended = false;

  override isReadable(): boolean {
    return this.readAhead > 0 || this.queued !== "" || this.ended || this.closed;
  }

  flush(): void {}

  protected send(): void {
    ioError("File not open for writing");
  }

  protected receive(into: Uint8Array): number {
    const count = Buffer.from(into.buffer, into.byteOffset, into.length).write(this.queued, "latin1");
    this.queued = this.queued.slice(count);
    return count;
  }
}

class PipeWriter extends Descriptor {
  readonly number = NO_NUMBER;
  readonly isTerminal = false;
  override sync = true;

  constructor(private readonly reader: PipeReader) {
    super();
  }

  isOverfull(): boolean {
    return this.reader.queued.length > CAPACITY && !this.reader.closed && !this.closed;
  }

  override close(): void {
    super.close();
    this.reader.ended = true;
  }

  flush(): void {}

  protected send(bytes: string): void {
    if (this.reader.closed) ioError("Error writing file: Broken pipe");
    this.reader.queued += bytes;
  }

  protected receive(): number {
    return ioError("File not open for reading");
  }
}

export function pipeReader(): Descriptor {
  return new PipeReader();
}

export function pipeWriter(reader: PipeReader): Descriptor {
  return new PipeWriter(reader);
}
