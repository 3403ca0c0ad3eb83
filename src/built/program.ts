/** Runs a built program as a command. */
import type { Host } from "../host/host.js";
import { ON_DEEP_STACK, hasDeepStack, runOnDeepStack } from "../host/node/deep-stack.js";
import { nodeHost } from "../host/node/host.js";
import { runProgramAsync } from "../runtime/main.js";
import type { Opened } from "./image.js";

export async function runBuilt(open: (host: Host) => Opened, recurses: boolean): Promise<never> {
  const [, programName, ...words] = process.argv;
  if (recurses && !hasDeepStack()) return process.exit(await runOnDeepStack(words));
  const { context, main } = open(nodeHost({ argv: words.slice(recurses && words[0] === ON_DEEP_STACK ? 1 : 0), programName }));
  return process.exit(await runProgramAsync(context, main));
}
