/** Runs a whole program under a policy, for `zoisite run`. */
import type { HostOptions } from "../host/node/host.js";
import { descriptorSink } from "../host/node/streams.js";
import { ConfinedProcess, confinedPolicy, GUEST_STDERR_FD } from "./confined-process.js";
import { limitMessage, type Policy } from "./policy.js";
import { type Surroundings, surroundings } from "./surroundings.js";
import { Watchdog } from "./watchdog.js";

/**
 * Gives the exit status of `run`, or 1 at a limit. This command line is started again in a
 * confined process, and `run` is called only there.
 */
export async function runSandboxed(
  policy: Policy,
  options: HostOptions,
  run: (surroundings: Surroundings) => number | Promise<number>,
): Promise<number> {
  if (!confinedPolicy()) {
    const { status, limit, location, stderr } = await new ConfinedProcess(process.argv.slice(1), policy, "inherit", "inherit").ended;
    process.stderr.write(limit ? `Error: ${limitMessage(limit, policy.limits, location)}\n` : stderr);
    return limit ? 1 : status;
  }
  const watchdog = new Watchdog(policy.limits);
  await watchdog.arm();
  const stderr = descriptorSink(GUEST_STDERR_FD, () => process.exit(0));
  const confined = surroundings({ ...options, stderr: (bytes) => stderr.write(bytes) }, policy);
  const call = watchdog.begin();
  const status = await run(confined);
  watchdog.end(call);
  return status;
}
