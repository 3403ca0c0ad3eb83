/** Writing strings, characters and symbols as Crystal literals. */
import { bytesOf, fromBytes, type Str } from "../strings.js";
import { isPrintable } from "./characters.js";
import { decodeAt, encodeChar, sequenceLength } from "./utf8.js";

const NAMED_ESCAPES = new Map([
  [0x07, "\\a"],
  [0x08, "\\b"],
  [0x09, "\\t"],
  [0x0a, "\\n"],
  [0x0b, "\\v"],
  [0x0c, "\\f"],
  [0x0d, "\\r"],
  [0x1b, "\\e"],
  [0x5c, "\\\\"],
]);

const hex = (value: number): string => value.toString(16).toUpperCase();

export function unicodeEscape(char: number): string {
  return char > 0xffff ? `\\u{${hex(char)}}` : `\\u${hex(char).padStart(4, "0")}`;
}

function escapeChar(char: number, asciiOnly: boolean): string {
  return NAMED_ESCAPES.get(char) ?? (isPrintable(char) && !(asciiOnly && char > 0x7f) ? encodeChar(char) : unicodeEscape(char));
}

export function charLiteral(char: number, asciiOnly: boolean): Str {
  return fromBytes(`'${char === 0 ? "\\0" : char === 0x27 ? "\\'" : escapeChar(char, asciiOnly)}'`);
}

/** The inside of a string literal. */
export function escapeString(text: Str, asciiOnly: boolean): Str {
  const bytes = bytesOf(text);
  if (!/[^ !$-[\]-~]/.test(bytes)) return text;
  let escaped = "";
  for (let at = 0; at < bytes.length;) {
    const length = sequenceLength(bytes, at);
    if (length === 0) escaped += `\\x${hex(bytes.charCodeAt(at))}`;
    else if (bytes[at] === '"' || bytes.startsWith("#{", at)) escaped += `\\${bytes[at]}`;
    else escaped += escapeChar(decodeAt(bytes, at), asciiOnly);
    at += length || 1;
  }
  return fromBytes(escaped);
}

const OPERATOR = /^(?:&?(?:[-+*]|\*\*)|\/\/?|===?|[<>]=?|![=~]?|=~|<=>|<<|>>|[&|^~%]|\[\][?=]?)$/;
const IDENTIFIER = /^[A-Za-z_][A-Za-z0-9_]*[?!]?$/;

export function symbolNeedsQuotes(name: Str): boolean {
  return !OPERATOR.test(bytesOf(name)) && !IDENTIFIER.test(bytesOf(name));
}

export function labelNeedsQuotes(name: Str): boolean {
  return name === "_" || !/^[A-Za-z_]\w*$/.test(bytesOf(name));
}
