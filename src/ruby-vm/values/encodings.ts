/** Reads Ruby's Strings of other encodings than UTF-8, since text has one form in the exchange. */
import { isAscii } from "../../host/system.js";
import { refusal } from "../../exchange/index.js";

/** Those in which a byte below 128 need not be that ASCII character. */
const UNLIKE_ASCII = /^(UTF-(7|16|32)|ISO-2022|CP5022|IBM037)/;

/** @param encoding Ruby's name for it */
export function decodeText(bytes: Buffer, encoding: string): string {
  // The decoder would take ISO-8859-1 for Windows-1252, and guess the byte order of plain UTF-16.
  if (encoding === "ISO-8859-1" || (isAscii(bytes) && !UNLIKE_ASCII.test(encoding))) return bytes.toString("latin1");
  try {
    const decoder = new TextDecoder(encoding === "UTF-16" ? "" : encoding, { fatal: true, ignoreBOM: true });
    // Streaming avoids a shortcut in some versions of Node that reads Windows-1252 as ISO-8859-1.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    throw refusal("ArgumentError", `this ${encoding} String cannot be read as text: pass its encode("UTF-8"), or its b for the bytes`);
  }
}
