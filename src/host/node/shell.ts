/** Runs a command line to its end, for a macro that asks for its output. */
import type * as ChildProcess from "node:child_process";
import { requireBuiltin } from "./require.js";

/** As much as a macro may expand to. */
const MAX_OUTPUT_BYTES = 16 << 20;

/** `failure` says how the command ended, if not with status 0. It gets no input, since stdin may be carrying the protocol. */
export function runInShell(command: string, cwd: string): { failure?: string; stdout: string; stderr: string } {
  if (command.includes("\0") || command === "") return { failure: "it is empty or has a null byte", stdout: "", stderr: "" };
  const { spawnSync } = requireBuiltin("node:child_process") as typeof ChildProcess;
  const { status, signal, error, stdout, stderr } = spawnSync(command, {
    shell: true,
    cwd,
    stdio: ["ignore", "pipe", "pipe"],
    encoding: "utf8",
    maxBuffer: MAX_OUTPUT_BYTES,
  });
  if (error) return { failure: error.message, stdout: "", stderr: "" };
  return { failure: status === 0 ? undefined : signal ? `ended by ${signal}` : `got exit status ${status}`, stdout, stderr };
}
