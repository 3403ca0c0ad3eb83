/** What is the same for every Node process that zoisite starts for a guest. */
import { constants } from "node:os";

/** Crystal programs expect a native stack's depth. This stays inside the 8 MB that a main thread has, except on Windows. */
export const STACK_FLAGS = process.platform === "win32" ? [] : ["--stack-size=6000"];

/** As a shell gives it: 128 plus the number of the signal that ended the process. */
export function exitStatus(code: number | null, signal: NodeJS.Signals | null): number {
  return code ?? 128 + (signal ? constants.signals[signal] : 0);
}
