/**
 * What TypeScript throws through Crystal code.
 *
 * A `rescue` takes Crystal exceptions and Faults. Any other thrown value runs only `ensure`
 * clauses on its way out, and a Halt skips those too.
 */

/** Becomes the Crystal exception `className.new(message)` when something rescues it. */
export class Fault extends Error {
  constructor(readonly className: string, message: string) {
    super(message);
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
