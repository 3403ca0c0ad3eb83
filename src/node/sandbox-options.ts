/** Checks the options that only a Sandbox has. */
import fs from "node:fs";
import path from "node:path";
import { z } from "zod";
import { bridgeOptions, file } from "./option-checks.js";

const granted = file
  .transform((given) => path.resolve(given))
  .refine((given) => fs.existsSync(given), { error: ({ input }) => `'${String(input)}' does not exist` });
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
