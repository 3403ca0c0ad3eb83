/**
 * Stops Ruby at a deadline. Crossings check the clock, which stops it cleanly; for a loop or a builtin
 * that never crosses, V8 terminates the run a moment later.
 */
import type { Context, Script } from "node:vm";
import { requireBuiltin } from "../host/node/require.js";
import { errorCode } from "../host/errors.js";

/** Termination could strike in the middle of a Crystal callback, so the check at crossings gets a head start. */
const GRACE_MS = 50;
const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;

let watched: { context: Context; script: Script } | undefined;

/** Gives false if `action` was terminated. */
export function runUntil(deadline: number, action: () => void): boolean {
  if (!watched) {
    const vm = requireBuiltin("node:vm") as typeof import("node:vm");
    watched = { context: vm.createContext({}), script: new vm.Script("action()") };
  }
  const { context, script } = watched;
  const timeout = Math.min(Math.ceil(Math.max(deadline - performance.now(), 0)) + GRACE_MS, LONGEST_TIMEOUT_MS);
  context.action = action;
  try {
    script.runInContext(context, { timeout, displayErrors: false });
    return true;
  } catch (error) {
    if (errorCode(error) === "ERR_SCRIPT_EXECUTION_TIMEOUT") return false;
    throw error;
  } finally {
    context.action = undefined;
  }
}
