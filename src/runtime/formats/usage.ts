/** What `Benchmark`, `Process.times` and `GC.stats` measure. */
import type { RuntimeContext } from "../context.js";

export const userSeconds = ({ host }: RuntimeContext): number => host.platform.cpuSeconds().user;

export const systemSeconds = ({ host }: RuntimeContext): number => host.platform.cpuSeconds().system;

export const bytesInUse = ({ host }: RuntimeContext): number => host.platform.memoryBytes().inUse;

export const bytesReserved = ({ host }: RuntimeContext): number => host.platform.memoryBytes().reserved;
