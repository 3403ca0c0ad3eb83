/** Running a whole program: its fibers, its exit handlers, and the report of whatever ended it. */
import type { Compiled, RuntimeContext } from "./context.js";
import { describeCrash, exceptionOf, printUnhandled, runNow } from "./exceptions.js";
import { Exit } from "./fault.js";
import type { CrystalObject } from "./layouts.js";
import { bytesOf, fromText } from "./strings.js";
import { hasExitHandlers } from "./system/exit.js";

export { runBlocking, runToEnd } from "./fibers/scheduler.js";

export function exitHandlerRunner(context: RuntimeContext): Compiled {
  const { int32, exception, nil } = context.builtins;
  return context.compile("::Zoisite.run_exit_handlers(status, error)", {
    params: [
      ["status", int32],
      ["error", context.ask("merge", [exception, nil])],
    ],
  });
}

export function runExitHandlers(context: RuntimeContext, status: number, error: CrystalObject | undefined): number {
  return hasExitHandlers(context) ? (runNow(context, exitHandlerRunner(context), status, error ?? null) as number) : status;
}

function runAndReport(context: RuntimeContext, compiled: Compiled): number {
  let error: CrystalObject | undefined;
  try {
    runNow(context, compiled);
  } catch (thrown) {
    error = exceptionOf(context, thrown);
    if (!error) throw thrown;
  }
  const status = runExitHandlers(context, error ? 1 : 0, error);
  if (error) printUnhandled(context, "Unhandled exception", error);
  return status;
}

/** Gives the exit status. */
export function runProgram(context: RuntimeContext, compiled: Compiled): number {
  try {
    return runAndReport(context, compiled);
  } catch (thrown) {
    if (thrown instanceof Exit) return thrown.status;
    const crash = describeCrash(context, thrown);
    if (crash === undefined) throw thrown;
    context.host.stderr.write(bytesOf(fromText(`${crash}\n`)));
    return 1;
  } finally {
    context.host.runsBetweenCalls = false;
    context.host.stdout.flush();
  }
}
