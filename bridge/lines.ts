/** A message to a line of JSON and back, within the limits on a line. */
import { LIMIT, MAX_LINE_BYTES, PARSE_ERROR, ProtocolError } from "./errors.js";

/** Far past any value's limit. Only there to refuse a line whose parsing alone would take gigabytes. */
const MAX_BRACKET_DEPTH = 2 ** 20;
/** Legal inside a JSON string, but some line readers end a line at them. */
const LINE_SEPARATORS = /[\u2028\u2029]/g;

function nestsAbsurdly(line: string): boolean {
  if (line.length <= MAX_BRACKET_DEPTH) return false;
  let depth = 0;
  for (let at = 0; at < line.length; at++) {
    const character = line[at];
    if (character === '"') at = endOfString(line, at);
    else if (character === "]" || character === "}") depth--;
    else if ((character === "[" || character === "{") && ++depth > MAX_BRACKET_DEPTH) return true;
  }
  return false;
}

function endOfString(line: string, start: number): number {
  for (let quote = line.indexOf('"', start + 1); quote >= 0; quote = line.indexOf('"', quote + 1)) {
    let backslashes = 0;
    while (line[quote - backslashes - 1] === "\\") backslashes++;
    if (backslashes % 2 === 0) return quote;
  }
  return line.length;
}

export function parseLine(line: string): unknown {
  if (nestsAbsurdly(line)) throw new ProtocolError(LIMIT, `the line nests more than ${MAX_BRACKET_DEPTH} brackets deep`);
  try {
    return JSON.parse(line);
  } catch (error) {
    throw new ProtocolError(PARSE_ERROR, `the line is not JSON: ${(error as Error).message}`);
  }
}

export function serialize(message: unknown): string {
  let line: string | undefined;
  try {
    line = JSON.stringify(message).replace(LINE_SEPARATORS, (separator) => `\\u${separator.charCodeAt(0).toString(16)}`);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  if (line !== undefined && (line.length * 3 <= MAX_LINE_BYTES || Buffer.byteLength(line) <= MAX_LINE_BYTES)) return `${line}\n`;
  throw new ProtocolError(LIMIT, `the message would be longer than ${MAX_LINE_BYTES} bytes`);
}
