/** Measures the whole process, so that heaps, typed arrays and wasm memories all count, from any thread. */
import fs from "node:fs";

const STATUS_BYTES = 4096;
const DATA_FIELD = /VmData:\s*(\d+) kB/;

/**
 * Linux tells how much writable memory is mapped, which includes a huge allocation before its pages
 * are touched. Elsewhere the resident size has to do.
 */
export function memoryMeter(): () => number {
  if (!fs.existsSync("/proc/self/status")) return () => process.memoryUsage.rss();
  const status = fs.openSync("/proc/self/status", "r");
  const buffer = Buffer.alloc(STATUS_BYTES);
  return () => {
    const field = DATA_FIELD.exec(buffer.toString("latin1", 0, fs.readSync(status, buffer, 0, buffer.length, 0)));
    return field ? Number(field[1]) * 1024 : process.memoryUsage.rss();
  };
}
