import fs from "node:fs";
import path from "node:path";
import { packageFolder } from "../host/node/package-folder.js";

/** The installed package's folder, which holds the Crystal library and the Ruby files. Bundling does not move it. */
export const packageRoot: string = packageFolder();

export function packageVersion(): string {
  return (JSON.parse(fs.readFileSync(path.join(packageRoot, "package.json"), "utf8")) as { version: string }).version;
}
