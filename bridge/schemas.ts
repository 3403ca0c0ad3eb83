/** The shape of every message. These both check what arrives and generate the OpenRPC document. */
import * as z from "zod";
import { INVALID_PARAMS, ProtocolError } from "./errors.js";
import { untagged } from "./line-scan.js";
import { PACKED_TYPES } from "./packed.js";

const handleId = z.int().nonnegative();
const language = z.enum(["crystal", "ruby"]);
const names = z.array(z.string());

/** The codec checks a value as it decodes it, one level at a time, so that it can hold it to the nesting limit. */
export const value = z.unknown().meta({ $ref: "#/components/schemas/Value" });

/** Checks without copying, which would lose a key named `__proto__`. */
const keywords = z
  .custom<Record<string, unknown>>((json) => typeof json === "object" && json !== null && !Array.isArray(json), "expected an object")
  .meta({ type: "object", additionalProperties: { $ref: "#/components/schemas/Value" } });

/** Base64, or the id of an attachment. */
const binary = z.union([z.string().meta({ contentEncoding: "base64" }), handleId]);

const handleDetails = {
  class: z.string().optional(),
  kind: z.enum(["object", "type", "callable", "string", "array", "hash"]).optional(),
  type: z.string().optional(),
  language: z.string().optional(),
};

/** The objects that stand for what JSON has no form of, by their `$` key. */
export const tagged = {
  $int: z.strictObject({ $int: z.string().regex(/^-?\d+$/, "expected decimal digits") }),
  $float: z.strictObject({
    $float: z.string().regex(/^(NaN|-?(Infinity|\d+(\.\d+)?([eE][-+]?\d+)?))$/, "expected a number, NaN or Infinity"),
  }),
  $sym: z.strictObject({ $sym: z.string() }),
  $bytes: z.strictObject({ $bytes: binary, text: z.boolean().optional() }),
  $hash: z.strictObject({ $hash: z.array(z.tuple([value, value])) }),
  $set: z.strictObject({ $set: z.array(value) }),
  $range: z.strictObject({ $range: z.tuple([value, value]), exclusive: z.boolean().optional() }),
  $time: z.strictObject({ $time: z.int(), nanoseconds: z.int().min(0).max(999_999_999).optional(), offset: z.int().nullish() }),
  $regex: z
    .strictObject({ $regex: z.string(), flags: z.string().optional(), syntax: z.enum(["ruby", "crystal", "javascript"]).optional() })
    .refine(({ flags = "", syntax }) => (syntax === "javascript" ? /^[dgimsuvy]*$/ : /^[imx]*$/).test(flags), {
      path: ["flags"],
      error: "expected any of i, m and x, or in JavaScript's syntax its own",
    }),
  $ref: z.strictObject({ $ref: handleId, ...handleDetails }),
  $peer: z.strictObject({ $peer: handleId, ...handleDetails, like: value.optional(), iterable: z.boolean().optional() }),
  $type: z.strictObject({ $type: z.string() }),
  $packed: z.strictObject({ $packed: binary, type: z.enum(PACKED_TYPES) }),
  $rows: z.strictObject({ $rows: z.array(value), columns: z.array(value) }),
  $record: z.strictObject({ $record: z.string(), fields: keywords }),
  $records: z.strictObject({ $records: z.string(), fields: keywords }),
};

const exactNumber = z
  .number()
  .refine((id) => Math.abs(id) <= Number.MAX_SAFE_INTEGER, "a number past 53 bits may have lost digits; use a string");
export const messageId = z.union([exactNumber, z.string(), z.null()]);

export const request = z.object({
  jsonrpc: z.literal("2.0"),
  id: messageId.optional(),
  method: z.string(),
  params: z.custom<object>((json) => typeof json === "object", "expected an object").optional(),
});

const errorObject = z.object({ code: z.int(), message: z.string(), data: z.unknown().optional() });
export type ErrorObject = z.infer<typeof errorObject>;

export const response = z.object({ jsonrpc: z.literal("2.0"), id: messageId, result: value.optional(), error: errorObject.nullish() });

const diagnostic = z.looseObject({
  severity: z.enum(["error", "warning"]),
  message: z.string(),
  file: z.string().optional(),
  line: z.int().optional(),
  column: z.int().optional(),
  hint: z.string().optional(),
});

export const errorData = z.object({
  language: z.string().optional(),
  class: z.string().optional(),
  rubyClass: z.string().optional(),
  backtrace: names.optional(),
  exception: value.optional(),
  fields: keywords.optional(),
  hint: z.string().optional(),
  cause: errorObject.optional(),
  token: z.int().optional(),
  status: z.int().optional(),
  limit: z.enum(["time", "memory"]).optional(),
  diagnostics: z.array(diagnostic).optional(),
});

