/** The limits on nesting hold one by one, and code that comes near several at once can still outgrow the stack. */
import { fail } from "./diagnostic.js";
import type { Span } from "./source.js";

const MESSAGE = "code is nested too deeply for this thread's stack";

/** Whether a compile that failed so may succeed on a deeper stack. */
export const wantsDeeperStack = (error: unknown): boolean => error instanceof Error && error.message === MESSAGE;

/** Throws the error on, as a compile error if it is a stack overflow. */
export function rethrowExplained(error: unknown, span: Span | undefined): never {
  if (!(error instanceof RangeError && error.message.includes("call stack"))) throw error;
  return fail(span, MESSAGE, "Move some of it into methods.");
}
