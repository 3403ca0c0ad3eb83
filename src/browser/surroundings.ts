/** What a guest is handed in a browser. */
import { newCompiler } from "../crystal/compiler.js";
import { hostLoader } from "../host/browser/file-loader.js";
import { browserHost, type BrowserHostOptions } from "../host/browser/host.js";
import type { Evaluated, Toolchain } from "../host/toolchain.js";
import type { Surroundings } from "../sandbox/surroundings.js";

const toolchain: Toolchain = {
  newCompiler,
  evaluate({ id, source }) {
    const file = `crystal:${id}`;
    return { file, start: 0, define: (0, eval)(`${source}\n//# sourceURL=${file}`) as Evaluated["define"] };
  },
};

export function browserSurroundings(options: BrowserHostOptions): Surroundings {
  const host = browserHost(options);
  const loader = hostLoader(host);
  return { host, loader, toolchain, hostLoader: loader, hostFiles: host.files, hostFolder: host.cwd };
}
