/** An interpreter's standard stream that goes to one of the host's IOs. */
import { driveBlocking, type Reference, settle, UNUSED } from "../../exchange/index.js";
import type { Output } from "../../host/host.js";
import type { RuntimeContext } from "../../runtime/context.js";
import { runToEnd } from "../../runtime/fibers/scheduler.js";

/** Nothing is held back, so the host's own writes to that IO stay in order. `write` is a proc that takes Bytes. */
export function capturedOutput(context: RuntimeContext, write: Reference): Output {
  return {
    isTerminal: false,
    flush() {},
    write(bytes) {
      const copy = typeof bytes === "string" ? Buffer.from(bytes, "latin1") : Uint8Array.from(bytes);
      try {
        driveBlocking(runToEnd(context, settle(write.call([copy], UNUSED))));
      } catch (cause) {
        // To Ruby it is a failed system call.
        throw Object.assign(new Error("the host's IO has failed", { cause }), { code: "EIO" });
      }
    },
  };
}
