/** Has V8 terminate code that runs too long. No `finally` clause of that code runs, and each use starts a thread. */
import type { Context, Script } from "node:vm";
import { LONGEST_TIMEOUT_MS } from "../timers.js";
import { errorCode } from "../errors.js";
import { requireBuiltin } from "./require.js";

let runner: { context: Context; script: Script } | undefined;

/** Gives false if `action` was terminated. */
export function runAtMost(milliseconds: number, action: () => void): boolean {
  if (!runner) {
    const vm = requireBuiltin("node:vm") as typeof import("node:vm");
    runner = { context: vm.createContext({}), script: new vm.Script("action()") };
  }
  const { context, script } = runner;
  context.action = action;
  try {
    script.runInContext(context, { timeout: Math.min(Math.ceil(milliseconds), LONGEST_TIMEOUT_MS), displayErrors: false });
    return true;
  } catch (error) {
    if (errorCode(error) === "ERR_SCRIPT_EXECUTION_TIMEOUT") return false;
    throw error;
  } finally {
    context.action = undefined;
  }
}
