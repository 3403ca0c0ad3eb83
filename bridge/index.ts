/** `zoisite serve`: JSON-RPC on stdin and stdout. */
import { createJSONRPCErrorResponse } from "json-rpc-2.0";
import { ConfinedProcess, confinedPolicy } from "../src/sandbox/confined-process.js";
import { hasLimits, limitMessage, type Policy } from "../src/sandbox/policy.js";
import { Watchdog } from "../src/sandbox/watchdog.js";
import { LIMIT } from "./errors.js";
import { Service, type ServiceOptions } from "./service.js";

export type { ServiceOptions };

const NEWLINE = 10;

/** Serves until the input ends, and gives the exit status. Throws a CompileFailure or GuestError if a library does not load. */
export async function serve(options: ServiceOptions = {}): Promise<number> {
  const confined = confinedPolicy();
  // A client that passes a lifeline is promised that we end with it, even in the middle of a call.
  const watchdog = confined || process.env.ZOISITE_LIFELINE ? new Watchdog(confined?.limits) : undefined;
  delete process.env.ZOISITE_LIFELINE;
  if (!confined && options.policy) return supervise(options.policy);
  const limiting = hasLimits(confined) ? watchdog : undefined;
  await limiting?.arm();
  return new Service({ ...options, policy: confined }, limiting).run();
}

/** Starts this command line again in a confined process, and answers for it when it is stopped. */
async function supervise(policy: Policy): Promise<number> {
  const guest = new ConfinedProcess(process.argv.slice(1), policy, "inherit", "pipe");
  // Only whole lines are passed on, since the guest may be stopped in the middle of one.
  let partial: Buffer[] = [];
  const { stdout } = guest.child;
  process.stdout.on("drain", () => stdout?.resume()).on("error", () => process.exit(0));
  stdout?.on("data", (bytes: Buffer) => {
    const end = bytes.lastIndexOf(NEWLINE) + 1;
    if (end > 0 && !process.stdout.write(Buffer.concat([...partial, bytes.subarray(0, end)]))) stdout.pause();
    if (end > 0) partial = [];
    partial.push(bytes.subarray(end));
  });
  const { status, limit, requests, stderr } = await guest.ended;
  const message = limit && limitMessage(limit, policy.limits);
  const errors = message
    ? (requests.length > 0 ? requests : [null]).map((id) => createJSONRPCErrorResponse(id, LIMIT, message, { limit }))
    : [];
  process.stderr.write(message ? `Error: ${message}\n` : stderr);
  await new Promise((written) =>
    process.stdout.write(
      errors
        .reverse()
        .map((error) => `${JSON.stringify(error)}\n`)
        .join(""),
      written,
    ),
  );
  return limit ? 1 : status;
}
