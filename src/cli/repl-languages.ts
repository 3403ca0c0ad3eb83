/** How the REPL runs an entry in each language. */
import { CrystalProgram } from "../program/crystal-program.js";
import fs from "node:fs";
import path from "node:path";
import { CompileFailure } from "../source/diagnostic.js";
import { packageFolder } from "../host/node/package-folder.js";
import { describeCrash, exceptionOf, printUnhandled, runNow } from "../runtime/exceptions.js";
import { Exit } from "../runtime/fault.js";
import { runExitHandlers } from "../runtime/main.js";
import { GuestExit, Jump, driveBlocking, refusal, settle } from "../exchange/index.js";
import { openInterpreter } from "../sandbox/interpreter.js";
import { surroundings } from "../sandbox/surroundings.js";
import { Workspace } from "../guests/workspace.js";
import { ANYOLITE_FLAGS, anyoliteNatives } from "../crystal-peer/index.js";
import type { SourceText } from "../image/questions.js";
import { warn } from "./report.js";
import { readSource } from "./sources.js";

export interface Evaluator {
  /** Runs an entry and prints its value. Gives false, having run nothing, if the entry needs more lines. */
  run(entry: string): boolean;
  finish(): void;
}

export function rubyEvaluator(libraries: string[], flags: string[]): Evaluator {
  const workspace = new Workspace(surroundings({ stdin: null }), flags);
  driveBlocking(workspace.loadFiles(libraries));
  const runner = driveBlocking(workspace.eval(fs.readFileSync(path.join(packageFolder(), "src", "cli", "repl.rb"), "utf8"), "ruby"));
  return {
    run(entry) {
      try {
        return driveBlocking(settle(workspace.call(runner, "call", [entry]))) === true;
      } catch (error) {
        throw error instanceof Jump ? refusal("LocalJumpError", "unexpected return", "ruby") : error;
      } finally {
        workspace.flush();
      }
    },
    finish: () => void driveBlocking(workspace.finish()),
  };
}

/** A mistake at the very end of the text means that more is to come. */
function isUnfinished(error: unknown, source: SourceText): boolean {
  if (!(error instanceof CompileFailure) || error.diagnostic.span?.source.text !== source.text) return false;
  return (
    error.diagnostic.span.start >= source.text.trimEnd().length ||
    /^unterminated|'EOF'$|\bEOF$/i.test(error.message.replace(/^expecting token 'EOF'.*/, ""))
  );
}

export function crystalEvaluator(libraries: string[], flags: string[]): Evaluator {
  const { host, loader, toolchain } = surroundings({ stdin: null });
  const program = new CrystalProgram({
    host,
    toolchain: { ...toolchain, cache: undefined },
    loader,
    flags: [...flags, ...ANYOLITE_FLAGS],
    natives: { anyolite: anyoliteNatives(openInterpreter) },
  });
  const { context } = program;
  const guarded = (run: () => void): void => {
    try {
      run();
    } catch (thrown) {
      if (thrown instanceof Exit) throw new GuestExit(thrown.status);
      const exception = exceptionOf(context, thrown);
      const crash = exception ? undefined : describeCrash(context, thrown);
      if (exception) printUnhandled(context, "Unhandled exception", exception);
      else if (crash) warn(crash);
      else throw thrown;
    } finally {
      host.stdout.flush();
    }
  };
  guarded(() => runNow(context, program.load(libraries.map((file) => readSource(loader, file)))));
  return {
    run(entry) {
      const source = { path: "(repl)", text: entry };
      try {
        guarded(() => {
          const compiled = context.entry(context.ask("loadLine", source));
          const value = runNow(context, compiled);
          context.ask("keepVariables");
          runNow(context, context.compile('::puts "=> #{value.inspect}"', { params: [["value", compiled.type]] }), value);
        });
      } catch (error) {
        if (isUnfinished(error, source)) return false;
        throw error;
      }
      return true;
    },
    finish: () => guarded(() => runExitHandlers(context, 0, undefined)),
  };
}
