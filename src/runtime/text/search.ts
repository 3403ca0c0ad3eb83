/** Finding, comparing and replacing literal text. */
import { Fault } from "../fault.js";
import { bytesOf, fromBytes, WideString, type Str } from "../strings.js";
import { chars, charsBefore, offsetOfChar, size } from "./positions.js";
import { charToString, decodeAt, REPLACEMENT, startBefore, widthAt } from "./utf8.js";

/** V8's limit on the length of a string. */
const LONGEST_STRING = 2 ** 29 - 24;

export function compare(left: Str, right: Str): number {
  const a = typeof left === "string" ? left : left.bytes;
  const b = typeof right === "string" ? right : right.bytes;
  return a < b ? -1 : a === b ? 0 : 1;
}

export function startsWith(text: Str, prefix: Str): boolean {
  return bytesOf(text).startsWith(bytesOf(prefix));
}

export function endsWith(text: Str, suffix: Str): boolean {
  return bytesOf(text).endsWith(bytesOf(suffix));
}

export function endsWithChar(text: Str, char: number): boolean {
  const bytes = bytesOf(text);
  return bytes.length > 0 && decodeAt(bytes, char < 0x80 ? bytes.length - 1 : startBefore(bytes, bytes.length)) === char;
}

export function includes(text: Str, needle: Str): boolean {
  return bytesOf(text).includes(bytesOf(needle));
}

export function byteIndex(text: Str, needle: Str, offset: number): number | null {
  const bytes = bytesOf(text);
  if (offset < 0) offset += bytes.length;
  const found = offset < 0 || offset > bytes.length ? -1 : bytes.indexOf(bytesOf(needle), offset);
  return found < 0 ? null : found;
}

export function byteIndexOfByte(text: Str, byte: number, offset: number): number | null {
  return byte < 0 || byte > 0xff ? null : byteIndex(text, fromBytes(String.fromCharCode(byte)), offset);
}

export function index(text: Str, needle: Str, offset: number): number | null {
  const total = size(text);
  if (offset < 0) offset += total;
  if (offset < 0 || offset > total) return null;
  const bytes = bytesOf(text);
  let found = bytes.indexOf(bytesOf(needle), offsetOfChar(text, offset));
  // A needle of invalid bytes can match inside a character, which does not count.
  for (; found >= 0; found = bytes.indexOf(bytesOf(needle), found + 1)) {
    const position = charsBefore(text, found);
    if (offsetOfChar(text, position) === found) return position;
  }
  return null;
}

export function rindex(text: Str, needle: Str, offset: number): number | null {
  const total = size(text);
  if (offset < 0) offset += total;
  if (offset < 0) return null;
  const bytes = bytesOf(text);
  let found = bytes.lastIndexOf(bytesOf(needle), offsetOfChar(text, Math.min(offset, total)));
  for (; found >= 0; found = bytes.lastIndexOf(bytesOf(needle), found - 1)) {
    const position = charsBefore(text, found);
    if (offsetOfChar(text, position) === found) return position;
  }
  return null;
}

export function indexOfChar(text: Str, char: number, offset: number): number | null {
  if (char !== REPLACEMENT) return index(text, charToString(char), offset);
  const found = offset < -size(text) ? -1 : chars(text).indexOf(char, offset);
  return found < 0 ? null : found;
}

export function rindexOfChar(text: Str, char: number, offset: number): number | null {
  if (char !== REPLACEMENT) return rindex(text, charToString(char), offset);
  const found = chars(text).lastIndexOf(char, offset);
  return found < 0 ? null : found;
}

export function countChar(text: Str, char: number): number {
  const bytes = bytesOf(text);
  let count = 0;
  if (char < 0x80) {
    for (let at = 0; at < bytes.length; at++) if (bytes.charCodeAt(at) === char) count++;
  } else {
    for (let at = 0; at < bytes.length; at += widthAt(bytes, at)) if (decodeAt(bytes, at) === char) count++;
  }
  return count;
}

/** `needle` is not empty. */
export function replaceAll(text: Str, needle: Str, replacement: Str): Str {
  const bytes = bytesOf(text);
  if (!bytes.includes(bytesOf(needle))) return text;
  const result = bytes.split(bytesOf(needle)).join(bytesOf(replacement));
  return typeof text === "string" && typeof replacement === "string" ? result : fromBytes(result);
}

export function repeat(text: Str, times: number): Str {
  if (times < 0) throw new Fault("ArgumentError", "Negative argument");
  if (bytesOf(text).length * times > LONGEST_STRING) throw new Fault("ArgumentError", `A String cannot exceed ${LONGEST_STRING} bytes`);
  if (typeof text === "string") return text.repeat(times);
  return times === 0 ? "" : new WideString(text.bytes.repeat(times));
}
