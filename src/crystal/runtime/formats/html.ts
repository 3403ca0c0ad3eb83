/** HTML's character references. */
import { createRequire } from "node:module";
import type * as Entities from "entities/decode";
import { bytesOf, fromBytes, fromText, type Str } from "../strings.js";

const ESCAPES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" };
const REFERENCE = /&(?:#(?:[xX]([\da-fA-F]+)|(\d+))|[a-zA-Z][a-zA-Z\d]*);?/g;

let entities: typeof Entities | undefined;

export const escapeHtml = (text: Str): Str => fromBytes(bytesOf(text).replace(/[&<>"']/g, (char) => ESCAPES[char]));

/** Control characters other than white space, and noncharacters, stay as they are written. */
function staysWritten(code: number): boolean {
  if (code < 0x20) return ![0, 9, 10, 12].includes(code);
  return code === 0x7f || (code >= 0xfdd0 && code <= 0xfdef) || (code <= 0x10ffff && (code & 0xfffe) === 0xfffe);
}

function decodeReference(reference: string, hexadecimal?: string, decimal?: string): string {
  const digits = hexadecimal ?? decimal;
  if (digits !== undefined && staysWritten(parseInt(digits, hexadecimal ? 16 : 10))) return reference;
  entities ??= createRequire(import.meta.url)("entities/decode") as typeof Entities;
  return bytesOf(fromText(entities.decodeHTML(reference)));
}

export const unescapeHtml = (text: Str): Str => fromBytes(bytesOf(text).replace(REFERENCE, decodeReference));
