/** The process that stands between a client and a sandboxed server. */
import { createJSONRPCErrorResponse } from "json-rpc-2.0";
import { ConfinedProcess } from "../src/sandbox/confined-process.js";
import { limitMessage, type Policy } from "../src/sandbox/policy.js";
import { LIMIT } from "./errors.js";
import { serialize } from "./lines.js";

const NEWLINE = 10;

/** Starts this command line again in a confined process, and answers for it when it is stopped. */
export async function supervise(policy: Policy): Promise<number> {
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
  const { status, limit, requests, location, stderr } = await guest.ended;
  let lastWords = "";
  if (limit) {
    const message = limitMessage(limit, policy.limits, location);
    const unanswered = requests.length > 0 ? requests.toReversed() : [null];
    lastWords = unanswered.map((id) => serialize(createJSONRPCErrorResponse(id, LIMIT, message, { limit }))).join("");
    process.stderr.write(`Error: ${message}\n`);
  } else process.stderr.write(stderr);
  await new Promise((written) => process.stdout.write(lastWords, written));
  return limit ? 1 : status;
}
