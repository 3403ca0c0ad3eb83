/** The sandbox's command-line flags, which `run` and `serve` share. */
import fs from "node:fs";
import path from "node:path";
import type { Policy } from "./policy.js";

/** For `parseArgs` of node:util. */
export const SANDBOX_FLAGS = {
  sandbox: { type: "boolean" },
  "time-limit": { type: "string" },
  "memory-limit": { type: "string" },
  "allow-read": { type: "string", multiple: true },
  "allow-write": { type: "string", multiple: true },
  "allow-env": { type: "string", multiple: true },
} as const;

export interface SandboxFlags {
  sandbox?: boolean;
  "time-limit"?: string;
  "memory-limit"?: string;
  "allow-read"?: string[];
  "allow-write"?: string[];
  "allow-env"?: string[];
}

const MILLISECONDS = { "": 1, ms: 1, s: 1000, m: 60_000 };
const MEGABYTES = { "": 1, m: 1, mb: 1, g: 1024, gb: 1024 };

/** Any of the flags turns the sandbox on. `refuse` is given the message for a wrong one. */
export function policyFromFlags(flags: SandboxFlags, refuse: (message: string) => never): Policy | undefined {
  if (!Object.keys(SANDBOX_FLAGS).some((flag) => flags[flag as keyof SandboxFlags])) return undefined;

  function amount(flag: "time-limit" | "memory-limit", units: Record<string, number>, example: string): number | undefined {
    const text = flags[flag];
    if (text === undefined) return undefined;
    const [, number, unit = ""] = /^(\d{1,9}(?:\.\d+)?)([a-z]{0,2})$/.exec(text.toLowerCase()) ?? [];
    const scaled = Number(number) * units[unit];
    return scaled > 0 ? scaled : refuse(`--${flag} expects an amount such as ${example}, not '${text}'`);
  }
  function folders(flag: "allow-read" | "allow-write"): string[] {
    return (flags[flag] ?? []).map((folder) =>
      fs.existsSync(folder) ? path.resolve(folder) : refuse(`--${flag}: '${folder}' does not exist`),
    );
  }
  return {
    limits: { timeMs: amount("time-limit", MILLISECONDS, "500ms or 2s"), memoryMb: amount("memory-limit", MEGABYTES, "256mb or 1gb") },
    allow: { read: folders("allow-read"), write: folders("allow-write"), env: flags["allow-env"] ?? [] },
  };
}
