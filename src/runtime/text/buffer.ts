/**
 * The storage of String::Builder. Short strings are cheapest as V8 ropes, but a rope of
 * millions of pieces burdens the collector, so a busy buffer gathers pieces in a byte chunk.
 */
import { Fault } from "../fault.js";
import { fromBytes, WideString, type Str } from "../strings.js";
import { encodeChar } from "./utf8.js";

const PIECES_BEFORE_CHUNKING = 256;
const CHUNK_SIZE = 8000;
/** Longer pieces are linked rather than copied. */
const LONGEST_COPIED = 48;

export class TextBuffer {
  private rope = "";
  private wide = false;
  private pieces = 0;
  private chunk: Buffer | null = null;
  private used = 0;

  get bytesize(): number {
    return this.rope.length + this.used;
  }

  add(text: Str): void {
    if (typeof text === "string") return this.addBytes(text);
    this.wide = true;
    this.addBytes(text.bytes);
  }

  addChar(char: number): void {
    if (char < 0x80) return this.addByte(char);
    this.wide = true;
    this.addBytes(encodeChar(char));
  }

  addByte(byte: number): void {
    if (byte >= 0x80) this.wide = true;
    const { chunk } = this;
    if (chunk !== null && this.used < CHUNK_SIZE) chunk[this.used++] = byte;
    else this.addBytes(String.fromCharCode(byte));
  }

  /** Keeps the first `bytesize` bytes. */
  truncate(bytesize: number): void {
    const dropped = this.bytesize - bytesize;
    if (!this.wide && dropped <= this.used) {
      this.used -= dropped;
      return;
    }
    this.drain();
    this.rope = this.rope.slice(0, bytesize);
    this.wide &&= typeof fromBytes(this.rope) !== "string";
  }

  toStr(): Str {
    this.drain();
    return this.wide ? new WideString(this.rope) : this.rope;
  }

  private addBytes(bytes: string): void {
    const { chunk } = this;
    if (chunk === null) {
      this.rope += bytes;
      if (++this.pieces === PIECES_BEFORE_CHUNKING) this.chunk = Buffer.allocUnsafe(CHUNK_SIZE);
      return;
    }
    const { length } = bytes;
    if (length > LONGEST_COPIED) {
      this.drain();
      this.rope += bytes;
      return;
    }
    if (this.used + length > CHUNK_SIZE) this.drain();
    const start = this.used;
    for (let i = 0; i < length; i++) chunk[start + i] = bytes.charCodeAt(i);
    this.used = start + length;
  }

  private drain(): void {
    if (this.chunk === null || this.used === 0) return;
    this.rope += this.chunk.toString("latin1", 0, this.used);
    this.used = 0;
  }
}

export function checkCapacity(capacity: number | bigint): void {
  if (capacity < 0) throw new Fault("ArgumentError", "Negative capacity");
  if (capacity >= 2 ** 31 - 1) throw new Fault("ArgumentError", "Capacity too big");
}

export function newBuffer(): TextBuffer {
  return new TextBuffer();
}
