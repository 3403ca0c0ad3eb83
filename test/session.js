// What the tests that compile Crystal in their own process share.
import { CompileFailure } from "../dist/src/crystal/diagnostic.js";
import { fileLoader } from "../dist/src/crystal/file-loader.js";
import { runProgram } from "../dist/src/runtime/main.js";
import { nodeHost } from "../dist/src/host/node/host.js";
import { Session } from "../dist/src/crystal/session.js";

/** A host and a loader for a folder. `printed` gives the output since it was last called. */
export function capturing(cwd = process.cwd()) {
  const [stdout, stderr] = [[], []];
  const host = nodeHost({ cwd, stdin: null, stdout: (bytes) => stdout.push(bytes), stderr: (bytes) => stderr.push(bytes) });
  const printed = () => {
    host.stdout.flush();
    return { stdout: Buffer.concat(stdout.splice(0)).toString(), stderr: Buffer.concat(stderr.splice(0)).toString() };
  };
  return { host, loader: fileLoader(cwd), printed };
}

/** `run` loads one more source into the session, and gives its exit status and what it printed. */
export function capturedSession({ cwd, ...options } = {}) {
  const { host, loader, printed } = capturing(cwd);
  const session = new Session({ host, loader, ...options });
  const run = (source) => ({ status: runProgram(session.context, session.load([source])), ...printed() });
  return { session, printed, run };
}

/** Gives what `action` does, or if it does not compile, what `refused` makes of the diagnostic. Any other error is thrown on. */
export function unlessRefused(action, refused) {
  try {
    return action();
  } catch (error) {
    if (error instanceof CompileFailure) return refused(error.diagnostic);
    throw error;
  }
}
