/** Runs one of our own bundles through V8's code cache, since compiling our JavaScript would be most of a start. */
import fs from "node:fs";
import path from "node:path";
import vm from "node:vm";
import { BUILD_ID } from "./build-id.js";
import { cacheFolder, saveInCache } from "./cache-folder.js";

const PREFIX = "code-";
const BOUNDS = { prefix: PREFIX, files: 32, bytes: 128 << 20 };
const SECONDS_THAT_HIDE_SAVING = 0.5;
const GROWTH_WORTH_SAVING = 1.05;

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

/**
 * Gives the bundle's exports. The cache holds the functions that its first run used, so each kind of `use` has its own.
 * Long runs add theirs.
 */
export function runBundle(bundle: string, use: string, load: NodeJS.Require): unknown {
  const source = fs.readFileSync(bundle, "latin1");
  const file = path.join(cacheFolder(), `${PREFIX}${BUILD_ID}-${process.version}-${process.execArgv.length}-${use}`);
  // A process that outlives an upgrade must not save the new bundle's code under the old one's name.
  if (!source.startsWith(`/*${BUILD_ID}*/`)) throw new Error("zoisite was upgraded while this program ran: start the program again");
  const cachedData = readCache(file);
  const script = new vm.Script(source, { filename: bundle, cachedData });
  const cachedBytes = cachedData && !script.cachedDataRejected ? cachedData.length : 0;
  process.once("exit", (status) => {
    if (status !== 0 || (cachedBytes > 0 && process.uptime() < SECONDS_THAT_HIDE_SAVING)) return;
    const data = script.createCachedData();
    if (data.length > cachedBytes * GROWTH_WORTH_SAVING) saveInCache(file, Buffer.concat([data, data]), BOUNDS);
  });
  return (script.runInThisContext() as (load: NodeJS.Require, filename: string) => unknown)(load, bundle);
}
