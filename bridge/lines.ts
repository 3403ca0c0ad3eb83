/** A message to a line of JSON and back, within the limits on a line. */
import { LIMIT, MAX_LINE_BYTES, PARSE_ERROR, ProtocolError } from "./errors.js";
import { scanned, untagged } from "./line-scan.js";

/** Legal inside a JSON string, but some line readers end a line at them. */
const LINE_SEPARATORS = /[\u2028\u2029]/g;

export function parseLine(line: string): unknown {
  const text = scanned(line);
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    // The complaint must be about the line as it was written.
    throw new ProtocolError(PARSE_ERROR, `the line is not JSON: ${text === line ? (error as Error).message : complaintAbout(line)}`);
  }
  if (text === line) return json;
  for (const message of Array.isArray(json) ? (json as unknown[]) : [json]) {
    if (typeof message === "object" && message !== null && "id" in message) message.id = untagged(message.id);
  }
  return untagged(json);
}

function complaintAbout(line: string): string {
  try {
    JSON.parse(line);
    return "a number is malformed";
  } catch (error) {
    return (error as Error).message;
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
