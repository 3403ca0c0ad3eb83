import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { fileLoader } from "../../dist/src/host/node/file-loader.js";
import { nodeHost } from "../../dist/src/host/node/host.js";
import { Source } from "../../dist/src/source/source.js";
import { driveBlocking } from "../../dist/src/exchange/index.js";
import { RubyVm } from "../../dist/src/ruby-vm/index.js";
import { nodeToolchain } from "../../dist/src/host/node/toolchain.js";
import { openLibrary } from "../../dist/src/crystal-peer/index.js";

/** An embedded Ruby with work.cr loaded: of the version `ruby`, or the default. */
export function openRuby(ruby) {
  const file = fileURLToPath(new URL("work.cr", import.meta.url));
  const host = nodeHost();
  const vm = RubyVm.create({ host, ruby });
  const sources = [new Source(file, fs.readFileSync(file, "utf8"))];
  const library = driveBlocking(openLibrary({ sources, host, loader: fileLoader(host.cwd), toolchain: nodeToolchain(), ruby: () => vm }));
  driveBlocking(vm.defineFunctions(library.top));
  return { vm, evaluate: (code) => driveBlocking(vm.eval(code)) };
}
