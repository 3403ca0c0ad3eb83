import { fileLoader } from "../../dist/src/crystal/file-loader.js";
import { runProgram } from "../../dist/src/crystal/runtime/main.js";
import { nodeHost } from "../../dist/src/crystal/runtime/system/host.js";
import { Session } from "../../dist/src/crystal/session.js";
import { Source } from "../../dist/src/crystal/source.js";

/** A session with the prelude loaded. `run` loads one more file, and gives what it printed and its exit status. */
export function openSession() {
  let [stdout, stderr] = ["", ""];
  const host = nodeHost({
    stdout: (bytes) => (stdout += Buffer.from(bytes).toString()),
    stderr: (bytes) => (stderr += Buffer.from(bytes).toString()),
    stdin: null,
  });
  const session = new Session({ loader: fileLoader(process.cwd()), host });
  const run = (code) => {
    [stdout, stderr] = ["", ""];
    const status = runProgram(session.context, session.load([new Source("app.cr", code)]));
    return { stdout, stderr, status };
  };
  run("");
  return { session, run };
}

export const run = (code) => openSession().run(code);
