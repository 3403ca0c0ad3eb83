/** What a guest's thread and its watchdog share, and the verdict that either may reach. */
import fs from "node:fs";
import type { LimitKind } from "./policy.js";

/** A pipe to the process that started us. We write the limit that was hit to it; its end means that process is gone. */
export const LIFELINE_FD = 3;

/** Cells of the shared BigInt64Array. */
export const DEADLINE = 0; // in hrtime nanoseconds
export const MEMORY_CEILING = 1; // in bytes
export const WATCHING = 2; // 1 while the guest is inside a call
export const CULPRIT = 3; // the index among the requests of the one that the deadline belongs to, or -1
export const CELL_COUNT = 4;

/** Room for the ids of the requests under way, as zero-terminated JSON, so that each can be told why it failed. */
export const REQUESTS_BYTES = 4096;

export interface WatchState {
  cells: BigInt64Array;
  requests: Uint8Array;
}

export const UNLIMITED = 2n ** 63n - 1n;

export function brokenLimit(cells: BigInt64Array, memoryUsed: () => number): LimitKind | undefined {
  // Measured before the ceiling is read: a ceiling that was lifted in between must not be held against the guest.
  if (Atomics.load(cells, MEMORY_CEILING) !== UNLIMITED && memoryUsed() > Atomics.load(cells, MEMORY_CEILING)) return "memory";
  return process.hrtime.bigint() > Atomics.load(cells, DEADLINE) ? "time" : undefined;
}

/** Only the kernel can stop a thread in the middle of any builtin. */
export function endProcess(): void {
  process.kill(process.pid, "SIGKILL");
}

/** The verdict is four lines: the limit, the requests, the index of the one that ran out of time, and the guest's line as JSON. */
export function reportAndEnd({ cells, requests }: WatchState, broken: LimitKind, location = ""): void {
  try {
    const list = Buffer.from(requests.slice(0, requests.indexOf(0))).toString();
    const culprit = broken === "time" ? Atomics.load(cells, CULPRIT) : -1;
    fs.writeSync(LIFELINE_FD, `${broken}\n${list}\n${culprit}\n${JSON.stringify(location)}\n`);
  } finally {
    endProcess();
  }
}
