/** What `Benchmark`, `Process.times` and `GC.stats` measure. */
export const userSeconds = (): number => process.cpuUsage().user / 1e6;

export const systemSeconds = (): number => process.cpuUsage().system / 1e6;

export function bytesInUse(): number {
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

export function bytesReserved(): number {
  const { heapTotal, arrayBuffers } = process.memoryUsage();
  return heapTotal + arrayBuffers;
}
