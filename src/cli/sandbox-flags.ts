/** The sandbox's flags, which `run` and `serve` share. */
import fs from "node:fs";
import path from "node:path";
import type { Policy } from "../sandbox/policy.js";
import type { Arguments, Option } from "./arguments.js";

export const SANDBOX_FLAGS: Record<string, Option> = {
  sandbox: { type: "boolean", help: "Grant no files, environment or input (the five below imply it)" },
  "time-limit": { type: "string", value: "TIME", help: "Stop after this long, such as 500ms or 2s" },
  "memory-limit": { type: "string", value: "SIZE", help: "Stop at this much memory, such as 256mb" },
  "allow-read": { type: "string", multiple: true, value: "DIR", help: "Grant a folder for reading" },
  "allow-write": { type: "string", multiple: true, value: "DIR", help: "Grant a folder for reading and writing" },
  "allow-env": { type: "string", multiple: true, value: "NAME", help: "Grant an environment variable" },
};

const MILLISECONDS = { "": 1, ms: 1, s: 1000, m: 60_000 };
const MEGABYTES = { "": 1, m: 1, mb: 1, g: 1024, gb: 1024 };

/** Any of the flags turns the sandbox on. */
export function policyFromFlags(given: Arguments): Policy | undefined {
  if (!Object.keys(SANDBOX_FLAGS).some((flag) => flag in given.values)) return undefined;

  function amount(flag: string, units: Record<string, number>, example: string): number | undefined {
    const text = given.text(flag);
    if (text === undefined) return undefined;
    const [, number, unit = ""] = /^(\d{1,9}(?:\.\d+)?)([a-z]{0,2})$/.exec(text.toLowerCase()) ?? [];
    const scaled = Number(number) * units[unit];
    return scaled > 0 ? scaled : given.refuse(`--${flag} expects an amount such as ${example}, not '${text}'`);
  }
  const folders = (flag: string): string[] =>
    given
      .list(flag)
      .map((folder) => (fs.existsSync(folder) ? path.resolve(folder) : given.refuse(`--${flag}: '${folder}' does not exist`)));
  return {
    limits: { timeMs: amount("time-limit", MILLISECONDS, "500ms or 2s"), memoryMb: amount("memory-limit", MEGABYTES, "256mb or 1gb") },
    allow: { read: folders("allow-read"), write: folders("allow-write"), env: given.list("allow-env") },
  };
}
