/** Base64, which Node decodes too leniently to be left to it alone. */
import { Fault } from "../fault.js";
import { bytesOf, type Str } from "../strings.js";
import { fromBuffer } from "./buffers.js";

const LINE = /.{1,60}/g;

export const encodeBase64 = (data: Str): string => Buffer.from(bytesOf(data), "latin1").toString("base64");

export const encodeBase64Lines = (data: Str): string => encodeBase64(data).replace(LINE, "$&\n");

function unexpected(text: string, position: number): never {
  throw new Fault("Base64::Error", `Unexpected byte 0x${text.charCodeAt(position).toString(16)} at position ${position}`);
}

/** Takes both alphabets. Line breaks may only stand between groups of four. */
export function decodeBase64(data: Str): Str {
  const text = bytesOf(data);
  let end = text.length;
  while (end > 0 && "=\r\n".includes(text[end - 1])) end--;
  const digits = text.slice(0, end);
  const bytes = Buffer.from(digits, "base64");
  // Node skips or stops at what is no digit, so a full count of bytes shows that there was none.
  if (end % 4 !== 1 && typeof data === "string" && bytes.length === Math.floor((end * 3) / 4)) return fromBuffer(bytes);
  let breaks = 0;
  for (const { 0: char, index } of digits.matchAll(/[^\w+/-]/g)) {
    if ((char !== "\n" && char !== "\r") || (index - breaks) % 4 !== 0) unexpected(text, index);
    breaks++;
  }
  if ((end - breaks) % 4 === 1) throw new Fault("Base64::Error", "Wrong size");
  return fromBuffer(bytes);
}
