/**
 * What TypeScript throws through Crystal code.
 *
 * A `rescue` takes Crystal exceptions and Faults. Any other thrown value runs only `ensure`
 * clauses on its way out, and a Halt skips those too.
 */
import { captureTrace, FRAME_LIMIT, type Trace, tracing } from "../host/traces.js";

/** Becomes the Crystal exception `className.new(message)` when something rescues it. */
export class Fault extends Error {
  declare readonly trace?: Trace;

  constructor(
    readonly className: string,
    message: string,
  ) {
    const limit = Error.stackTraceLimit;
    Reflect.set(Error, "stackTraceLimit", FRAME_LIMIT);
    super(message);
    Reflect.set(Error, "stackTraceLimit", limit);
    if (tracing.Error !== Error) this.trace = captureTrace();
  }
}

/** Ends the program at once: an exit, or a limit. */
export class Halt extends Error {}

export class Exit extends Halt {
  constructor(readonly status: number) {
    super(`exit ${status}`);
  }
}

export const isStackOverflow = (thrown: unknown): boolean => thrown instanceof RangeError && thrown.message.includes("call stack size");
