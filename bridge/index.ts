/** `zoisite serve`: JSON-RPC on stdin and stdout. */
import { confinedPolicy } from "../src/sandbox/confined-process.js";
import { hasLimits } from "../src/sandbox/policy.js";
import { Watchdog } from "../src/sandbox/watchdog.js";
import { Service, type ServiceOptions } from "./service.js";
import { supervise } from "./supervisor.js";

/** Serves until the input ends, and gives the exit status. Throws a CompileFailure or GuestError if a library does not load. */
export async function serve(options: ServiceOptions): Promise<number> {
  const confined = confinedPolicy();
  // A client that passes a lifeline is promised that we end with it, even in the middle of a call.
  const watchdog = confined || process.env.ZOISITE_LIFELINE ? new Watchdog(confined?.limits) : undefined;
  delete process.env.ZOISITE_LIFELINE;
  if (!confined && options.policy) return supervise(options.policy);
  const limiting = hasLimits(confined) ? watchdog : undefined;
  await limiting?.arm();
  return new Service({ ...options, policy: confined }, limiting).run();
}
