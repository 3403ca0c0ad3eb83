/** `zoisite/modules`: the one Bridge behind every `import` of a Crystal or Ruby file. */
import { Workspace } from "../../guests/workspace.js";
import { surroundings } from "../../sandbox/surroundings.js";
import { Bridge } from "../bridge.js";
import { outputTo } from "../output.js";
import { BundledFiles, type FileRecord } from "./bundled-files.js";

/** @internal What the text of an imported module passes here. */
export interface ModuleDescription {
  file: string;
  plain: boolean;
  /** From a bundler: the text of a Ruby file, or all that compiling a Crystal one read. */
  bundled?: string | FileRecord;
}

const around = surroundings({ stdout: outputTo(undefined, "stdout"), stderr: outputTo(undefined, "stderr") });
const files = new BundledFiles(around.loader, around.hostFolder);

/** For `define`, `stats` and the rest. It is closed as the process exits, which runs the guests' `at_exit` hooks. */
export const bridge: Bridge = Bridge.over(new Workspace({ ...around, loader: files.loader, hostLoader: files.loader }));
process.once("exit", () => bridge.close());

/** @internal */
export function importModule({ file, plain, bundled }: ModuleDescription): unknown {
  if (typeof bundled === "string") return bridge.importNow({ source: bundled, language: "ruby", file }, plain);
  if (bundled) files.add(bundled);
  return bridge.importNow({ paths: [file] }, plain);
}
