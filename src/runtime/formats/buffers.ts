/** Byte strings as Node's own modules take and give them. */
import { bytesOf, fromBytes, type Str } from "../strings.js";

export const bufferOf = (bytes: Str): Buffer => Buffer.from(bytesOf(bytes), "latin1");

export const fromBuffer = ({ buffer, byteOffset, length }: Uint8Array): Str =>
  fromBytes(Buffer.from(buffer, byteOffset, length).toString("latin1"));
