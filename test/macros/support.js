import { CompileFailure } from "../../dist/src/crystal/diagnostic.js";
import { fileLoader } from "../../dist/src/crystal/file-loader.js";
import { runProgram } from "../../dist/src/crystal/runtime/main.js";
import { nodeHost } from "../../dist/src/crystal/runtime/system/host.js";
import { Session } from "../../dist/src/crystal/session.js";
import { Source, writtenSpan } from "../../dist/src/crystal/source.js";

/** Runs a program. Gives what it and its macros printed, or the compile error with the line that it points at. */
export function run(text, { flags, path = "/app/main.cr" } = {}) {
  let printed = "";
  const host = nodeHost({ stdout: (bytes) => (printed += Buffer.from(bytes)) });
  const session = new Session({ loader: fileLoader(process.cwd()), host, flags });
  try {
    runProgram(session.context, session.load([new Source(path, text)]));
  } catch (error) {
    if (!(error instanceof CompileFailure)) throw error;
    const { source, start } = writtenSpan(error.diagnostic.span);
    return { error: error.message, line: source.position(start).line };
  }
  host.stdout.flush();
  return { printed };
}
