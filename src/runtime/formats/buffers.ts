/** Byte strings as Node's own modules take and give them. */
import { bytesOf, fromBytes, type Str } from "../strings.js";

export const bufferOf = (bytes: Str): Buffer => Buffer.from(bytesOf(bytes), "latin1");

export const fromBuffer = (buffer: Buffer): Str => fromBytes(buffer.toString("latin1"));
