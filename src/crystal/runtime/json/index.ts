/** The natives of `require "json"`. */
import { WideString, bytesOf, toText } from "../strings.js";
import type { Str } from "../strings.js";
import { JsonScanner } from "./scanner.js";

const NEEDS_ESCAPE = /["\\\0-\x1f\x7f]/;
const EVERY_ESCAPE = new RegExp(NEEDS_ESCAPE, "g");

export const scanner = (input: Str, wording: Str): JsonScanner => new JsonScanner(input, toText(wording));

const escapeOf = (char: string): string => (char === "\x7f" ? "\\u007f" : JSON.stringify(char).slice(1, -1));

export function quote(text: Str): Str {
  const bytes = bytesOf(text);
  const quoted = `"${NEEDS_ESCAPE.test(bytes) ? bytes.replace(EVERY_ESCAPE, escapeOf) : bytes}"`;
  return typeof text === "string" ? quoted : new WideString(quoted);
}
