/** HTML's character references. */
import type * as Entities from "entities/decode";
import type { RuntimeContext } from "../context.js";
import { bytesOf, fromBytes, fromText, WideString, type Str } from "../strings.js";

const MARKUP = /[&<>"']/;
const REFERENCE = /&(?:#(?:[xX]([\da-fA-F]+)|(\d+))|[a-zA-Z][a-zA-Z\d]*);?/g;

let entities: typeof Entities | undefined;

/** A loop, since renderers call this on every piece of text and a replacing callback costs several times as much. */
export function escapeHtml(text: Str): Str {
  const bytes = bytesOf(text);
  let [escaped, copied] = ["", 0];
  for (let at = bytes.search(MARKUP); at >= 0 && at < bytes.length; at++) {
    const escape = escapeOf(bytes.charCodeAt(at));
    if (escape === undefined) continue;
    escaped += bytes.slice(copied, at) + escape;
    copied = at + 1;
  }
  if (copied === 0) return text;
  escaped += bytes.slice(copied);
  return typeof text === "string" ? escaped : new WideString(escaped);
}

function escapeOf(byte: number): string | undefined {
  switch (byte) {
    case 0x22:
      return "&quot;";
    case 0x26:
      return "&amp;";
    case 0x27:
      return "&#39;";
    case 0x3c:
      return "&lt;";
    case 0x3e:
      return "&gt;";
    default:
      return undefined;
  }
}

/** Control characters other than white space, and noncharacters, stay as they are written. */
function staysWritten(code: number): boolean {
  if (code < 0x20) return ![0, 9, 10, 12].includes(code);
  return code === 0x7f || (code >= 0xfdd0 && code <= 0xfdef) || (code <= 0x10ffff && (code & 0xfffe) === 0xfffe);
}

function decodeReference({ host }: RuntimeContext, reference: string, hexadecimal?: string, decimal?: string): string {
  const digits = hexadecimal ?? decimal;
  if (digits !== undefined && staysWritten(parseInt(digits, hexadecimal ? 16 : 10))) return reference;
  entities ??= host.platform.dependency("entities/decode") as typeof Entities;
  return bytesOf(fromText(entities.decodeHTML(reference)));
}

export const unescapeHtml = (context: RuntimeContext, text: Str): Str =>
  fromBytes(
    bytesOf(text).replace(REFERENCE, (reference, hexadecimal, decimal) => decodeReference(context, reference, hexadecimal, decimal)),
  );
