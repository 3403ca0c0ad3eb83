/**
 * Crystal strings, which are UTF-8 bytes and may be invalid.
 *
 * A string is a JavaScript string if and only if it is all ASCII, so the common case needs no
 * wrapper, indexes in constant time, and compares with `===`.
 */

export class WideString {
  // Filled in when first needed: the number of characters, their byte offsets, the bytes as storage, and the text a Regex sees.
  size = -1;
  offsets: Int32Array | null = null;
  storage: Uint8Array | null = null;
  subject: object | null = null;

  /** `bytes` has one character for each byte, and at least one of them is past ASCII. */
  constructor(readonly bytes: string) {}
}

export type Str = string | WideString;

const NOT_ASCII = /[\u0080-\uffff]/;
const ESCAPED_BYTE = /([\udc80-\udcff])/u;

export const isStr = (value: unknown): value is Str => typeof value === "string" || value instanceof WideString;

export const bytesOf = (string: Str): string => (typeof string === "string" ? string : string.bytes);

/** From this length on, counting the bytes of UTF-8 is quicker than searching. */
const LONG = 512;

/** Up to this length, a loop is quicker than starting a regex. */
const SHORT = 8;

function isWide(bytes: string): boolean {
  if (bytes.length > SHORT) return bytes.length < LONG ? NOT_ASCII.test(bytes) : Buffer.byteLength(bytes) > bytes.length;
  for (let at = 0; at < bytes.length; at++) if (bytes.charCodeAt(at) > 127) return true;
  return false;
}

export const fromBytes = (bytes: string): Str => (isWide(bytes) ? new WideString(bytes) : bytes);

const encode = (text: string): string => Buffer.from(text, "utf8").toString("latin1");

/** Encodes JavaScript text. A lone surrogate becomes U+FFFD. */
export const fromText = (text: string): Str => (NOT_ASCII.test(text) ? new WideString(encode(text)) : text);

/** Encodes a literal of the syntax tree, where a lone surrogate from U+DC80 to U+DCFF stands for one raw byte. */
export function fromLiteral(text: string): Str {
  const pieces = text.split(ESCAPED_BYTE);
  return fromBytes(pieces.map((piece, index) => (index % 2 ? String.fromCharCode(piece.charCodeAt(0) & 0xff) : encode(piece))).join(""));
}

/** Decodes to JavaScript text. Invalid bytes become U+FFFD. */
export const toText = (string: Str): string => (typeof string === "string" ? string : Buffer.from(string.bytes, "latin1").toString("utf8"));

export function concat(left: Str, right: Str): Str {
  return typeof left === "string" && typeof right === "string" ? left + right : new WideString(bytesOf(left) + bytesOf(right));
}

export function equal(left: Str, right: Str): boolean {
  if (typeof left === "string") return left === right;
  return typeof right !== "string" && left.bytes === right.bytes;
}
