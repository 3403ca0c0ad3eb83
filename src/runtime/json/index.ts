/** The natives of `require "json"`. */
import { WideString, bytesOf, toText } from "../strings.js";
import type { Str } from "../strings.js";
import { JsonScanner } from "./scanner.js";

const NEEDS_ESCAPE = /["\\\0-\x1f\x7f]/;
const EVERY_ESCAPE = new RegExp(NEEDS_ESCAPE, "g");
/** Up to this length, a loop is quicker than starting a regex. */
const LONGEST_WALKED = 24;

export const scanner = (input: Str, wording: Str): JsonScanner => new JsonScanner(input, toText(wording));

const escapeOf = (char: string): string => (char === "\x7f" ? "\\u007f" : JSON.stringify(char).slice(1, -1));

function needsEscape(bytes: string): boolean {
  if (bytes.length > LONGEST_WALKED) return NEEDS_ESCAPE.test(bytes);
  for (let at = 0; at < bytes.length; at++) {
    const code = bytes.charCodeAt(at);
    if (code < 32 || code === 34 || code === 92 || code === 127) return true;
  }
  return false;
}

/** The text as it stands between a JSON string's quotes. */
export function escape(text: Str): Str {
  const bytes = bytesOf(text);
  if (!needsEscape(bytes)) return text;
  const escaped = bytes.replace(EVERY_ESCAPE, escapeOf);
  return typeof text === "string" ? escaped : new WideString(escaped);
}
