// What the tests that compile Crystal in their own process share.
import { CrystalCompiler } from "../dist/src/crystal/compiler.js";
import { evaluate } from "../dist/src/host/node/image-cache.js";
import { CrystalProgram } from "../dist/src/program/crystal-program.js";
import { CompileFailure } from "../dist/src/source/diagnostic.js";
import { fileLoader } from "../dist/src/host/node/file-loader.js";
import { runProgram } from "../dist/src/runtime/main.js";
import { nodeHost } from "../dist/src/host/node/host.js";

const toolchain = { newCompiler: (...given) => new CrystalCompiler(...given), evaluate };

/** A host, a loader and a toolchain with no cache, for a folder. `printed` gives the output since it was last called. */
export function capturing(cwd = process.cwd()) {
  const [stdout, stderr] = [[], []];
  const host = nodeHost({ cwd, stdin: null, stdout: (bytes) => stdout.push(bytes), stderr: (bytes) => stderr.push(bytes) });
  const printed = () => {
    host.stdout.flush();
    return { stdout: Buffer.concat(stdout.splice(0)).toString(), stderr: Buffer.concat(stderr.splice(0)).toString() };
  };
  return { host, loader: fileLoader(cwd), toolchain, printed };
}

/**
 * `run` loads one more source into the program, and gives its exit status and what it printed.
 * `session` is the compiler's side of the program, and `context` the running side.
 */
export function capturedSession({ cwd, ...options } = {}) {
  const { printed, toolchain, ...setting } = capturing(cwd);
  let compiler;
  const newCompiler = (...given) => (compiler = toolchain.newCompiler(...given));
  const program = new CrystalProgram({ ...setting, toolchain: { ...toolchain, newCompiler }, ...options });
  const { context } = program;
  context.ask("builtins");
  const run = (source) => ({ status: runProgram(context, program.load([source])), ...printed() });
  return { program, context, session: compiler.session, printed, run };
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
