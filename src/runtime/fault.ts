/**
 * What TypeScript throws through Crystal code.
 *
 * A `rescue` takes Crystal exceptions and Faults. Any other thrown value runs only `ensure`
 * clauses on its way out, and a Halt skips those too.
 */

/** How many JavaScript frames a backtrace looks at. Capturing them is most of what raising costs. */
export const FRAME_LIMIT = 32;

/** Becomes the Crystal exception `className.new(message)` when something rescues it. */
export class Fault extends Error {
  constructor(
    readonly className: string,
    message: string,
  ) {
    const limit = Error.stackTraceLimit;
    Error.stackTraceLimit = FRAME_LIMIT;
    super(message);
    Error.stackTraceLimit = limit;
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
