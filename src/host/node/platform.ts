/** Node as a Platform. Its modules load at their first use. */
import type * as Crypto from "node:crypto";
import type * as Os from "node:os";
import type * as Zlib from "node:zlib";
import type { Platform } from "../platform.js";
import { requireBuiltin, requireDependency } from "./require.js";

let crypto: typeof Crypto | undefined;

const os = (): typeof Os => requireBuiltin("node:os") as typeof Os;

export const hostname = (): string => os().hostname();

export const nodePlatform: Platform = {
  processId: process.pid,
  userId: () => process.getuid?.() ?? 0,
  processorCount: () => os().availableParallelism(),
  cpuSeconds() {
    const { user, system } = process.cpuUsage();
    return { user: user / 1e6, system: system / 1e6 };
  },
  memoryBytes() {
    const { heapUsed, heapTotal, arrayBuffers } = process.memoryUsage();
    return { inUse: heapUsed + arrayBuffers, reserved: heapTotal + arrayBuffers };
  },
  cryptography: () => (crypto ??= requireBuiltin("node:crypto") as typeof Crypto),
  deflate(data, { history, level, strategy, isLast }) {
    const { deflateRawSync, constants } = requireBuiltin("node:zlib") as typeof Zlib;
    return deflateRawSync(data, {
      level,
      strategy,
      dictionary: history,
      finishFlush: isLast ? constants.Z_FINISH : constants.Z_SYNC_FLUSH,
    });
  },
  dependency: requireDependency,
};
