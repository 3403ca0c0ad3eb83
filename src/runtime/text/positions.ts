/**
 * Character positions in strings. ASCII strings need no work; a non-ASCII string
 * gets a table of offsets the first time it is indexed far from its ends.
 */
import { outOfBounds } from "../collections/bounds.js";
import { Fault } from "../fault.js";
import { bytesOf, fromBytes, type Str, type WideString } from "../strings.js";
import { decodeAt, startBefore, widthAt } from "./utf8.js";

/** Up to this many characters are walked rather than looked up. */
const SHORT_WALK = 24;

export function bytesize(text: Str): number {
  return typeof text === "string" ? text.length : text.bytes.length;
}

export function size(text: Str): number {
  if (typeof text === "string") return text.length;
  return text.size >= 0 ? text.size : (text.size = countChars(text.bytes, text.bytes.length));
}

function countChars(bytes: string, end: number): number {
  let count = 0;
  for (let at = 0; at < end; at += widthAt(bytes, at)) count++;
  return count;
}

function offsetsOf(text: WideString): Int32Array {
  if (text.offsets) return text.offsets;
  const offsets = new Int32Array(size(text) + 1);
  for (let index = 1; index < offsets.length; index++) offsets[index] = offsets[index - 1] + widthAt(text.bytes, offsets[index - 1]);
  return (text.offsets = offsets);
}

/** The byte offset of character `index`, which is between 0 and the size. */
export function offsetOfChar(text: Str, index: number): number {
  if (typeof text === "string") return index;
  if (text.offsets) return text.offsets[index];
  let at = 0;
  if (index <= SHORT_WALK) {
    for (let i = 0; i < index; i++) at += widthAt(text.bytes, at);
    return at;
  }
  const fromEnd = size(text) - index;
  if (fromEnd > SHORT_WALK) return offsetsOf(text)[index];
  at = text.bytes.length;
  for (let i = 0; i < fromEnd; i++) at = startBefore(text.bytes, at);
  return at;
}

/** How many characters start before byte `offset`. */
export function charsBefore(text: Str, offset: number): number {
  if (typeof text === "string") return offset;
  if (offset <= 4 * SHORT_WALK) return countChars(text.bytes, offset);
  const offsets = offsetsOf(text);
  let low = 0;
  let high = offsets.length - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (offsets[middle] < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function charIndexToByteIndex(text: Str, index: number): number | null {
  return index < 0 || index > size(text) ? null : offsetOfChar(text, index);
}

export function byteIndexToCharIndex(text: Str, offset: number): number | null {
  if (offset < 0 || offset > bytesize(text)) return null;
  const index = charsBefore(text, offset);
  return offsetOfChar(text, index) === offset ? index : null;
}

export function charAt(text: Str, index: number): number {
  if (typeof text === "string" && index >= 0 && index < text.length) return text.charCodeAt(index);
  return charAtOrNil(text, index) ?? outOfBounds();
}

export function charAtOrNil(text: Str, index: number): number | null {
  const count = size(text);
  if (index < 0) index += count;
  if (index < 0 || index >= count) return null;
  return typeof text === "string" ? text.charCodeAt(index) : decodeAt(text.bytes, offsetOfChar(text, index));
}

export function byteAt(text: Str, index: number): number {
  const bytes = typeof text === "string" ? text : text.bytes;
  if (index < 0) index += bytes.length;
  return index >= 0 && index < bytes.length ? bytes.charCodeAt(index) : outOfBounds();
}

/** The character that starts at byte `offset`; like a C string, the text is followed by NUL. */
export function charAtByte(text: Str, offset: number): number {
  if (typeof text === "string") return offset < text.length ? text.charCodeAt(offset) : 0;
  return offset < text.bytes.length ? decodeAt(text.bytes, offset) : 0;
}

export function widthAtByte(text: Str, offset: number): number {
  return typeof text === "string" ? 1 : widthAt(text.bytes, offset);
}

export function charStartBefore(text: Str, end: number): number {
  return typeof text === "string" ? end - 1 : startBefore(text.bytes, end);
}

/** The bytes from `from` up to `to`, both in range. */
export function between(text: Str, from: number, to: number): Str {
  if (typeof text === "string") return text.slice(from, to);
  return from === 0 && to === text.bytes.length ? text : fromBytes(text.bytes.slice(from, to));
}

function checkCount(count: number): void {
  if (count < 0) throw new Fault("ArgumentError", `Negative count: ${count}`);
}

export function substring(text: Str, start: number, count: number): Str | null {
  checkCount(count);
  const total = size(text);
  if (start < 0) start += total;
  if (start < 0 || start > total) return null;
  if (typeof text === "string") return text.slice(start, start + count);
  return between(text, offsetOfChar(text, start), offsetOfChar(text, Math.min(start + count, total)));
}

export function byteSubstring(text: Str, start: number, count: number): Str | null {
  checkCount(count);
  const total = bytesize(text);
  if (start < 0) start += total;
  return start < 0 || start > total ? null : between(text, start, Math.min(start + count, total));
}

/** Puts `replacement` in place of `count` characters from `start`. */
export function splice(text: Str, start: number, count: number, replacement: Str): Str {
  checkCount(count);
  const total = size(text);
  if (start < 0) start += total;
  if (start < 0 || start > total) outOfBounds();
  const bytes = bytesOf(text);
  const end = offsetOfChar(text, Math.min(start + count, total));
  const result = bytes.slice(0, offsetOfChar(text, start)) + bytesOf(replacement) + bytes.slice(end);
  return typeof text === "string" && typeof replacement === "string" ? result : fromBytes(result);
}

export function chars(text: Str): number[] {
  const bytes = bytesOf(text);
  const result: number[] = [];
  if (typeof text === "string") for (let at = 0; at < bytes.length; at++) result.push(bytes.charCodeAt(at));
  else for (let at = 0; at < bytes.length; at += widthAt(bytes, at)) result.push(decodeAt(bytes, at));
  return result;
}
