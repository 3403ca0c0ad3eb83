/** Node's side of `host/system.ts`. `browser/system.ts` has the same exports. */
import type * as Crypto from "node:crypto";
import path from "node:path";
import type * as Url from "node:url";
import type * as V8 from "node:v8";
import { requireBuiltin } from "./require.js";

export { isAscii, isUtf8 } from "node:buffer";

export { cacheFolder } from "./cache-folder.js";
export { collectJavaScriptHeap, endWeakHold } from "./collection.js";
export { readPackageText } from "./package-folder.js";
export { runAtMost } from "./termination.js";
export { path };

export const monotonicNanoseconds = (): bigint => process.hrtime.bigint();

export function cpuNanoseconds(): bigint {
  const { user, system } = process.cpuUsage();
  return BigInt(user + system) * 1000n;
}

export function sleepBlocking(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

export function randomFill(bytes: Uint8Array): void {
  (requireBuiltin("node:crypto") as typeof Crypto).randomFillSync(bytes);
}

export function javaScriptHeapSize(): number {
  const { used_heap_size, external_memory } = (requireBuiltin("node:v8") as typeof V8).getHeapStatistics();
  return used_heap_size + external_memory;
}

export const pathOfUrl = (url: URL): string => (requireBuiltin("node:url") as typeof Url).fileURLToPath(url);

/** Node's own stream, so that what is written keeps its place among `console.log`s. */
export function standardStream(stream: "stdout" | "stderr"): (bytes: Uint8Array) => void {
  return (bytes) => void process[stream].write(bytes);
}
