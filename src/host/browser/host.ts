/** The Host of a program that runs in a page or a Worker: files in memory, output to callbacks, and no network or processes. */
import { errorFor } from "../errors.js";
import type { FileSystem, Host } from "../host.js";
import { orderedOutputs } from "../outputs.js";
import { downloadNow } from "./download.js";
import { MemoryFiles } from "./files.js";
import { browserLoop } from "./loop.js";
import { browserPlatform } from "./platform.js";
import { path } from "./system.js";

/** Where a program starts, and where the given files are. */
export const APP_FOLDER = "/app";

export interface BrowserHostOptions {
  stdout(bytes: Uint8Array): void;
  stderr(bytes: Uint8Array): void;
  files: FileSystem;
}

function fetchedFrom(baseUrl: URL, file: string): Uint8Array | undefined {
  if (!file.startsWith(`${APP_FOLDER}/`)) return undefined;
  const url = new URL(path.relative(APP_FOLDER, file).split("/").map(encodeURIComponent).join("/"), baseUrl);
  let answer;
  try {
    answer = downloadNow(url);
  } catch {
    throw errorFor({ code: "EIO", message: `${url.href} did not answer` });
  }
  // A server sends a folder's name on to its index page.
  if (answer.status === 404 || answer.url.endsWith("/")) return undefined;
  if (answer.status !== 200) throw errorFor({ code: "EIO", message: `${url.href} answered with status ${answer.status}` });
  return answer.bytes;
}

/** A file that is not among those given is fetched from `baseUrl`, if there is one. */
export function browserFiles(given: Iterable<readonly [string, string | Uint8Array]>, baseUrl?: URL): FileSystem {
  const files = new MemoryFiles(baseUrl && ((file) => fetchedFrom(baseUrl, file)));
  for (const folder of [APP_FOLDER, "/tmp"]) files.put(folder);
  for (const [name, content] of given)
    files.put(path.resolve(APP_FOLDER, name), typeof content === "string" ? Buffer.from(content) : content);
  return files;
}

export function browserHost(options: BrowserHostOptions): Host {
  const [stdout, stderr] = orderedOutputs({ isTerminal: false, write: options.stdout }, { isTerminal: false, write: options.stderr });
  return {
    stdout,
    stderr,
    stdin: { isTerminal: false, read: () => 0 },
    env: new Map(),
    argv: [],
    programName: "zoisite",
    cwd: APP_FOLDER,
    files: options.files,
    hostname: () => "localhost",
    platform: browserPlatform,
    loop: browserLoop,
    runsBetweenCalls: true,
  };
}
