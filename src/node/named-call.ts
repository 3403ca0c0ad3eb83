/** The arguments of `call(method, args, options)`, checked and converted. */
import { isMap } from "./built-ins.js";
import { type Converter, nameOf } from "./converter.js";
import type { ConvertedCall } from "./imports/arguments.js";
import { asyncOptions, call, checkOption } from "./option-checks.js";
import type { AsyncOptions, CallOptions } from "./options.js";

/** A guest's Hash arrives as a Map, often with symbols for keys, and may be passed on as keywords. */
function keywordsIn(kwargs: object): [string, unknown][] {
  return isMap(kwargs) ? Array.from(kwargs, ([key, value]) => [nameOf(key), value]) : Object.entries(kwargs);
}

export function namedCall(converter: Converter, method: string, args: readonly unknown[], options: CallOptions | undefined): ConvertedCall {
  if (options !== undefined || typeof method !== "string" || !Array.isArray(args)) checkOption(call, { method, args, options }, "call");
  const keywords = options?.kwargs ? keywordsIn(options.kwargs).map(([name, value]) => [name, converter.toValue(value)] as const) : [];
  const values = [];
  for (let index = 0; index < args.length; index++) values.push(converter.toValue(args[index]));
  return {
    args: values,
    keywords: keywords.length > 0 ? new Map(keywords) : undefined,
    block: options?.block && converter.toReference(options.block),
  };
}

export const signalIn = (options: AsyncOptions | undefined): AbortSignal | undefined =>
  options === undefined ? undefined : checkOption(asyncOptions, options, "options")?.signal;