const methodDescription = z.object({ name: z.string(), signatures: names, enumerates: z.boolean() });

const loadParams = z
  .strictObject({ path: z.string().optional(), paths: names.optional(), source: z.string().optional(), language: language.optional() })
  .refine((params) => [params.path, params.paths, params.source].filter((given) => given !== undefined).length === 1, {
    error: "expected one of path, paths and source",
  })
  .refine((params) => params.source === undefined || params.language !== undefined, { error: "source needs a language" });

/** Every method that the server answers. `call` and `release` also go the other way. */
export const methods = {
  hello: {
    summary: "Gives the protocol's version, and turns on the extensions that are named.",
    params: z.strictObject({
      types: z.boolean().optional().describe("Classes and modules travel by name, and are not counted."),
      scopes: z.boolean().optional().describe("A `call` of a block has the `scope` of Crystal's `with scope yield`."),
      overlap: z.boolean().optional().describe("Each `call` and `output` of the server names the request that it is `during`."),
      runaways: z.boolean().optional().describe("A request that runs out of time is `stopped` alone where it can be."),
      programs: z.boolean().optional().describe("As `types`, with names that end in the number that `loadProgram` was given."),
      packed: z.boolean().optional().describe("Allows `$packed`, `$rows` and attachments."),
      spool: z
        .strictObject({ input: z.int().min(3), output: z.int().min(3), token: z.string().min(8) })
        .optional()
        .describe("The descriptors of two files for attachments, which both have the token from their fifth byte on."),
      records: z.boolean().optional().describe("As `types`, and plain records and enum members cross by value."),
      regexes: z.enum(["ruby", "own"]).optional().describe("Each `$regex` names its `syntax`, which is Ruby's or its own."),
    }),
    result: z.object({ protocol: z.literal(1), version: z.string(), spool: z.boolean().optional() }),
  },
  load: {
    summary: "Runs a file, several files as one program, or source text, and gives the names that it defined.",
    params: loadParams,
    result: names,
  },
  loadProgram: {
    summary: "As `load`, under a number. It also gives the `inputs` that compiling read; given those, it reads them and not the files.",
    params: z.strictObject({ program: z.int().positive(), load: loadParams, inputs: keywords.optional() }),
    result: z.object({ names, inputs: keywords.nullable() }),
  },
  unload: {
    summary: "Runs the `at_exit` blocks of numbered programs, and drops them.",
    params: z.strictObject({ programs: z.array(z.int()) }),
    result: z.null(),
  },
  attach: {
    summary:
      "Adds base64, or the bytes at an offset and length of the spool, to an attachment, whose id a later `$bytes` or `$packed` can give in place of its own.",
    params: z.strictObject({
      id: handleId,
      data: z.string().optional(),
      spooled: z.tuple([z.int().nonnegative(), z.int().positive()]).optional(),
    }),
    result: z.null(),
  },
  rewind: {
    summary: "Says that the block of a `batch` call has stopped after `taken` yields in all. The rest come one at a time.",
    params: z.strictObject({ request: messageId, taken: z.int().nonnegative() }),
    result: z.null(),
  },
  snapshot: {
    summary: "Writes down the objects, class variables and constants of the numbered programs, for `restore` of the same version.",
    params: z.strictObject({}),
    result: z.string(),
  },
  restore: {
    summary: "Takes over a snapshot, handles included, after the same programs have been loaded. Gives the `$peer`s that it holds.",
    params: z.strictObject({ state: z.string() }),
    result: z.object({ peers: z.array(z.int()) }),
  },
  deadlock: {
    summary: "Answers `stalled`: no call will come to wake those that wait, so they raise.",
    params: z.strictObject({}),
    result: z.null(),
  },
  eval: {
    summary: "Runs code and gives its value. Crystal is typed against the latest program.",
    params: z.strictObject({ language, source: z.string(), file: z.string().optional() }),
    result: value,
  },
  constant: {
    summary: "Gives the value of a constant, such as `A::B`.",
    params: z.strictObject({ name: z.string().min(1) }),
    result: value,
  },
  call: {
    summary: "Calls a method. A null receiver is the top level.",
    params: z.strictObject({
      receiver: value.optional(),
      method: z.string().min(1),
      args: z.array(value).optional(),
      kwargs: keywords.optional(),
      block: value.optional(),
      result: z.enum(["unused", "reference"]).optional(),
      during: messageId.optional(),
      batch: z.boolean().optional().describe("The block can take many yields in one `call`."),
      blocking: z.boolean().optional(),
    }),
    result: value,
  },
  describe: {
    summary: "Describes a class or module, the class of an object, or with a null receiver the top level.",
    params: z.strictObject({ receiver: value.optional() }),
    result: z.object({
      name: z.string(),
      kind: z.enum(["class", "struct", "enum", "module"]),
      ancestors: names,
      superclass: z.string().nullable(),
      modules: names.optional(),
      enumerable: z.boolean(),
      comparable: z.boolean(),
      copyable: z.boolean(),
      fields: names,
      constants: names,
      instanceMethods: z.array(methodDescription),
      classMethods: z.array(methodDescription),
      type: z.string().optional(),
      values: z.array(value).optional(),
    }),
  },
  define: {
    summary: "Makes a function of the client callable from Ruby as `Host.name`.",
    params: z.strictObject({ name: z.string().min(1), function: value }),
    result: z.null(),
  },
  release: {
    summary: "Takes `count` from each handle's count. A handle that reaches zero is gone.",
    params: z.strictObject({ refs: z.array(z.tuple([handleId, z.int().positive()])) }),
    result: z.null(),
  },
  stats: {
    summary: "Counts the objects that each side holds for the other.",
    params: z.strictObject({}),
    result: z.object({ handles: z.int(), peers: z.int(), memoryBytes: z.int(), rubyLoaded: z.boolean() }),
  },
  import: {
    summary: "As `load`, but runs a file only once, and gives its `constants`, its `functions`, and the `receiver` to call those on.",
    params: loadParams,
    result: value,
  },
  reflect: {
    summary:
      "Gives for each object its class (`types`), for each class its `members`, or for each object the values of its `getters` (`fields`).",
    params: z.strictObject({ what: z.enum(["types", "members", "fields"]), objects: z.array(value), getters: z.array(names).optional() }),
    result: value,
  },
  cancel: {
    summary: "Unwinds a request from where it waits, as a `break` would. It then fails with -32004.",
    params: z.strictObject({ id: messageId }),
    result: z.null(),
  },
  shutdown: { summary: "Answers, then exits with status 0.", params: z.strictObject({}), result: z.null() },
  "rpc.discover": { summary: "Gives this document.", params: z.strictObject({}), result: z.looseObject({ openrpc: z.string() }) },
};

