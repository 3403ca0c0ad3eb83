/**
 * Cuts a byte stream into lines of text, holding at most one line's limit in memory.
 *
 * Reads block. That costs no CPU while idle, is the quickest way to wake for a request, and lets a
 * synchronous guest wait for the client's reply.
 */
import { isUtf8 } from "node:buffer";
import { LIMIT, MAX_LINE_BYTES, PARSE_ERROR, ProtocolError } from "./errors.js";

const CHUNK_BYTES = 64 * 1024;
const NEWLINE = 10;
const BYTE_ORDER_MARK = "\uFEFF";

export class LineReader {
  private readonly chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  /** Read, but not yet looked at. */
  private unread: Buffer = Buffer.alloc(0);
  /** The start of a line that spans reads. */
  private parts: Buffer[] = [];
  private length = 0;
  private skippingLongLine = false;
  private isFirstLine = true;
  private ended = false;
  private utf16: TextDecoder | null | undefined;

  /** `read` fills its buffer with what is available, waiting for one byte at least; 0 is the end. */
  constructor(
    private readonly read: (into: Buffer) => number,
    private readonly limit = MAX_LINE_BYTES,
  ) {}

  /** The next line that is not blank, the reason it could not be read, or undefined at the end. Null if `mayRead` has refused a read. */
  next(): string | ProtocolError | undefined;
  next(mayRead: () => boolean): string | ProtocolError | undefined | null;
  next(mayRead?: () => boolean): string | ProtocolError | undefined | null {
    for (;;) {
      const bytes = this.nextBytes(mayRead);
      if (!(bytes instanceof Buffer)) return bytes as ProtocolError | undefined | null;
      const isFirst = this.isFirstLine;
      this.isFirstLine = false;
      let line = bytes.toString();
      if (line.includes("\uFFFD") && !isUtf8(bytes)) return new ProtocolError(PARSE_ERROR, "the line is not valid UTF-8");
      if (line.startsWith(BYTE_ORDER_MARK)) line = line.slice(1);
      if (/[^ \t\r]/.test(line) && !(isFirst && line.startsWith("#!"))) return line;
    }
  }

  private nextBytes(mayRead?: () => boolean): Buffer | ProtocolError | undefined | null {
    for (;;) {
      if (this.unread.length === 0 && !this.ended && mayRead?.() === false) return null;
      if (this.unread.length === 0 && !this.fill()) return this.length > 0 ? this.finish(this.unread) : undefined;
      const end = this.unread.indexOf(NEWLINE);
      const piece = end < 0 ? this.unread : this.unread.subarray(0, end);
      this.unread = this.unread.subarray(piece.length + 1);
      if (this.skippingLongLine) {
        this.skippingLongLine = end < 0;
      } else if (this.length + piece.length > this.limit) {
        [this.parts, this.length, this.skippingLongLine] = [[], 0, end < 0];
        return new ProtocolError(LIMIT, `the line is longer than ${this.limit} bytes`);
      } else if (end >= 0) {
        return this.finish(piece);
      } else {
        this.parts.push(Buffer.from(piece));
        this.length += piece.length;
      }
    }
  }

  private finish(last: Buffer): Buffer {
    if (this.length === 0) return last;
    const line = Buffer.concat([...this.parts, last]);
    [this.parts, this.length] = [[], 0];
    return line;
  }

  private fill(): boolean {
    if (this.ended) return false;
    let count = this.read(this.chunk);
    if (this.utf16 === undefined) {
      if (count === 1 && this.chunk[0] >= 0xfe) count += this.read(this.chunk.subarray(1));
      const encoding = count >= 2 && { 0xfffe: "utf-16le", 0xfeff: "utf-16be" }[this.chunk.readUInt16BE()];
      this.utf16 = encoding ? new TextDecoder(encoding) : null;
    }
    const bytes = this.chunk.subarray(0, count);
    this.unread = this.utf16 ? Buffer.from(this.utf16.decode(bytes, { stream: true })) : bytes;
    this.ended = count === 0;
    return !this.ended;
  }
}
