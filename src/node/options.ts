/** The options of the Node API, and their checks. */
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { z } from "zod";
import { complaint } from "../../bridge/schemas.js";
import type { Allowances, Limits } from "../sandbox/policy.js";
import { OptionError } from "./errors.js";

export type Language = "crystal" | "ruby";

export interface BridgeOptions {
  /** Files to load first. The Crystal ones form one program, and the `.rb` ones run after it. */
  load?: readonly (string | URL)[];
  /** Compile-time flags, as `-D` gives them. */
  flags?: readonly string[];
  /** Receives what guests print. By default that goes to the process's own stream. */
  stdout?: (text: string) => unknown;
  stderr?: (text: string) => unknown;
}

export interface SandboxOptions extends BridgeOptions {
  limits?: Limits;
  allow?: Allowances;
}

/** A file, several files, or source text. */
export type Loadable = string | URL | readonly (string | URL)[] | { path: string | URL } | { source: string; language: Language };

export interface CallOptions {
  kwargs?: Readonly<Record<string, unknown>>;
  /** A function, or a handle of a proc. */
  block?: ((...args: never[]) => unknown) | object;
}

const callback = z.custom<(text: string) => unknown>((given) => typeof given === "function", "expected a function");
const file = z
  .union([z.string().min(1), z.instanceof(URL)], "expected a path or a file URL")
  .transform((given) => (typeof given === "string" ? given : fileURLToPath(given)));
const granted = file
  .transform((given) => path.resolve(given))
  .refine((given) => fs.existsSync(given), { error: ({ input }) => `'${String(input)}' does not exist` });
const limit = z
  .number()
  .positive()
  .max(2 ** 31)
  .optional();

export const bridgeOptions = z.strictObject({
  load: z.array(file).default([]),
  flags: z.array(z.string().min(1)).default([]),
  stdout: callback.optional(),
  stderr: callback.optional(),
});

export const sandboxOptions = bridgeOptions.extend({
  limits: z.strictObject({ timeMs: limit, memoryMb: limit }).optional(),
  allow: z
    .strictObject({
      read: z.array(granted).optional(),
      write: z.array(granted).optional(),
      env: z.union([z.array(z.string()), z.record(z.string(), z.string())], "expected names, or an object of strings").optional(),
    })
    .optional(),
});

export const loadable = z.union(
  [
    file.transform((given) => ({ paths: [given] })),
    z.array(file).transform((paths) => ({ paths })),
    z.strictObject({ path: file }).transform((given) => ({ paths: [given.path] })),
    z.strictObject({ source: z.string(), language: z.enum(["crystal", "ruby"]) }),
  ],
  'expected a path, an array of paths, or { source, language: "crystal" | "ruby" }',
);

export const text = z.string();
export const definition = z.object({ name: z.string().min(1), function: callback });

export const call = z.strictObject({
  method: z.string().min(1),
  args: z.custom<readonly unknown[]>(Array.isArray, "expected an array"),
  options: z
    .strictObject({
      kwargs: z.custom<object>((given) => typeof given === "object" && given !== null, "expected an object").optional(),
      block: z.custom<object>((given) => Object(given) === given, "expected a function").optional(),
    })
    .optional(),
});

export function checkOption<T>(schema: z.ZodType<T>, given: unknown, where: string): T {
  const parsed = schema.safeParse(given);
  if (parsed.success) return parsed.data;
  throw new OptionError(`${where}: ${complaint(parsed.error)}`);
}
