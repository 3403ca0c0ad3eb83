/** The packed library, in compressed pieces beside this script. A program downloads only those that it uses. */
import { inflate } from "pako";
import { fail } from "../../source/diagnostic.js";
import type { PackedLibrary } from "../../source/source.js";
import { download, downloadNow, ownFile } from "./download.js";

/** The build puts it in. */
declare const LIBRARY_PIECES: { folder: string; size: number };

const ROOT = "/zoisite/stdlib";
const LAYOUT = LIBRARY_PIECES;

const pieces = new Map<number, Uint8Array>();
const urlOf = (name: number | string): URL => ownFile(`${LAYOUT.folder}/${name}.bin`);

function piece(index: number): Uint8Array {
  let bytes = pieces.get(index);
  if (bytes) return bytes;
  try {
    const answer = downloadNow(urlOf(index));
    if (answer.status !== 200) throw new Error(`status ${answer.status}`);
    pieces.set(index, (bytes = inflate(answer.bytes)));
    return bytes;
  } catch (error) {
    return fail(undefined, `can't read the standard library from ${urlOf(index).href}: ${(error as Error).message ?? error}`);
  }
}

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** The parts that most programs read, by `offset+length`. */
let common: Record<string, string | undefined> = {};
let prefetched: Promise<void> | undefined;

/** Spares most of the blocking requests. If it fails, the pieces are asked for as they are needed, and a failure is reported then. */
export function prefetchLibrary(): Promise<void> {
  return (prefetched ??= download(urlOf("common"))
    .then(({ bytes }) => void (common = JSON.parse(decoder.decode(inflate(bytes)))))
    .catch(() => {}));
}

function readPart(offset: number, length: number): string {
  const { size } = LAYOUT;
  const end = offset + length;
  let text = "";
  for (let start = offset - (offset % size); start < end; start += size) {
    text += decoder.decode(piece(start / size).subarray(Math.max(offset - start, 0), end - start), { stream: start + size < end });
  }
  return text;
}

export const library: PackedLibrary = {
  root: ROOT,
  pathOf: (name) => `${ROOT}/${name}`,
  contains: (file) => file.startsWith(`${ROOT}/`),
  readPart: (offset, length) => common[`${offset}+${length}`] ?? readPart(offset, length),
};
