/** `zoisite serve`. */
import { serve as serveRequests } from "../../bridge/index.js";
import { policyFromFlags } from "../sandbox/flags.js";
import type { SandboxFlags } from "../sandbox/flags.js";
import type { Arguments } from "./arguments.js";

export default function serve(given: Arguments): Promise<number> {
  const policy = policyFromFlags(given.values as SandboxFlags, (message) => given.refuse(message));
  return serveRequests({ libraries: [...given.operands, ...given.passed], flags: given.list("define"), policy });
}
