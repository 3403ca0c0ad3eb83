/** Cutting strings up and joining them: split, lines, strip and graphemes. */
import { bytesOf, concat, fromBytes, type Str } from "../strings.js";
import { isWhitespace } from "./characters.js";
import { between } from "./positions.js";
import { decodeAt, decodeLossless, encodeLossless, startBefore, widthAt } from "./utf8.js";

/** A `limit` of null means none. */
export function split(text: Str, separator: Str, limit: number | null, removeEmpty: boolean): Str[] {
  const bytes = bytesOf(text);
  const cut = bytesOf(separator);
  let pieces: string[];
  if (bytes === "" || (limit !== null && limit <= 1)) pieces = [bytes];
  else if (cut === "") pieces = splitChars(bytes, limit ?? Infinity);
  else if (limit === null) pieces = bytes.split(cut);
  else pieces = splitAtMost(bytes, cut, limit);
  if (removeEmpty) pieces = pieces.filter((piece) => piece !== "");
  return typeof text === "string" ? pieces : pieces.map(fromBytes);
}

function splitChars(bytes: string, limit: number): string[] {
  const pieces: string[] = [];
  for (let at = 0; at < bytes.length;) {
    const end = pieces.length + 1 === limit ? bytes.length : at + widthAt(bytes, at);
    pieces.push(bytes.slice(at, end));
    at = end;
  }
  return pieces;
}

function splitAtMost(bytes: string, cut: string, limit: number): string[] {
  const pieces: string[] = [];
  let from = 0;
  for (let at = bytes.indexOf(cut); at >= 0 && pieces.length + 1 < limit; at = bytes.indexOf(cut, from)) {
    pieces.push(bytes.slice(from, at));
    from = at + cut.length;
  }
  pieces.push(bytes.slice(from));
  return pieces;
}

/** The first offset from `at` on whose character is whitespace or not, as `wanted` says. */
function seekWhitespace(bytes: string, at: number, wanted: boolean): number {
  while (at < bytes.length) {
    const byte = bytes.charCodeAt(at);
    if (isWhitespace(byte < 0x80 ? byte : decodeAt(bytes, at)) === wanted) break;
    at += byte < 0x80 ? 1 : widthAt(bytes, at);
  }
  return at;
}

function splitAsciiWords(text: string): string[] {
  const words: string[] = [];
  let start = 0;
  for (let at = 0; at < text.length; at++) {
    const char = text.charCodeAt(at);
    if (char > 0x20 || !isWhitespace(char)) continue;
    if (at > start) words[words.length] = text.slice(start, at);
    start = at + 1;
  }
  if (start < text.length) words[words.length] = text.slice(start);
  return words;
}

export function splitWords(text: Str, limit: number | null): Str[] {
  if (limit === null && typeof text === "string") return splitAsciiWords(text);
  if (limit !== null && limit <= 1) return [text];
  const bytes = bytesOf(text);
  const words: Str[] = [];
  for (let at = seekWhitespace(bytes, 0, false); at < bytes.length;) {
    const end = words.length + 1 === limit ? bytes.length : seekWhitespace(bytes, at, true);
    words.push(between(text, at, end));
    at = seekWhitespace(bytes, end, false);
  }
  return words;
}

/** For more pieces than this, JavaScript's `join` is quicker than adding them up, and gives a flat string. */
const FEW_PIECES = 5;

export function join(pieces: Str[], start: number, separator: Str): Str {
  if (pieces.length - start > FEW_PIECES) {
    const joined = start === 0 ? pieces : pieces.slice(start);
    if (typeof separator === "string" && joined.every((piece) => typeof piece === "string")) return joined.join(separator);
    return fromBytes(joined.map(bytesOf).join(bytesOf(separator)));
  }
  let text = start < pieces.length ? pieces[start] : "";
  for (let at = start + 1; at < pieces.length; at++) text = concat(separator === "" ? text : concat(text, separator), pieces[at]);
  return text;
}

/** The offset just past the line that starts at `from`. */
export function lineEnd(text: Str, from: number): number {
  const bytes = bytesOf(text);
  return bytes.indexOf("\n", from) + 1 || bytes.length;
}

export function lineBetween(text: Str, from: number, to: number, chomp: boolean): Str {
  const bytes = bytesOf(text);
  if (chomp && bytes.charCodeAt(to - 1) === 0x0a) to -= to - from > 1 && bytes.charCodeAt(to - 2) === 0x0d ? 2 : 1;
  return between(text, from, to);
}

export function chomp(text: Str): Str {
  const bytes = bytesOf(text);
  if (bytes[bytes.length - 1] === "\r") return between(text, 0, bytes.length - 1);
  return bytes === "" ? text : lineBetween(text, 0, bytes.length, true);
}

export function strip(text: Str, left: boolean, right: boolean): Str {
  // On ASCII, JavaScript's whitespace is Crystal's.
  if (typeof text === "string") return !right ? text.trimStart() : left ? text.trim() : text.trimEnd();
  const { bytes } = text;
  const from = left ? seekWhitespace(bytes, 0, false) : 0;
  let to = bytes.length;
  while (right && to > from && isWhitespace(decodeAt(bytes, startBefore(bytes, to)))) to = startBefore(bytes, to);
  return between(text, from, to);
}

let segmenter: Intl.Segmenter | undefined;

/** V8 copies the whole input for each segment, so long text is segmented a window at a time. */
const SEGMENT_WINDOW = 256;

/** Text of Latin, Greek and Cyrillic letters, kana and common ideographs has no cluster but CR LF. */
const MAY_COMBINE = /[^\0-\u02ff\u0370-\u0482\u3041-\u3096\u30a0-\u30ff\u4e00-\u9fff]/;

function clustersOf(decoded: string): string[] {
  if (!MAY_COMBINE.test(decoded)) return decoded.match(/\r\n|[^]/g) ?? [];
  segmenter ??= new Intl.Segmenter(undefined, { granularity: "grapheme" });
  const clusters: string[] = [];
  for (let from = 0, window = SEGMENT_WINDOW; from < decoded.length;) {
    const found = Array.from(segmenter.segment(decoded.slice(from, from + window)), ({ segment }) => segment);
    // The window may end inside a surrogate pair, and so inside the last two clusters.
    const complete = from + window >= decoded.length ? found : found.slice(0, -2);
    window = complete.length === 0 ? window * 2 : SEGMENT_WINDOW;
    for (const cluster of complete) {
      clusters.push(cluster);
      from += cluster.length;
    }
  }
  return clusters;
}

export function graphemes(text: Str): Str[] {
  return clustersOf(decodeLossless(text)).map(encodeLossless);
}

/** The length in UTF-16 units of the cluster at `at`. */
export function clusterLength(decoded: string, at: number): number {
  return clustersOf(decoded.slice(at, at + SEGMENT_WINDOW))[0].length;
}

export function reverse(text: Str): Str {
  if (typeof text !== "string") return encodeLossless(clustersOf(decodeLossless(text)).reverse().join(""));
  if (text.length > 32) return Buffer.from(text, "latin1").reverse().toString("latin1");
  let reversed = "";
  for (let at = text.length - 1; at >= 0; at--) reversed += text[at];
  return reversed;
}
