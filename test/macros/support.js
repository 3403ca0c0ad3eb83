import { Source, writtenSpan } from "../../dist/src/source/source.js";
import { capturedSession, unlessRefused } from "../session.js";

function located({ message, span }) {
  const { source, start } = writtenSpan(span);
  return { error: message, line: source.position(start).line };
}

/** Runs a program. Gives what it and its macros printed, or the compile error with the line that it points at. */
export function run(text, { flags, path = "/app/main.cr" } = {}) {
  return unlessRefused(() => ({ printed: capturedSession({ flags }).run(new Source(path, text)).stdout }), located);
}