/** The params of `overdue` and of `stopped`. */
export const runaway = z.object({ id: messageId, location: z.string().optional() });

/** The params of the server's `output` notification. */
export const output = z.object({
  stream: z.enum(["stdout", "stderr"]),
  text: z.string(),
  bytes: z.string().optional(),
  during: messageId.optional(),
});

export type MethodName = keyof typeof methods;
export type Params<Name extends MethodName> = z.infer<(typeof methods)[Name]["params"]>;
export type Result<Name extends MethodName> = z.infer<(typeof methods)[Name]["result"]>;

/** Says what is wrong and where, such as `limits.timeMs: expected number, received string`. */
export function complaint(error: z.ZodError): string {
  const located = ({ path, message }: z.core.$ZodIssue): string =>
    (path.length > 0 ? `${path.join(".")}: ` : "") + message.replace(/^Invalid input: /, "");
  return error.issues.slice(0, 3).map(located).join("; ");
}

/** Many languages write an optional member that has no value as null. */
function withoutNulls(schema: z.ZodType, json: unknown): unknown {
  if (!(schema instanceof z.ZodObject) || typeof json !== "object" || json === null || Array.isArray(json)) return json;
  const isLeftOut = ([key, member]: [string, unknown]): boolean => member === null && schema.shape[key] instanceof z.ZodOptional;
  return Object.fromEntries(Object.entries(json).filter((entry) => !isLeftOut(entry)));
}

/** Where the protocol itself wants a number, as in a `$ref`, 7.0 is 7. */
function untagAt(json: unknown, [key, ...deeper]: PropertyKey[]): void {
  if (typeof json !== "object" || json === null || key === undefined || !Object.hasOwn(json, key)) return;
  const holder = json as Record<PropertyKey, unknown>;
  if (deeper.length > 0) untagAt(holder[key], deeper);
  else holder[key] = untagged(holder[key]);
}

export function parse<T>(schema: z.ZodType<T>, json: unknown): z.ZodSafeParseResult<T> {
  const parsed = schema.safeParse(json);
  if (parsed.success) return parsed;
  for (const { path } of parsed.error.issues) untagAt(json, path);
  return schema.safeParse(withoutNulls(schema, json));
}

export function checked<T>(schema: z.ZodType<T>, json: unknown, what: string, code = INVALID_PARAMS): T {
  const parsed = parse(schema, json);
  if (parsed.success) return parsed.data;
  throw new ProtocolError(code, `invalid ${what}: ${complaint(parsed.error)}`);
}
