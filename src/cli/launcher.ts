/** What `zoisite` runs first: it loads the bundled command line. It is kept small, because it alone is compiled at every start. */
import path from "node:path";
import { pathToFileURL } from "node:url";
import { runBundle } from "../host/node/code-cache.js";
import { ON_DEEP_STACK, hasDeepStack, runOnDeepStack } from "../host/node/deep-stack.js";

/** These run Crystal that is not known at the start. A whole program asks for a deep stack once it is known to need one. */
function wantsDeepStack([command, ...rest]: string[]): boolean {
  // A sandbox and a watcher start processes of their own.
  if (rest.some((word) => /^--(sandbox|watch|allow-|\w+-limit)/.test(word))) return false;
  return command === "spec" || command === "serve" || (command !== "repl" && [command, ...rest].some((word) => /^--with(=|$)/.test(word)));
}

function useOf(words: string[]): string {
  if (words[0] === ON_DEEP_STACK) return `deep-${useOf(words.slice(1))}`;
  const command = /^[a-z]+$/.test(words[0] ?? "") ? words[0] : "run";
  if (words.some((word) => word.endsWith(".rb") || word === "--ruby")) return `${command}-ruby`;
  return words[0]?.startsWith("-") ? "flags" : command;
}

/** The bundles are minified, so their stack traces say nothing. */
async function runUnbundled(): Promise<void> {
  const load = (file: string): Promise<unknown> => import(pathToFileURL(path.join(__dirname, "src", file)).href);
  const { useCompiler } = (await load("host/node/toolchain.js")) as { useCompiler(module: unknown): void };
  useCompiler(await load("crystal/compiler.js"));
  await load("cli/main.js");
}

const words = process.argv.slice(2);
if (!hasDeepStack() && wantsDeepStack(words)) void runOnDeepStack(words).then((status) => process.exit(status));
else if (process.env.ZOISITE_DEBUG) void runUnbundled();
else runBundle(path.join(__dirname, "cli.cjs"), useOf(words), require);
