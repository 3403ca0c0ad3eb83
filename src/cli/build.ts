/** `zoisite build`. */
import fs from "node:fs";
import path from "node:path";
import { buildLibrary, buildProgram } from "../builder/index.js";
import type { Arguments } from "./arguments.js";
import { warn } from "./report.js";
import { openSetting, readCrystal } from "./sources.js";

/** A build that fails part of the way leaves an earlier one whole. */
function replace(file: string, text: string): void {
  const partial = `${file}.${process.pid}`;
  try {
    fs.writeFileSync(partial, text);
    fs.renameSync(partial, file);
  } finally {
    fs.rmSync(partial, { force: true });
  }
}

export default async function build(given: Arguments): Promise<number> {
  if (given.operands.length === 0) given.refuse("build needs a Crystal file");
  const out = given.text("output") ?? `${path.parse(given.operands[0]).name}.mjs`;
  if (!out.endsWith(".mjs")) given.refuse(`the output's name must end in .mjs, so that Node takes it for a module: '${out}' does not`);
  const setting = openSetting(given);
  const options = { ...setting, sources: readCrystal(given, setting.loader, given.operands) };
  try {
    const { files, notes } = await (given.flag("library") ? buildLibrary : buildProgram)(options, path.resolve(out));
    fs.mkdirSync(path.dirname(out), { recursive: true });
    for (const [file, text] of files) replace(file, text);
    for (const note of notes) warn(note);
    return 0;
  } finally {
    setting.host.stdout.flush();
  }
}
