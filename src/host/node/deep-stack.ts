/** Native Crystal recurses some 200,000 calls deep and Node's main thread 10,000. Only a new thread can have more. */
import fs from "node:fs";
import { withSignalRelay } from "./signal-relay.js";

const DEEP_STACK = { stackSizeMb: 64, maxYoungGenerationSizeMb: 96 };

/** The first argument of such a thread. */
export const ON_DEEP_STACK = "--on-deep-stack";

/** The gem, a sandbox, a watcher and the REPL size the main stack of the process that they start. */
export const hasDeepStack = (): boolean =>
  process.argv[2] === ON_DEEP_STACK || process.execArgv.some((word) => word.startsWith("--stack-size"));

/** Starts the command line again with these words, and gives its exit status. */
export async function runOnDeepStack(words: string[], workerData?: unknown): Promise<number> {
  const threads = await import("node:worker_threads");
  // The thread writes to the descriptors itself; `stdout` and `stderr` only keep Node from wrapping them in streams.
  const worker = withSignalRelay(
    threads,
    () =>
      new threads.Worker(process.argv[1], {
        argv: [ON_DEEP_STACK, ...words],
        env: threads.SHARE_ENV,
        resourceLimits: DEEP_STACK,
        stdout: true,
        stderr: true,
        workerData,
      }),
  );
  worker.on("error", (error: NodeJS.ErrnoException) =>
    fs.writeSync(2, `Error: ${error.code === "ERR_WORKER_OUT_OF_MEMORY" ? "out of memory" : error.message}\n`),
  );
  return new Promise((resolve) => worker.on("exit", resolve));
}
