/**
 * Long binary values, which travel in pieces ahead of the message that uses them. One side can then decode a piece while
 * the other encodes the next, and neither has to put megabytes through a JSON parser at once. With a spool, the one piece only says where they are.
 */
import { INVALID_PARAMS, LIMIT, MAX_LINE_BYTES, ProtocolError } from "./errors.js";
import type { Params } from "./schemas.js";
import type { Spool } from "./spool.js";

/** Small enough for the allocators of both sides to reuse the memory. */
const PIECE_BYTES = 3 * 15 * 1024;
/** Below this, base64 in place is quicker. */
const LONG_BYTES = 32 * 1024;

interface Received {
  pieces: Uint8Array[];
  length: number;
  /** An `attach` is a notification, so what was wrong with it is said when it is used. */
  failure?: ProtocolError;
}

export const toBase64 = (bytes: Uint8Array): string => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("base64");

/** The result shares its memory with nothing. */
export function fromBase64(base64: string, what: string): Uint8Array {
  const bytes = Buffer.from(base64, "base64");
  // Node skips what it cannot read, which shows as a short result.
  if (bytes.length !== Buffer.byteLength(base64, "base64")) throw new ProtocolError(INVALID_PARAMS, `invalid ${what}: expected base64`);
  // A small Buffer is a slice of a pool that others share.
  return bytes.byteLength === bytes.buffer.byteLength ? new Uint8Array(bytes.buffer) : new Uint8Array(bytes);
}

export class Attachments {
  spool: Spool | undefined = undefined;
  private readonly received = new Map<number, Received>();
  private bytesHeld = 0;
  private nextId = 1;

  constructor(private readonly writeLine: (line: string) => void) {}

  /** Base64, or the id of an attachment that has now been sent. */
  send(bytes: Uint8Array): string | number {
    if (bytes.length < LONG_BYTES) return toBase64(bytes);
    if (bytes.length > MAX_LINE_BYTES) throw new ProtocolError(LIMIT, `the message would be longer than ${MAX_LINE_BYTES} bytes`);
    const id = this.nextId++;
    const attach = (fields: string): void => this.writeLine(`{"jsonrpc":"2.0","method":"attach","params":{"id":${id},${fields}}}\n`);
    const offset = this.spool?.put(bytes);
    if (offset !== undefined) attach(`"spooled":[${offset},${bytes.length}]`);
    else
      for (let start = 0; start < bytes.length; start += PIECE_BYTES)
        attach(`"data":"${toBase64(bytes.subarray(start, start + PIECE_BYTES))}"`);
    return id;
  }

  receive({ id, ...content }: Params<"attach">): void {
    let attachment = this.received.get(id);
    if (!attachment) this.received.set(id, (attachment = { pieces: [], length: 0 }));
    if (attachment.failure) return;
    try {
      const piece = this.pieceOf(content, `attachment ${id}`);
      if (attachment.length + piece.length > MAX_LINE_BYTES) {
        throw new ProtocolError(LIMIT, `attachment ${id} is longer than ${MAX_LINE_BYTES} bytes`);
      }
      attachment.pieces.push(piece);
      attachment.length += piece.length;
      this.bytesHeld += piece.length;
    } catch (error) {
      if (!(error instanceof ProtocolError)) throw error;
      this.forget(id);
      this.received.set(id, { pieces: [], length: 0, failure: error });
    }
    // Those of a message that was never sent would otherwise stay for good.
    for (const oldest of this.received.keys()) {
      if (this.bytesHeld <= 2 * MAX_LINE_BYTES) break;
      this.forget(oldest);
    }
  }

  /** The bytes of base64, or of an attachment, which can be used once. */
  take(content: string | number, what: string): Uint8Array {
    if (typeof content === "string") return fromBase64(content, what);
    const attachment = this.received.get(content);
    if (!attachment) throw new ProtocolError(INVALID_PARAMS, `invalid ${what}: attachment ${content} was never sent, or has been used`);
    this.forget(content);
    if (attachment.failure) throw attachment.failure;
    if (attachment.pieces.length === 1) return attachment.pieces[0];
    const bytes = new Uint8Array(Buffer.allocUnsafeSlow(attachment.length).buffer);
    attachment.pieces.reduce((at, piece) => (bytes.set(piece, at), at + piece.length), 0);
    return bytes;
  }

  private pieceOf({ data, spooled }: Omit<Params<"attach">, "id">, what: string): Uint8Array {
    if (data !== undefined) return fromBase64(data, what);
    if (spooled && this.spool) return this.spool.take(...spooled, what);
    throw new ProtocolError(INVALID_PARAMS, `invalid ${what}: expected data${spooled ? ", since there is no spool" : ""}`);
  }

  private forget(id: number): void {
    this.bytesHeld -= this.received.get(id)?.length ?? 0;
    this.received.delete(id);
  }
}
