/**
 * What `zoisite` runs first. It loads the bundled command line through V8's code cache, on a thread with a
 * deep stack if the program may need one. It is kept small, because it alone is compiled at every start.
 */
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import vm from "node:vm";
import { cacheFolder, saveInCache } from "../crystal/cache.js";

/** A hash of the bundle, put in by the build. */
declare const BUNDLE_HASH: string;

const CACHE_PREFIX = "code-";
const CACHES_KEPT = 24;
const SECONDS_THAT_HIDE_SAVING = 0.5;
const GROWTH_WORTH_SAVING = 1.05;
/** Native Crystal recurses some 200,000 calls deep, Node's main thread 10,000, and only a new thread can have more. */
const DEEP_STACK = { stackSizeMb: 64, maxYoungGenerationSizeMb: 96 };
const ON_DEEP_STACK = "--on-deep-stack";

/** V8 trusts this data, and would crash on a damaged file. So the file holds it twice, which is quicker to verify than a checksum. */
function readCache(file: string): Buffer | undefined {
  try {
    const bytes = fs.readFileSync(file);
    const data = bytes.subarray(0, bytes.length >> 1);
    return data.equals(bytes.subarray(data.length)) ? data : undefined;
  } catch {
    return undefined;
  }
}

/** The cache holds the functions that its first run used, so each kind of use has its own. Long runs add theirs. */
function runBundle(use: string): void {
  // The bundle is minified, so its stack traces say nothing.
  if (process.env.ZOISITE_DEBUG) return void import(pathToFileURL(path.join(__dirname, "src", "cli", "main.js")).href);
  const bundle = path.join(__dirname, "cli.cjs");
  const file = path.join(cacheFolder(), `${CACHE_PREFIX}${BUNDLE_HASH}-${process.version}-${process.execArgv.length}-${use}`);
  const cachedData = readCache(file);
  const script = new vm.Script(fs.readFileSync(bundle, "latin1"), { filename: bundle, cachedData });
  const cachedBytes = cachedData && !script.cachedDataRejected ? cachedData.length : 0;
  process.once("exit", (status) => {
    if (status !== 0 || (cachedBytes > 0 && process.uptime() < SECONDS_THAT_HIDE_SAVING)) return;
    const data = script.createCachedData();
    if (data.length > cachedBytes * GROWTH_WORTH_SAVING) saveInCache(file, Buffer.concat([data, data]), CACHE_PREFIX, CACHES_KEPT);
  });
  (script.runInThisContext() as (load: NodeJS.Require, filename: string) => void)(require, bundle);
}

/** Without a method of its own, or a file that could hold one, a program cannot recurse. */
function mayRecurse(file: string): boolean {
  try {
    return fs.statSync(file).isFile() && /d\0?e\0?f|r\0?e\0?q\0?u\0?i\0?r\0?e|-\0?>/.test(fs.readFileSync(file, "latin1"));
  } catch {
    return false;
  }
}

function wantsDeepStack([command = "", ...rest]: string[]): boolean {
  // A sandbox, a watcher and the REPL start processes of their own. They, and the gem, size the main stack instead.
  if (rest.some((word) => /^--(sandbox|watch|allow-|\w+-limit)/.test(word))) return false;
  if (process.execArgv.some((word) => word.startsWith("--stack-size"))) return false;
  if (command === "spec" || command === "serve") return true;
  if (command === "eval") return rest.some((word) => /def|require|->/.test(word));
  if (/^(check|stubs|repl|init|help)$/.test(command)) return false;
  // A script that the system starts is named by its path, and need not end in .cr.
  if (command.includes("/") && !command.endsWith(".rb") && mayRecurse(command)) return true;
  return [command, ...rest].some((word) => word === "-" || (word.endsWith(".cr") && mayRecurse(word.replace(/^--with=/, ""))));
}

async function runOnDeepStack(words: string[]): Promise<void> {
  const threads = await import("node:worker_threads");
  // The thread writes to the descriptors itself; these options only keep Node from wrapping them in streams.
  const worker = new threads.Worker(__filename, {
    argv: [ON_DEEP_STACK, ...words],
    env: threads.SHARE_ENV,
    resourceLimits: DEEP_STACK,
    stdout: true,
    stderr: true,
  });
  worker.on("error", (error: NodeJS.ErrnoException) =>
    fs.writeSync(2, `Error: ${error.code === "ERR_WORKER_OUT_OF_MEMORY" ? "out of memory" : error.message}\n`),
  );
  worker.on("exit", (status) => process.exit(status));
}

function useOf(words: string[]): string {
  const command = /^[a-z]+$/.test(words[0] ?? "") ? words[0] : "run";
  if (words.some((word) => word.endsWith(".rb") || word === "--ruby")) return `${command}-ruby`;
  return words[0]?.startsWith("-") ? "flags" : command;
}

const words = process.argv.slice(2);
if (words[0] === ON_DEEP_STACK) {
  process.argv.splice(2, 1);
  runBundle(`deep-${useOf(words.slice(1))}`);
} else if (wantsDeepStack(words)) void runOnDeepStack(words);
else runBundle(useOf(words));
