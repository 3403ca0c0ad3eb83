/** Checks the options and arguments of the Node API, and says which one is wrong. */
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { z } from "zod";
import { complaint } from "../../bridge/schemas.js";
import { OptionError } from "./errors.js";

const callback = z.custom<(text: string) => unknown>((given) => typeof given === "function", "expected a function");
const file = z
  .union([z.string().min(1), z.instanceof(URL)], "expected a path or a file URL")
  .transform((given) => (typeof given === "string" ? given : fileURLToPath(given)));
const granted = file
  .transform((given) => path.resolve(given))
  .refine((given) => fs.existsSync(given), { error: ({ input }) => `'${String(input)}' does not exist` });
const signal = z.instanceof(AbortSignal, { error: "expected an AbortSignal" }).optional();
const limit = z
  .number()
  .positive()
  .max(2 ** 31)
  .optional();

/** Takes `process.env`, which is no plain object, and whose type lets a variable be undefined. */
const variables = z
  .custom<object>((given) => typeof given === "object" && given !== null && !(Symbol.iterator in given))
  .transform((given) => Object.entries(given).filter(([, value]) => value !== undefined))
  .pipe(z.array(z.tuple([z.string(), z.string()])))
  .transform((entries) => Object.fromEntries(entries));

export const bridgeOptions = z.strictObject({
  load: z.array(file).default([]),
  flags: z.array(z.string().min(1)).default([]),
  ruby: z.string('expected a version as a string, such as "4.0"').optional(),
  stdout: callback.optional(),
  stderr: callback.optional(),
});

export const sandboxOptions = bridgeOptions.extend({
  limits: z.strictObject({ timeMs: limit, memoryMb: limit }).optional(),
  allow: z
    .strictObject({
      read: z.array(granted).optional(),
      write: z.array(granted).optional(),
      env: z.union([z.array(z.string()), variables], "expected names, or an object of strings").optional(),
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
      kwargs: z
        .custom<object>((given) => typeof given === "object" && given !== null && !Array.isArray(given), "expected an object")
        .optional(),
      block: z.custom<object>((given) => Object(given) === given, "expected a function").optional(),
      signal,
    })
    .optional(),
});

export const asyncOptions = z.looseObject({ signal }).optional();
export const rubyEvalOptions = z.looseObject({ file: text.optional() }).default({});
export const importOptions = z.strictObject({ plain: z.boolean().default(false) });

/** Ruby starts only when it is needed, but a version that cannot be run is refused at once. */
export async function checkRuby(version: string | undefined): Promise<void> {
  if (version !== undefined) (await import("../host/node/ruby-assets.js")).nodeRubyAssets.find(version);
}

export function checkOption<T>(schema: z.ZodType<T>, given: unknown, where: string): T {
  const parsed = schema.safeParse(given);
  if (parsed.success) return parsed.data;
  throw new OptionError(`${where}: ${complaint(parsed.error)}`);
}
