/** Looks through a line before `JSON.parse` does, for what that would lose or could not survive. */
import { LIMIT, ProtocolError } from "./errors.js";

/** Far past any value's limit. Only there to refuse a line whose parsing alone would take gigabytes. */
const MAX_BRACKET_DEPTH = 2 ** 20;
/** An object takes some 250 bytes as a value, however short its text, and an array a fifth of that. */
const [MAX_OBJECTS, ARRAYS_PER_OBJECT] = [5_000_000, 5];
/** Finds, among other things, every number that may need its text kept, but not the `"2.0"` that every message has. */
const MAY_LOSE_A_NUMBER = /\d(?:\.0+(?![\d"])|[eE]|\d{15})/;
const NUMBER = /-?(?:0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?/y;
const [QUOTE, MINUS, ZERO, NINE, OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = Array.from('"-09[]{}', (text) => text.charCodeAt(0));

/** The key of the object that takes the place of such a number. JSON cannot tell 2.0 from 2, nor hold a long integer. */
export const NUMBER_TAG = "$number";

function endOfString(line: string, start: number): number {
  for (let quote = line.indexOf('"', start + 1); quote >= 0; quote = line.indexOf('"', quote + 1)) {
    let backslashes = 0;
    while (line[quote - backslashes - 1] === "\\") backslashes++;
    if (backslashes % 2 === 0) return quote;
  }
  return line.length;
}

/** The line with a tag for each number that would lose its kind or its digits. Throws if it holds too much. */
export function scanned(line: string): string {
  const keepsNumbers = MAY_LOSE_A_NUMBER.test(line);
  if (!keepsNumbers && line.length <= MAX_BRACKET_DEPTH) return line;
  const parts: string[] = [];
  let [depth, weight, copied] = [0, 0, 0];
  for (let at = 0; at < line.length; at++) {
    const code = line.charCodeAt(at);
    if (code === QUOTE) at = endOfString(line, at);
    else if (code === CLOSE_ARRAY || code === CLOSE_OBJECT) depth--;
    else if (code === OPEN_ARRAY || code === OPEN_OBJECT) {
      if (++depth > MAX_BRACKET_DEPTH) throw new ProtocolError(LIMIT, `the line nests more than ${MAX_BRACKET_DEPTH} brackets deep`);
      weight += code === OPEN_ARRAY ? 1 : ARRAYS_PER_OBJECT;
    } else if (keepsNumbers && (code === MINUS || (code >= ZERO && code <= NINE))) {
      NUMBER.lastIndex = at;
      const [text = "-", fraction, exponent] = NUMBER.exec(line) ?? [];
      const isWrittenAsFloat = fraction !== undefined || exponent !== undefined;
      if (text !== "-" && isWrittenAsFloat === Number.isSafeInteger(Number(text))) {
        parts.push(line.slice(copied, at), `{"${NUMBER_TAG}":"${text}"}`);
        [copied, weight] = [at + text.length, weight + 2];
      }
      at += text.length - 1;
    }
    if (weight > MAX_OBJECTS * ARRAYS_PER_OBJECT)
      throw new ProtocolError(LIMIT, `the line holds more than ${MAX_OBJECTS} objects, or as much in arrays`);
  }
  return parts.join("") + line.slice(copied);
}

/** A number again, for a place that takes only what JSON.parse gives, such as an id. */
export function untagged(json: unknown): unknown {
  return typeof json === "object" && json !== null && NUMBER_TAG in json ? Number(json[NUMBER_TAG]) : json;
}
