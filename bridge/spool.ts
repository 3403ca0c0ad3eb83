/**
 * Two files in memory that a client has opened for this process, through which long binary values go as they are. Each side writes
 * values to one, and the other counts at its start how many it has taken. `ruby/lib/zoisite/spool.rb` is the other end.
 */
import { fstatSync, ftruncateSync, readSync, writeSync } from "node:fs";
import { INVALID_PARAMS, MAX_LINE_BYTES, ProtocolError } from "./errors.js";
import type { Params } from "./schemas.js";

const [TOKEN_START, VALUES_START] = [4, 4096];
/** Memory that has been used before is quicker, so this much is not given back. */
const BYTES_KEPT = 16 * 2 ** 20;

function read(descriptor: number, length: number, offset: number): Buffer {
  const bytes = Buffer.allocUnsafeSlow(length);
  return bytes.subarray(0, readSync(descriptor, bytes, 0, length, offset));
}

/** A command that wraps this one may have closed the descriptor, and its number may now be another file's. */
function hasToken(descriptor: number, token: string): boolean {
  try {
    return fstatSync(descriptor).isFile() && read(descriptor, Buffer.byteLength(token), TOKEN_START).toString() === token;
  } catch {
    return false;
  }
}

export class Spool {
  private written = 0;
  private taken = 0;
  private end = VALUES_START;
  private isSwollen = false;

  /** Undefined unless both descriptors are the files that the client means. */
  static open({ input, output, token }: NonNullable<Params<"hello">["spool"]>): Spool | undefined {
    return hasToken(input, token) && hasToken(output, token) ? new Spool(input, output) : undefined;
  }

  private constructor(
    private readonly input: number,
    private readonly output: number,
  ) {}

  /** Gives where the bytes are, or undefined if there is no room. */
  put(bytes: Uint8Array): number | undefined {
    const offset = this.isAllTaken() ? VALUES_START : this.end;
    if (offset + bytes.length > VALUES_START + MAX_LINE_BYTES) return undefined;
    this.isSwollen ||= offset + bytes.length > BYTES_KEPT;
    try {
      if (writeSync(this.output, bytes, 0, bytes.length, offset) < bytes.length) return undefined;
    } catch {
      return undefined;
    }
    this.written = (this.written + 1) >>> 0;
    this.end = offset + bytes.length;
    return offset;
  }

  take(offset: number, length: number, what: string): Uint8Array {
    const bytes = read(this.input, Math.min(length, MAX_LINE_BYTES), offset);
    writeSync(this.input, Uint32Array.of(++this.taken), 0, 4, 0);
    if (bytes.length < length) throw new ProtocolError(INVALID_PARAMS, `invalid ${what}: the spool has no ${length} bytes at ${offset}`);
    return new Uint8Array(bytes.buffer);
  }

  shrink(): void {
    if (!this.isSwollen || !this.isAllTaken()) return;
    ftruncateSync(this.output, VALUES_START);
    this.isSwollen = false;
  }

  private isAllTaken(): boolean {
    return read(this.output, 4, 0).readUInt32LE() === this.written;
  }
}
