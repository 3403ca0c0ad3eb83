/** Checks the options and arguments of the Node API, and says which one is wrong. */
import { z } from "zod";
import { complaint } from "../../bridge/schemas.js";
import { pathOfUrl } from "../host/system.js";
import { OptionError } from "./errors.js";

const callback = z.custom<(text: string) => unknown>((given) => typeof given === "function", "expected a function");
export const file = z
  .union([z.string().min(1), z.instanceof(URL)], "expected a path or a file URL")
  .transform((given) => (typeof given === "string" ? given : pathOfUrl(given)));
const signal = z.instanceof(AbortSignal, { error: "expected an AbortSignal" }).optional();

export const bridgeOptions = z.strictObject({
  load: z.array(file).default([]),
  flags: z.array(z.string().min(1)).default([]),
  ruby: z.string('expected a version as a string, such as "4.0"').optional(),
  stdout: callback.optional(),
  stderr: callback.optional(),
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
  if (version === undefined) return;
  const [{ availableBuild }, { rubyAssets }] = await Promise.all([import("../ruby-vm/builds/index.js"), import("../host/ruby.js")]);
  availableBuild(version, rubyAssets);
}

export function checkOption<T>(schema: z.ZodType<T>, given: unknown, where: string): T {
  const parsed = schema.safeParse(given);
  if (parsed.success) return parsed.data;
  throw new OptionError(`${where}: ${complaint(parsed.error)}`);
}
