/** Decodes source files, in whatever encoding an editor has saved them. */
import { fail } from "../source/diagnostic.js";
import { Source } from "../source/source.js";

/** A lone CR ends a line only in a file that has no other line ends. */
export const withUnixLines = (text: string): string => text.replaceAll(text.includes("\n") ? "\r\n" : "\r", "\n");

function refuseEncoding(bytes: Buffer, file: string): never {
  const text = bytes.toString("utf8");
  // Decoding replaces each bad byte with U+FFFD, so encoding again first differs at the first of them.
  const again = Buffer.from(text);
  let offset = bytes.findIndex((byte, index) => byte !== again[index]);
  if (offset < 0) offset = bytes.length;
  while (offset > 0 && (again[offset] & 0xc0) === 0x80) offset--;
  const start = withUnixLines(bytes.toString("utf8", 0, offset)).length;
  const span = { source: new Source(file, withUnixLines(text)), start, end: start + 1 };
  const { line } = span.source.position(start);
  fail(
    span,
    `${file} is not valid UTF-8: unexpected byte 0x${bytes[offset].toString(16).toUpperCase()} on line ${line}`,
    "It may be in a legacy code page such as Windows-1252. Save it as UTF-8.",
  );
}

/** The text of a source file: UTF-8, or UTF-16 with its byte order mark. The mark is dropped and CRLF becomes LF. */
export function decodeSource(data: Uint8Array, file: string): string {
  let bytes = Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  const mark = bytes.length < 2 ? 0 : bytes.readUInt16BE(0);
  if (mark === 0xfffe || mark === 0xfeff) {
    if (bytes.length % 2 !== 0) fail(undefined, `${file} is marked as UTF-16 but ends in the middle of a character`);
    const units = Buffer.from(bytes.subarray(2));
    return withUnixLines((mark === 0xfeff ? units.swap16() : units).toString("utf16le"));
  }
  if (bytes.length > 1 && (bytes[0] === 0 || bytes[1] === 0))
    fail(undefined, `${file} looks like UTF-16 with no byte-order mark`, "Save it as UTF-8.");
  if (mark === 0xefbb && bytes[2] === 0xbf) bytes = bytes.subarray(3);
  try {
    return withUnixLines(new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes));
  } catch {
    return refuseEncoding(bytes, file);
  }
}
