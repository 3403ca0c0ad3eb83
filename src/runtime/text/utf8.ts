/**
 * UTF-8 over byte strings (one byte in each character). As in Crystal, each byte
 * that starts no valid sequence counts as one character, U+FFFD.
 */
import { bytesOf, fromBytes, fromText, WideString, type Str } from "../strings.js";

export const REPLACEMENT = 0xfffd;

/** Lone surrogates cannot come from valid UTF-8, so decoded text carries an invalid byte as this plus the byte. */
const STRAY_BYTE_BASE = 0xdc00;
const STRAY_BYTE = /[\udc80-\udcff]/u;

/** Up to this length a loop beats a call into Node. */
const SHORT = 24;

const isContinuation = (byte: number): boolean => (byte & 0xc0) === 0x80;

/** The length of the valid sequence at `at`, or 0 if there is none. */
export function sequenceLength(bytes: string, at: number): number {
  const first = bytes.charCodeAt(at);
  if (first < 0x80) return 1;
  if (first < 0xc2 || first > 0xf4) return 0;
  const second = bytes.charCodeAt(at + 1);
  if (!isContinuation(second)) return 0;
  if (first < 0xe0) return 2;
  if (!isContinuation(bytes.charCodeAt(at + 2))) return 0;
  if (first < 0xf0) return (first === 0xe0 && second < 0xa0) || (first === 0xed && second >= 0xa0) ? 0 : 3;
  if ((first === 0xf0 && second < 0x90) || (first === 0xf4 && second >= 0x90)) return 0;
  return isContinuation(bytes.charCodeAt(at + 3)) ? 4 : 0;
}

/** Whether the bytes from `at` to the end are the start of a sequence that more bytes could complete. */
export function isTruncated(bytes: string, at: number): boolean {
  const rest = bytes.slice(at, at + 4);
  return ["\x80\x80\x80", "\xa0\x80\x80"].some((filler) => sequenceLength(rest + filler, 0) > rest.length);
}

export function widthAt(bytes: string, at: number): number {
  return sequenceLength(bytes, at) || 1;
}

export function decodeAt(bytes: string, at: number): number {
  const first = bytes.charCodeAt(at);
  if (first < 0x80) return first;
  const length = sequenceLength(bytes, at);
  if (length === 0) return REPLACEMENT;
  if (length === 2) return ((first & 0x1f) << 6) | (bytes.charCodeAt(at + 1) & 0x3f);
  let char = first & (0x7f >> length);
  for (let i = 1; i < length; i++) char = (char << 6) | (bytes.charCodeAt(at + i) & 0x3f);
  return char;
}

/** Where the character that ends at `end` starts. */
export function startBefore(bytes: string, end: number): number {
  let start = end - 1;
  while (start > 0 && end - start < 4 && isContinuation(bytes.charCodeAt(start))) start--;
  return sequenceLength(bytes, start) === end - start ? start : end - 1;
}

export function encodeChar(char: number): string {
  if (char < 0x80) return String.fromCharCode(char);
  const last = 0x80 | (char & 0x3f);
  if (char < 0x800) return String.fromCharCode(0xc0 | (char >> 6), last);
  const middle = 0x80 | ((char >> 6) & 0x3f);
  if (char < 0x10000) return String.fromCharCode(0xe0 | (char >> 12), middle, last);
  return String.fromCharCode(0xf0 | (char >> 18), 0x80 | ((char >> 12) & 0x3f), middle, last);
}

export function charToString(char: number): Str {
  return char < 0x80 ? String.fromCharCode(char) : new WideString(encodeChar(char));
}

/** The offset of the first invalid byte, or -1. */
export function firstInvalid(bytes: string, from = 0): number {
  for (let at = from; at < bytes.length;) {
    const length = sequenceLength(bytes, at);
    if (length === 0) return at;
    at += length;
  }
  return -1;
}

export function isValid(text: Str): boolean {
  return typeof text === "string" || firstInvalid(text.bytes) < 0;
}

function replaceInvalid(bytes: string, valid: (run: string) => string, invalid: (byte: number) => string): string {
  let result = "";
  let from = 0;
  for (let at = firstInvalid(bytes); at >= 0; at = firstInvalid(bytes, from)) {
    result += valid(bytes.slice(from, at)) + invalid(bytes.charCodeAt(at));
    from = at + 1;
  }
  return result + valid(bytes.slice(from));
}

export function scrub(text: Str, replacement: Str): Str {
  if (isValid(text)) return text;
  return fromBytes(
    replaceInvalid(
      bytesOf(text),
      (run) => run,
      () => bytesOf(replacement),
    ),
  );
}

/** Decodes to UTF-16 in a way that `encodeLossless` undoes even for invalid bytes. */
export function decodeLossless(text: Str): string {
  if (typeof text === "string") return text;
  if (text.bytes.length <= SHORT) return decodeShort(text.bytes);
  return replaceInvalid(
    text.bytes,
    (run) => Buffer.from(run, "latin1").toString("utf8"),
    (byte) => String.fromCharCode(STRAY_BYTE_BASE + byte),
  );
}

function decodeShort(bytes: string): string {
  let decoded = "";
  for (let at = 0; at < bytes.length;) {
    const length = sequenceLength(bytes, at);
    decoded += String.fromCodePoint(length === 0 ? STRAY_BYTE_BASE + bytes.charCodeAt(at) : decodeAt(bytes, at));
    at += length || 1;
  }
  return decoded;
}

export function encodeLossless(decoded: string): Str {
  if (decoded.length > SHORT && !STRAY_BYTE.test(decoded)) return fromText(decoded);
  let bytes = "";
  for (let at = 0; at < decoded.length; at++) {
    const char = decoded.codePointAt(at) ?? 0;
    if (char > 0xffff) at++;
    bytes += char >> 8 === STRAY_BYTE_BASE >> 8 ? String.fromCharCode(char & 0xff) : encodeChar(char);
  }
  return fromBytes(bytes);
}
