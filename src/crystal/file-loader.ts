/** Reads Crystal source from the real file system, in whatever encoding an editor has saved it. */
import { isUtf8 } from "node:buffer";
import fs from "node:fs";
import path from "node:path";
import { runInShell } from "../host/node/shell.js";
import { fail } from "./diagnostic.js";
import { library } from "./stdlib-pack/installed.js";
import { Source } from "./source.js";
import type { SourceLoader } from "./source.js";

/** Keeps a huge file out of memory. The parser has a lower limit of its own, which data that macros read does not meet. */
const MAX_SOURCE_MIB = 64;
const ABSENT = new Set(["ENOENT", "ENOTDIR", "EISDIR", "ENAMETOOLONG", "ERR_INVALID_ARG_VALUE"]);
const REASONS: Record<string, string | undefined> = {
  EACCES: "permission denied",
  EPERM: "permission denied",
  ELOOP: "too many symbolic links",
};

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
  if (!isUtf8(bytes)) refuseEncoding(bytes, file);
  return withUnixLines(bytes.toString("utf8"));
}

function unlessAbsent<T>(file: string, attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    return ABSENT.has(code) ? undefined : fail(undefined, `can't read ${file}: ${REASONS[code] ?? message}`);
  }
}

/** Relative paths and the `lib` folder of shards are taken from `cwd`. */
export function fileLoader(cwd: string): SourceLoader {
  return {
    library,
    shardRoots: [path.resolve(cwd, "lib")],
    cwd,
    platform: process.platform,
    env: (name) => process.env[name],
    runCommand: (command) => runInShell(command, cwd),
    read: (file) =>
      unlessAbsent(file, () => {
        const full = path.resolve(cwd, file);
        const stats = fs.statSync(full, { throwIfNoEntry: false });
        if (stats && stats.size > MAX_SOURCE_MIB << 20) {
          fail(undefined, `${file} is larger than ${MAX_SOURCE_MIB} MiB, the limit for a source file`);
        }
        return stats && decodeSource(fs.readFileSync(full), file);
      }),
    list: (folder) =>
      unlessAbsent(folder, () => {
        const full = path.resolve(cwd, folder);
        const leadsToFolder = (name: string): boolean =>
          fs.statSync(path.join(full, name), { throwIfNoEntry: false })?.isDirectory() ?? false;
        return fs
          .readdirSync(full, { withFileTypes: true })
          .map((entry) => ({ name: entry.name, isFolder: entry.isDirectory() || (entry.isSymbolicLink() && leadsToFolder(entry.name)) }));
      }),
  };
}
