/** The files that a command line names. */
import fs from "node:fs";
import path from "node:path";
import { fail, similarName } from "../source/diagnostic.js";
import { fileLoader } from "../host/node/file-loader.js";
import { decodeSource } from "../host/source-text.js";
import type { Host } from "../host/host.js";
import { type HostOptions, nodeHost } from "../host/node/host.js";
import { Source } from "../source/source.js";
import type { SourceLoader } from "../source/source.js";
import { ANYOLITE_FLAGS } from "../crystal-peer/flags.js";
import { nodeToolchain } from "../host/node/toolchain.js";
import type { Toolchain } from "../host/toolchain.js";
import type { Arguments } from "./arguments.js";

export const STANDARD_INPUT = "-";
const LONGEST_SHEBANG = 256;

export const flagsOf = (given: Arguments): string[] => [...given.list("define"), ...ANYOLITE_FLAGS];

/** What a program is compiled and run with outside a sandbox. */
export function machineSetting(options: HostOptions): { host: Host; loader: SourceLoader; toolchain: Toolchain } {
  const host = nodeHost(options);
  return { host, loader: fileLoader(host.cwd), toolchain: nodeToolchain() };
}

export function openSetting(given: Arguments, options: HostOptions = {}): ReturnType<typeof machineSetting> & { flags: string[] } {
  return { ...machineSetting(options), flags: flagsOf(given) };
}

/** Undefined if there is no such file, even if that is because a name on the way to it is not a folder. */
export const statusOf = (file: string): fs.Stats | undefined => (fs.existsSync(file) ? fs.statSync(file) : undefined);

export const namesProgram = (word: string): boolean =>
  word === STANDARD_INPUT || /\.(cr|rb)$/i.test(word) || statusOf(word)?.isDirectory() === false;

/** Only a regular file is looked at, since reading a pipe would use it up. */
function shebangOf(file: string): string {
  if (!statusOf(file)?.isFile()) return "";
  const start = Buffer.alloc(LONGEST_SHEBANG);
  const descriptor = fs.openSync(file, "r");
  const length = fs.readSync(descriptor, start);
  fs.closeSync(descriptor);
  return /^#!.*/.exec(start.toString("utf8", 0, length))?.[0] ?? "";
}

/** Whether the system starts zoisite for this file, which is then a command with options of its own. */
export const isOwnScript = (file: string): boolean => ((statusOf(file)?.mode ?? 0) & 0o111) !== 0 && /\bzoisite\s*$/.test(shebangOf(file));

export const isRubyFile = (file: string): boolean => /\.rb$/i.test(file) || (!/\.cr$/i.test(file) && /\bruby\b/.test(shebangOf(file)));

export function requireFile(file: string): void {
  const status = statusOf(file);
  if (status?.isDirectory()) fail(undefined, `'${file}' is a folder, not a file`);
  if (status) return;
  const folder = path.dirname(file);
  const similar = statusOf(folder)?.isDirectory() ? similarName(path.basename(file), fs.readdirSync(folder)) : undefined;
  fail(undefined, `can't find file '${file}'`, similar && `Did you mean '${path.join(folder, similar)}'?`);
}

export function readSource(loader: SourceLoader, file: string): Source {
  if (file === STANDARD_INPUT) return new Source(path.resolve("stdin"), decodeSource(fs.readFileSync(0), "standard input"));
  requireFile(file);
  return new Source(path.resolve(file), loader.read(file) ?? fail(undefined, `can't read '${file}'`));
}

/** Reads files that must be Crystal, for the command or option named `taker`. */
export function readCrystal(given: Arguments, loader: SourceLoader, files: string[], taker = given.command): Source[] {
  const script = files.find(isRubyFile);
  if (script) given.refuse(`${taker} reads Crystal, and '${script}' is Ruby`);
  return files.map((file) => readSource(loader, file));
}
