/** Reads Ruby source files, as editors on any system save them. */
import { isUtf8 } from "../host/system.js";
import { withUnixLines } from "../host/source-text.js";
import type { FileSystem } from "../host/host.js";
import { errorCode } from "../host/errors.js";
import { InvalidText, refusal } from "../exchange/index.js";

const REASONS: Record<string, string> = { ENOENT: "no such file", EISDIR: "it is a folder", EACCES: "permission denied" };

/**
 * Bytes that are not UTF-8 are left to Ruby, since a magic comment may name their encoding. Line ends are not: Ruby keeps
 * CRLF in DATA, and would take a file whose lines end in CR for one line, often a comment.
 */
function decodeScript(bytes: Buffer, shown: string): string | InvalidText {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return withUnixLines(new TextDecoder("utf-16le").decode(bytes));
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return decodeScript(bytes.subarray(0, bytes.length & ~1).swap16(), shown);
  // Ruby would end the script at the first zero byte, and say nothing.
  if (bytes[0] === 0 || bytes[1] === 0)
    throw refusal("LoadError", `cannot load ${shown}: it looks like UTF-16 with no byte-order mark. Save it as UTF-8`, "ruby");
  return isUtf8(bytes) ? withUnixLines(new TextDecoder().decode(bytes)) : new InvalidText(bytes);
}

function readAll(files: FileSystem, path: string): Buffer {
  const file = files.open(path, "r", 0);
  try {
    const chunks: Buffer[] = [];
    for (;;) {
      const chunk = Buffer.allocUnsafe(1 << 16);
      const size = file.read(chunk, null);
      if (size === 0) return Buffer.concat(chunks);
      chunks.push(chunk.subarray(0, size));
    }
  } finally {
    file.close();
  }
}

/** @param shown the path as the user gave it */
export function readScript(files: FileSystem, path: string, shown: string): string | InvalidText {
  try {
    return decodeScript(readAll(files, path), shown);
  } catch (error) {
    const code = errorCode(error);
    if (code === undefined) throw error;
    throw refusal("LoadError", `cannot load ${shown}: ${REASONS[code] ?? code}`, "ruby");
  }
}
