/** What guests print, as the params of `output` notifications. */
import { isUtf8 } from "node:buffer";
import type { Link } from "./link.js";

/** Keeps a notification far below the line limit, even if every byte needs an escape. */
const PIECE_BYTES = 2 ** 20;

/** `text` is always there. `bytes` is added where the text is not exact: for binary output, or a character cut in two. */
export function outputSink(stream: "stdout" | "stderr", link: Link): (bytes: Uint8Array) => void {
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  let wasExact = true;
  return (bytes) => {
    for (let start = 0; start < bytes.length; start += PIECE_BYTES) {
      const piece = bytes.subarray(start, start + PIECE_BYTES);
      const isExact = isUtf8(piece);
      const exactBytes = isExact && wasExact ? undefined : Buffer.from(piece).toString("base64");
      link.connection.notify("output", { stream, text: decoder.decode(piece, { stream: true }), bytes: exactBytes, during: link.during });
      wasExact = isExact;
    }
  };
}
