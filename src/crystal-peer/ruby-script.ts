/** Runs a Ruby script with Crystal libraries loaded. */
import type { FileSystem } from "../host/host.js";
import type { SourceText } from "../image/questions.js";
import { GuestError, GuestExit, UNUSED, driveBlocking } from "../exchange/index.js";
import type { Conversation } from "../exchange/index.js";
import { openLibrary } from "./library.js";
import type { CrystalLibrary, ProgramOptions } from "./library.js";
import type { InterpreterFactory, RubyMachine } from "./machine.js";
import { errorReport } from "./report.js";

export interface ScriptOptions extends Omit<ProgramOptions, "sources"> {
  path: string;
  /** The script itself, where it does not come from a file. */
  text?: string;
  /** What the script's own file is read through, if not the guest's files. */
  files?: FileSystem;
  libraries: SourceText[];
  interpreters: InterpreterFactory;
  loadPaths?: string[];
}

/** Gives the exit status. An exception that nothing rescued is reported as Ruby would; a CompileFailure is thrown. */
export function runRubyScript(options: ScriptOptions): number {
  const { path, text, files, host, libraries, interpreters, loadPaths = [] } = options;
  let machine: RubyMachine | undefined;
  let library: CrystalLibrary | undefined;
  let status = 0;
  const ruby = (): RubyMachine => (machine ??= interpreters({ host, sandbox: false, read: [], write: [], env: [], loadPaths }));
  const attempt = (step: Conversation<unknown>): void => {
    try {
      driveBlocking(step);
    } catch (error) {
      if (!(error instanceof GuestExit || error instanceof GuestError)) throw error;
      if (error instanceof GuestError) host.stderr.write(Buffer.from(`${errorReport(error)}\n`));
      status = error instanceof GuestExit ? error.status : 1;
    }
  };
  function* run(): Conversation<void> {
    if (libraries.length > 0) {
      library = yield* openLibrary({ ...options, sources: libraries, ruby });
      yield* ruby().defineFunctions(library.top);
    }
    if (text === undefined) yield* ruby().loadFile(path, { main: true, files });
    else yield* ruby().eval(text, { file: path, result: UNUSED });
  }
  try {
    attempt(run());
    if (machine && !machine.closed) attempt(machine.finish());
    if (library) attempt(library.close());
    return status;
  } finally {
    machine?.close();
    host.stdout.flush();
  }
}
