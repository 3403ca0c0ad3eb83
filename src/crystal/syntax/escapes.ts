/** Backslash escapes: reading them in literals, and writing them back. */
import type { Scanner } from "./scanner.js";

const NAMED: Record<string, string | undefined> = { a: "\x07", b: "\b", e: "\x1b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };
const RAW_BYTE_BASE = 0xdc00;
const RAW_BYTES = /(?<![\ud800-\udbff])[\udc80-\udcff]+/g;

const byteText = (byte: number): string => String.fromCharCode(byte < 0x80 ? byte : RAW_BYTE_BASE + byte);

function codePoint(scanner: Scanner, digits: string): string {
  if (!/^[\da-f]{1,6}$/i.test(digits)) scanner.fail("expected hexadecimal character in unicode escape");
  const value = parseInt(digits, 16);
  if (value > 0x10ffff) scanner.fail("invalid unicode codepoint (too large)");
  if (value >= 0xd800 && value <= 0xdfff) scanner.fail("invalid unicode codepoint (surrogate half)");
  return String.fromCodePoint(value);
}

function takeUnicodeEscape(scanner: Scanner): string {
  const braced = scanner.take(/\{[\w ]*\}/y);
  if (!braced) return codePoint(scanner, scanner.take(/\w{4}/y));
  return braced
    .slice(1, -1)
    .split(" ")
    .map((digits) => codePoint(scanner, digits))
    .join("");
}

/** Reads what follows a backslash in a string. */
export function takeStringEscape(scanner: Scanner): string {
  const octal = scanner.take(/[0-7]{1,4}/y);
  if (octal) return parseInt(octal, 8) > 255 ? scanner.fail("octal value too big") : byteText(parseInt(octal, 8));
  if (scanner.take(/\r?\n\s*/y)) return "";
  const char = scanner.take(/[^]/y);
  if (char === "u") return takeUnicodeEscape(scanner);
  if (char === "x") return byteText(parseInt(scanner.take(/[\da-fA-F]{2}/y) || scanner.fail("invalid hex escape"), 16));
  return NAMED[char] ?? char;
}

/** Reads what follows a backslash in a character literal. */
export function takeCharEscape(scanner: Scanner): string {
  const char = scanner.take(/[^]/y) || scanner.fail("unterminated char literal");
  if (char === "u") return takeUnicodeEscape(scanner);
  if (char === "0") return "\0";
  return NAMED[char] ?? ("\\'\"".includes(char) ? char : scanner.fail(`invalid char escape sequence '\\${char}'`, scanner.pos - 2));
}

function sequenceLength(lead: number): number {
  return lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
}

/** Turns escaped bytes that spell valid UTF-8, such as "\xC3\xA9", into their characters. */
export function joinRawBytes(text: string): string {
  return text.replace(RAW_BYTES, (run) => {
    const bytes = Buffer.from([...run].map((char) => char.charCodeAt(0) - RAW_BYTE_BASE));
    let joined = "";
    for (let at = 0; at < bytes.length;) {
      const sequence = bytes.subarray(at, at + sequenceLength(bytes[at]));
      const isValid = Buffer.from(sequence.toString()).equals(sequence);
      joined += isValid ? sequence.toString() : run[at];
      at += isValid ? sequence.length : 1;
    }
    return joined;
  });
}

function escapeCharacter(char: string): string {
  const code = char.codePointAt(0)!;
  const name = Object.keys(NAMED).find((key) => NAMED[key] === char);
  if (name) return `\\${name}`;
  if (code >= 0xdc80 && code <= 0xdcff) return `\\x${(code - RAW_BYTE_BASE).toString(16).toUpperCase()}`;
  if (code >= 0x20 && code < 0x7f) return `\\${char}`;
  return `\\u${code.toString(16).toUpperCase().padStart(4, "0")}`;
}

/** The text as it is written between two of `quote`. */
export function escapeText(text: string, quote = '"'): string {
  return text.replace(/[\\"'`\0-\x1f\x7f-\x9f\u2028\u2029\ufeff\udc80-\udcff]|#(?=\{)/gu, (char) =>
    "\"'`".includes(char) && char !== quote ? char : escapeCharacter(char),
  );
}

export const quoteText = (text: string): string => `"${escapeText(text)}"`;
