import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

function findRoot(): string {
  let folder = path.dirname(fileURLToPath(import.meta.url));
  while (!fs.existsSync(path.join(folder, "package.json"))) {
    if (folder === path.dirname(folder)) throw new Error("zoisite's package.json is missing: install the package again");
    folder = path.dirname(folder);
  }
  return folder;
}

/** The installed package's folder, which holds the Crystal library and the Ruby files. Bundling does not move it. */
export const packageRoot: string = findRoot();

export function packageVersion(): string {
  return (JSON.parse(fs.readFileSync(path.join(packageRoot, "package.json"), "utf8")) as { version: string }).version;
}
