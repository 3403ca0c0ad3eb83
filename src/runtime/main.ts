/** Running a whole program: its fibers, its exit handlers, and the report of whatever ended it. */
import { endProgram } from "../host/host.js";
import { Wait } from "../host/loop.js";
import type { Compiled, RuntimeContext, Suspendable } from "./context.js";
import { describeCrash, exceptionOf, printUnhandled, runNow } from "./exceptions.js";
import { Exit } from "./fault.js";
import { runToEnd, serveRequest } from "./fibers/scheduler.js";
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

function* started(context: RuntimeContext, { run, suspends }: Compiled, ...args: unknown[]): Suspendable {
  const result = run(...args);
  return suspends ? yield* runToEnd(context, result as Suspendable) : result;
}

function* runAndReport(context: RuntimeContext, compiled: Compiled): Suspendable<number> {
  let error: CrystalObject | undefined;
  try {
    yield* started(context, compiled);
  } catch (thrown) {
    error = exceptionOf(context, thrown);
    if (!error) throw thrown;
  }
  let status = error ? 1 : 0;
  if (hasExitHandlers(context)) status = (yield* started(context, exitHandlerRunner(context), status, error ?? null)) as number;
  if (error) printUnhandled(context, "Unhandled exception", error);
  return status;
}

function* wholeProgram(context: RuntimeContext, compiled: Compiled): Suspendable<number> {
  try {
    return yield* runAndReport(context, compiled);
  } catch (thrown) {
    if (thrown instanceof Exit) return thrown.status;
    const crash = describeCrash(context, thrown);
    if (crash === undefined) throw thrown;
    context.host.stderr.write(bytesOf(fromText(`${crash}\n`)));
    return 1;
  } finally {
    endProgram(context.host);
    context.host.stdout.flush();
  }
}

/** Gives the exit status. It blocks while the program waits, so signals from other processes are not heard. */
export function runProgram(context: RuntimeContext, compiled: Compiled): number {
  const program = wholeProgram(context, compiled);
  let step = program.next();
  while (!step.done) step = serveRequest(context, program, step.value);
  return step.value;
}

/** The same with the event loop left free, for a program that has the process to itself. */
export async function runProgramAsync(context: RuntimeContext, compiled: Compiled): Promise<number> {
  const program = wholeProgram(context, compiled);
  let step = program.next();
  while (!step.done) {
    const request = step.value;
    // No other call can come, so a Wait on a loop that is not busy has its answer at once.
    step =
      request instanceof Wait && request.loop.isBusy
        ? program.next(await request.loop.until(request))
        : serveRequest(context, program, request);
  }
  return step.value;
}
