/** ENV, ARGV, PROGRAM_NAME and System. */
import type * as Os from "node:os";
import { requireBuiltin } from "../../host/node/require.js";
import type { RuntimeContext } from "../context.js";
import { fromText, toText, type Str } from "../strings.js";
import { nodeFileSystem } from "../../host/node/files.js";

export function variable({ host }: RuntimeContext, name: Str): Str | null {
  const value = host.env.get(toText(name));
  return value === undefined ? null : fromText(value);
}

export function setVariable({ host }: RuntimeContext, name: Str, value: Str | null): void {
  if (value === null) host.env.delete(toText(name));
  else host.env.set(toText(name), toText(value));
}

export function variableNames({ host }: RuntimeContext): Str[] {
  return [...host.env.keys()].map(fromText);
}

export function commandArguments({ host }: RuntimeContext): Str[] {
  return host.argv.map(fromText);
}

export function programName({ host }: RuntimeContext): Str {
  return fromText(host.programName);
}

export function processId(): number {
  return process.pid;
}

const os = (): typeof Os => requireBuiltin("node:os") as typeof Os;

export const processorCount = (): number => os().availableParallelism();

/** A program that is kept from the machine's files does not learn its name either. */
export function hostname({ host }: RuntimeContext): Str {
  return host.files === nodeFileSystem ? fromText(os().hostname()) : "localhost";
}
