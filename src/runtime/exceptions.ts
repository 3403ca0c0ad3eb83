/** Turning what JavaScript throws into Crystal exceptions, and reporting those that nothing rescued. */
import { Backtraces } from "./backtrace.js";
import type { Frame, Trace } from "./backtrace.js";
import type { Compiled, RuntimeContext, Suspendable } from "./context.js";
import { Fault, isStackOverflow } from "./fault.js";
import { runBlocking } from "./fibers/scheduler.js";
import { CrystalObject } from "./layouts.js";
import { bytesOf, fromText } from "./strings.js";
import type { Str } from "./strings.js";

/** Runs compiled code to its end, blocking if it has to wait. */
export function runNow(context: RuntimeContext, compiled: Pick<Compiled, "run" | "suspends">, ...args: unknown[]): unknown {
  const result = compiled.run(...args);
  return compiled.suspends ? runBlocking(context, result as Suspendable) : result;
}

export const exceptionMaker = (context: RuntimeContext, className: string): Compiled =>
  context.compile(`::${className}.new(message)`, { params: [["message", context.types.shaped("string")]] });

export const exceptionReporter = (context: RuntimeContext): Compiled =>
  context.compile("error.inspect_with_backtrace", { params: [["error", context.ask("merge", [context.ask("typeNamed", "Exception")])]] });

class ExceptionFactories {
  private readonly factories = new Map<string, Compiled>();

  constructor(private readonly context: RuntimeContext) {}

  make(className: string, message: string, trace: Trace): CrystalObject {
    const { context } = this;
    let factory = this.factories.get(className);
    if (!factory) this.factories.set(className, (factory = exceptionMaker(context, className)));
    return Object.assign(runNow(context, factory, fromText(message)) as CrystalObject, { callstack: trace });
  }
}

const isAllocationFailure = (thrown: unknown): thrown is RangeError =>
  thrown instanceof RangeError &&
  /^Invalid (typed )?(array|string)( buffer)? length|allocation failed|^Maximum BigInt/.test(thrown.message);

/** Is thrown in place of an exception that is made only if a `rescue` or a report comes to look at it. */
export abstract class DeferredException {
  abstract exceptionIn(context: RuntimeContext): CrystalObject | undefined;
}

/** The Crystal exception that a thrown value is or stands for. Undefined for what no `rescue` may take. */
export function exceptionOf(context: RuntimeContext, thrown: unknown): CrystalObject | undefined {
  if (thrown instanceof CrystalObject) return thrown.$type.table === context.types ? thrown : undefined;
  if (thrown instanceof DeferredException) return thrown.exceptionIn(context);
  if (thrown instanceof Fault) return context.state(ExceptionFactories).make(thrown.className, thrown.message, thrown);
  if (isAllocationFailure(thrown)) return context.state(ExceptionFactories).make("ArgumentError", "Size is too large to allocate", thrown);
  return undefined;
}

export function backtraceOf(context: RuntimeContext, exception: CrystalObject): Frame[] {
  return exception.callstack ? context.state(Backtraces).framesOf(exception.callstack) : [];
}

/** Reading through an `uninitialized` reference, which natively would be a segmentation fault. */
const isNullAccess = (thrown: unknown): boolean => thrown instanceof TypeError && /properties of (null|undefined)/.test(thrown.message);

/** The report for a failure that ends a program and is not an exception, or undefined if the thrown value is no such thing. */
export function describeCrash(context: RuntimeContext, thrown: unknown): string | undefined {
  if (!isStackOverflow(thrown) && !isNullAccess(thrown)) return undefined;
  const cause = isStackOverflow(thrown)
    ? "Stack overflow (e.g., infinite or very deep recursion)"
    : "Invalid memory access: a value was used before it was initialized";
  const places = new Set(context.state(Backtraces).linesOf(thrown as Trace));
  return [cause, ...[...places].map((line) => `  from ${line}`)].join("\n");
}

export function printUnhandled(context: RuntimeContext, heading: string, exception: CrystalObject): void {
  const { host } = context;
  const report = runNow(context, exceptionReporter(context), exception) as Str;
  host.stderr.write(`${bytesOf(fromText(heading))}: ${bytesOf(report)}`);
  host.stderr.flush();
}
