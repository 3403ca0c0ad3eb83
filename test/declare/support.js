import { CompileFailure } from "../../dist/src/crystal/diagnostic.js";
import { fileLoader } from "../../dist/src/crystal/file-loader.js";
import { nodeHost } from "../../dist/src/crystal/runtime/system/host.js";
import { Session } from "../../dist/src/crystal/session.js";
import { Source } from "../../dist/src/crystal/source.js";

/** Checks a program that stands in `folder`. Gives its types and what its macros printed, or the diagnostic. */
export function check(text, folder = process.cwd()) {
  let printed = "";
  const host = nodeHost({ stdout: (bytes) => (printed += Buffer.from(bytes)) });
  const session = new Session({ loader: fileLoader(folder), host });
  try {
    session.check([new Source(`${folder}/main.cr`, text)]);
  } catch (error) {
    if (error instanceof CompileFailure) return { diagnostic: error.diagnostic };
    throw error;
  }
  host.stdout.flush();
  return { session, printed };
}

/** The error's message, or "accepted". */
export const verdict = (text, folder) => check(text, folder).diagnostic?.message ?? "accepted";

/** The type of `expression` after the declarations, or the error's message. */
export function typeAfter(declarations, expression) {
  const { session, diagnostic } = check(declarations);
  return diagnostic?.message ?? String(session.compile(expression).type);
}
