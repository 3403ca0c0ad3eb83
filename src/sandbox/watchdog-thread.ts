/** The thread that ends this process when the guest breaks a limit or the parent dies. Between calls it sleeps. */
import net from "node:net";
import { setTimeout as pause } from "node:timers/promises";
import { parentPort, workerData } from "node:worker_threads";
import { memoryMeter } from "./memory-meter.js";
import { brokenLimit, endProcess, LIFELINE_FD, reportAndEnd, WATCHING, type WatchState } from "./watch-state.js";

const POLL_MS = 5;
/** A parent that exits in good order also closes our input. This gives the main thread time to see that and finish. */
const ORPHAN_GRACE_MS = 500;

/** Node 20 has this, but TypeScript files it under ES2024. */
const atomics = Atomics as unknown as { waitAsync(cells: BigInt64Array, index: number, value: bigint): { value: unknown } };

new net.Socket({ fd: LIFELINE_FD, writable: false })
  .on("error", () => endProcess())
  .on("close", () => setTimeout(endProcess, ORPHAN_GRACE_MS))
  .resume();

const state = workerData as WatchState;
const { cells } = state;
const memoryUsed = memoryMeter();
parentPort?.postMessage("watching");
for (;;) {
  await atomics.waitAsync(cells, WATCHING, 0n).value;
  await pause(POLL_MS);
  const broken = brokenLimit(cells, memoryUsed);
  if (broken) reportAndEnd(state, broken);
}
