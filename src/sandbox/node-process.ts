/** What is the same for every Node process that zoisite starts for a guest. */
import fs from "node:fs";
import { constants } from "node:os";

const USUAL_STACK_KB = 8192;
/** V8 may use this much of the stack. The rest is for native code that runs at its deepest. */
const V8_SHARE = 6000 / USUAL_STACK_KB;

/** What `ulimit -s` gives a child's main thread. */
function stackKb(): number {
  let bytes: unknown;
  try {
    bytes = /^Max stack size +(\S+)/m.exec(fs.readFileSync("/proc/self/limits", "latin1"))?.[1];
  } catch {
    // A report is slow to make, but is the only other way to ask.
    const report = process.report.getReport() as { userLimits?: { stack_size_bytes?: { soft: unknown } } };
    bytes = report.userLimits?.stack_size_bytes?.soft;
  }
  return Math.min(Number(bytes) / 1024 || USUAL_STACK_KB, USUAL_STACK_KB);
}

/** Crystal programs expect a native stack's depth. Past the real stack's end, V8 would crash rather than throw. Windows has only 1 MB. */
export const STACK_FLAGS = process.platform === "win32" ? [] : [`--stack-size=${Math.floor(stackKb() * V8_SHARE)}`];

/** As a shell gives it: 128 plus the number of the signal that ended the process. */
export function exitStatus(code: number | null, signal: NodeJS.Signals | null): number {
  return code ?? 128 + (signal ? constants.signals[signal] : 0);
}
