/** The files that a command line names. */
import fs from "node:fs";
import path from "node:path";
import { fail, similarName } from "../crystal/diagnostic.js";
import { decodeSource } from "../crystal/file-loader.js";
import { Source } from "../crystal/source.js";
import type { SourceLoader } from "../crystal/source.js";
import { ANYOLITE_FLAGS } from "../wrap/flags.js";
import type { Arguments } from "./arguments.js";

export const STANDARD_INPUT = "-";

export const flagsOf = (given: Arguments): string[] => [...given.list("define"), ...ANYOLITE_FLAGS];

export function requireFile(file: string): void {
  const status = fs.statSync(file, { throwIfNoEntry: false });
  if (status?.isDirectory()) fail(undefined, `'${file}' is a folder, not a file`);
  if (status) return;
  const folder = path.dirname(file);
  const similar = fs.existsSync(folder) ? similarName(path.basename(file), fs.readdirSync(folder)) : undefined;
  fail(undefined, `can't find file '${file}'`, similar && `Did you mean '${path.join(folder, similar)}'?`);
}

export function readSource(loader: SourceLoader, file: string): Source {
  if (file === STANDARD_INPUT) return new Source(path.resolve("stdin"), decodeSource(fs.readFileSync(0), "standard input"));
  requireFile(file);
  return new Source(path.resolve(file), loader.read(file) ?? fail(undefined, `can't read '${file}'`));
}
