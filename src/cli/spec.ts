/** `zoisite spec`: the spec files form one program, and the spec library reads its options from ARGV. */
import fs from "node:fs";
import path from "node:path";
import { fail } from "../source/diagnostic.js";
import type { Arguments } from "./arguments.js";
import { runCrystal } from "./crystal-program.js";
import { openSetting, readCrystal, requireFile, statusOf } from "./sources.js";

function specFiles(target: string): string[] {
  if (!statusOf(target)?.isDirectory()) {
    requireFile(target);
    return [target];
  }
  const names = fs.readdirSync(target, { recursive: true, encoding: "utf8" });
  return names
    .filter((name) => name.endsWith("_spec.cr"))
    .sort()
    .map((name) => path.join(target, name));
}

export default function spec(given: Arguments): Promise<number> {
  if (given.operands.length === 0 && !fs.existsSync("spec"))
    fail(undefined, "there is no spec folder here", "Name the specs to run: zoisite spec PATH");
  const targets = given.operands.length > 0 ? given.operands : ["spec"];
  const files = new Set(targets.flatMap((target) => specFiles(target.replace(/:\d+$/, ""))).map((file) => path.resolve(file)));
  if (files.size === 0) fail(undefined, `no file in ${targets.join(", ")} has a name that ends in _spec.cr`);
  const options = Object.entries(given.values)
    .filter(([name]) => name !== "define")
    .flatMap(([name, values]) => [values].flat().flatMap((value) => (typeof value === "string" ? [`--${name}`, value] : [`--${name}`])));
  const locations = targets.filter((target) => /:\d+$/.test(target)).flatMap((target) => ["--location", target]);
  const setting = openSetting(given, { argv: [...options, ...locations, ...given.passed] });
  return runCrystal(readCrystal(given, setting.loader, [...files]), setting);
}
