/** `zoisite init`: copies the starter project, and overwrites nothing. */
import fs from "node:fs";
import path from "node:path";
import { fail } from "../source/diagnostic.js";
import { packageFolder } from "../host/node/package-folder.js";
import type { Arguments } from "./arguments.js";
import { print } from "./report.js";

export default function init(given: Arguments): number {
  const [folder = ".", extra] = [...given.operands, ...given.passed];
  if (extra !== undefined) given.refuse(`unexpected argument '${extra}'`);
  const template = path.join(packageFolder(), "src", "cli", "starter");
  const files = fs
    .readdirSync(template, { recursive: true, encoding: "utf8" })
    .filter((name) => /\.\w+$/.test(name))
    .sort();
  if (fs.statSync(folder, { throwIfNoEntry: false })?.isFile()) fail(undefined, `'${folder}' is a file, not a folder`);
  const taken = files.map((name) => path.join(folder, name)).filter((file) => fs.lstatSync(file, { throwIfNoEntry: false }));
  if (taken.length > 0)
    fail(undefined, `init would overwrite ${taken.join(", ")}, so it wrote nothing`, "Name a new folder: zoisite init DIR");
  for (const name of files) {
    const file = path.join(folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, fs.readFileSync(path.join(template, name)), { flag: "wx" });
  }
  print(files.map((name) => `created ${path.join(folder, name)}`).join("\n"));
  print(`\nNext${folder === "." ? "" : `, in ${folder}`}:\n  zoisite run host.cr\n  zoisite spec`);
  return 0;
}
