// What the tests of the command line share.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { CHILD_ENV, CLI } from "./rpc/support.js";

export { CHILD_ENV, CLI, scratchFolder } from "./rpc/support.js";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

export function execute(command, args, { env, ...options } = {}) {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    encoding: "utf8",
    input: "",
    timeout: 240_000,
    killSignal: "SIGKILL",
    env: { ...CHILD_ENV, ...env },
    ...options,
  });
  if (error) throw error;
  return { status, stdout, stderr };
}

export const zoisite = (args, options) => execute(process.execPath, [CLI, ...args], options);
