/** ENV, ARGV, PROGRAM_NAME and System. */
import type { RuntimeContext } from "../context.js";
import { fromText, toText, type Str } from "../strings.js";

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

export const processId = ({ host }: RuntimeContext): number => host.platform.processId;

export const userId = ({ host }: RuntimeContext): number => host.platform.userId?.() ?? 0;

export const processorCount = ({ host }: RuntimeContext): number => host.platform.processorCount();

export const hostname = ({ host }: RuntimeContext): Str => fromText(host.hostname());
