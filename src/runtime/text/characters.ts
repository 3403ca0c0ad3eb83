/** Classes of characters: Unicode categories, and the sets that `count`, `delete` and `tr` take. */
import { Fault } from "../fault.js";
import { bytesOf, fromBytes, type Str } from "../strings.js";
import { TextBuffer } from "./buffer.js";
import { cached } from "./cache.js";
import { chars } from "./positions.js";
import { decodeAt, encodeChar, widthAt } from "./utf8.js";

const UNKNOWN = 0;
const MEMBER = 1;
const NOT_MEMBER = 2;

/** The pattern is compiled on first use, since Unicode classes are slow to build, and its answers for the first plane are kept. */
function category(members: string): (char: number) => boolean {
  let pattern: RegExp | undefined;
  let answers: Uint8Array | undefined;
  const test = (char: number): boolean => (pattern ??= new RegExp(`[${members}]`, "u")).test(String.fromCodePoint(char));
  return (char) => {
    if (char > 0xffff) return test(char);
    answers ??= new Uint8Array(0x10000);
    if (answers[char] === UNKNOWN) answers[char] = test(char) ? MEMBER : NOT_MEMBER;
    return answers[char] === MEMBER;
  };
}

export const isLetter = category("\\p{L}");
export const isLowercase = category("\\p{Ll}");
export const isUppercase = category("\\p{Lu}");
export const isTitlecase = category("\\p{Lt}");
export const isNumber = category("\\p{N}");
export const isMark = category("\\p{M}");
export const isControl = category("\\p{Cc}\\p{Cf}\\p{Cs}\\p{Co}\\p{Cn}");
const isSeparator = category("\\p{Z}");

export function isWhitespace(char: number): boolean {
  return char < 0x80 ? char === 0x20 || (char >= 0x09 && char <= 0x0d) : isSeparator(char);
}

export function isPrintable(char: number): boolean {
  return char < 0x80 ? char >= 0x20 && char < 0x7f : !isControl(char) && !isSeparator(char);
}

/** The value of an ASCII digit or letter, or 36 for any other character. */
export function digitValue(char: number): number {
  if (char >= 0x30 && char <= 0x39) return char - 0x30;
  const lower = char | 0x20;
  return lower >= 0x61 && lower <= 0x7a ? lower - 0x61 + 10 : 36;
}

export function digitIn(char: number, base: number): number | null {
  if (base < 2 || base > 36) throw new Fault("ArgumentError", `Invalid base ${base}, expected 2 to 36`);
  const value = digitValue(char);
  return value < base ? value : null;
}

interface CharSet {
  readonly negated: boolean;
  readonly ranges: [first: number, last: number][];
}

const CARET = 0x5e;
const DASH = 0x2d;
const BACKSLASH = 0x5c;

function parseSet(set: Str): CharSet {
  const items = chars(set);
  const negated = items.length > 1 && items[0] === CARET;
  const ranges: CharSet["ranges"] = [];
  for (let at = negated ? 1 : 0; at < items.length; at++) {
    if (items[at] === BACKSLASH && at + 1 < items.length) at++;
    const first = items[at];
    const last = items[at + 1] === DASH && at + 2 < items.length ? items[(at += 2)] : first;
    if (last < first) throw new Fault("ArgumentError", `Invalid range ${String.fromCodePoint(first)}-${String.fromCodePoint(last)}`);
    ranges.push([first, last]);
  }
  return { negated, ranges };
}

const setFor = cached(parseSet);

export function inSet(char: number, set: Str): boolean {
  const { ranges, negated } = setFor(set);
  for (let at = 0; at < ranges.length; at++) if (char >= ranges[at][0] && char <= ranges[at][1]) return !negated;
  return negated;
}

/** For each character of `from`, its place there; the later of two wins. */
const placesIn = cached((from) => {
  const places: number[] = [];
  chars(from).forEach((char, place) => (places[char] = place));
  return places;
});
const charsOf = cached(chars);

/** `to` is not empty. */
export function translate(text: Str, from: Str, to: Str): Str {
  const places = placesIn(from);
  const targets = charsOf(to);
  const bytes = bytesOf(text);
  const result = new TextBuffer();
  for (let at = 0; at < bytes.length;) {
    const char = decodeAt(bytes, at);
    const place = places[char] as number | undefined;
    result.addChar(place === undefined ? char : targets[Math.min(place, targets.length - 1)]);
    at += char < 0x80 ? 1 : widthAt(bytes, at);
  }
  return result.toStr();
}

/** For each kind of character that carries over: its last member, its first, and what a carry past the start inserts. */
const CARRIES = new Map([
  ["9", ["0", "1"]],
  ["z", ["a", "a"]],
  ["Z", ["A", "A"]],
]);

export function successor(text: Str): Str {
  const items = chars(text).map(encodeChar);
  const next = (item: string): string => encodeChar(decodeAt(item, 0) + 1);
  let carry: { at: number; inserted: string } | undefined;
  for (let at = items.length - 1; at >= 0; at--) {
    if (digitValue(items[at].charCodeAt(0)) === 36) continue;
    const wrap = CARRIES.get(items[at]);
    items[at] = wrap ? wrap[0] : next(items[at]);
    if (!wrap) return fromBytes(items.join(""));
    carry = { at, inserted: wrap[1] };
  }
  if (carry) items.splice(carry.at, 0, carry.inserted);
  else if (items.length > 0) items[items.length - 1] = next(items[items.length - 1]);
  return fromBytes(items.join(""));
}
