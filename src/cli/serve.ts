/** `zoisite serve`. */
import { serve as serveRequests } from "../../bridge/index.js";
import type { Arguments } from "./arguments.js";
import { policyFromFlags } from "./sandbox-flags.js";
import { requireFile } from "./sources.js";

export default function serve(given: Arguments): Promise<number> {
  const libraries = [...given.operands, ...given.passed];
  libraries.forEach(requireFile);
  return serveRequests({ libraries, flags: given.list("define"), policy: policyFromFlags(given) });
}
