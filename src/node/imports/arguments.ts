/**
 * Sorts the arguments of a JavaScript call into those by position, the keywords and the block.
 *
 * JavaScript marks none of them, so the method's parameters decide: a last function is the block if the method takes
 * one, and a last plain object is the keywords unless the method wants a Hash in its place.
 */
import { type Keywords, type Language, type OverloadDescription, type Reference, refusal, type Value } from "../../exchange/index.js";
import { camelCase } from "../../exchange/javascript-names.js";
import { isPlainObject } from "../built-ins.js";
import type { Converter } from "../converter.js";

export interface ConvertedCall {
  args: Value[];
  keywords?: Keywords;
  block?: Reference;
}

export interface Callee {
  name: string;
  /** As errors name it, such as `Dice#roll`. */
  label: string;
  language: Language;
  /** Undefined where the parameters are not known. */
  overloads: OverloadDescription[] | undefined;
}

type Entry = [name: string, value: unknown];

const parameterName = ({ named }: OverloadDescription, key: string): string | undefined =>
  (named.find(({ name }) => name === key) ?? named.find(({ name }) => camelCase(name) === key))?.name;

const hasRoom = ({ positional, splat }: OverloadDescription, count: number): boolean => splat || count <= positional.length;
const required = ({ positional }: OverloadDescription): number => positional.filter(({ optional }) => !optional).length;

function takesBlock({ overloads, language }: Callee, countBefore: number): boolean {
  if (!overloads) return true;
  // In Ruby any method may be given a block, and one that has no room for the function can mean nothing else.
  if (language === "ruby")
    return overloads.some((each) => countBefore >= required(each) && (each.block !== "none" || !hasRoom(each, countBefore + 1)));
  return (
    overloads.some(({ block }) => block === "required") ||
    overloads.some((each) => each.block === "optional" && countBefore >= required(each))
  );
}

/** Whether the object at `index` is keywords. */
function isKeywords({ overloads, language }: Callee, object: Record<string, unknown>, index: number): boolean {
  if (!overloads) return language === "ruby" && Object.keys(object).length > 0;
  const inPlace = overloads.flatMap(({ positional }) => positional[index] ?? []);
  if (inPlace.some(({ hash, optional }) => hash === "wanted" && !optional)) return false;
  const keys = Object.keys(object);
  if (keys.length === 0) return !inPlace.some(({ hash, optional }) => hash === "wanted" || (hash === "allowed" && !optional));
  const isFree = (overload: OverloadDescription, key: string): boolean => {
    const name = parameterName(overload, key);
    return name !== undefined && !overload.positional.slice(0, index).some((taken) => taken.name === name);
  };
  if (overloads.some((overload) => keys.every((key) => isFree(overload, key)))) return true;
  if (inPlace.some(({ hash, optional }) => hash !== "refused" && !optional)) return false;
  if (language === "ruby" || overloads.some(({ doubleSplat }) => doubleSplat)) return true;
  return !inPlace.some(({ hash }) => hash !== "refused") && !overloads.some(({ splat, positional }) => splat && index >= positional.length);
}

function keywordEntries({ overloads = [] }: Callee, object: Record<string, unknown>): Entry[] {
  const nameFor = (key: string): string => overloads.map((overload) => parameterName(overload, key)).find(Boolean) ?? key;
  return Object.entries(object).flatMap(([key, value]): Entry[] => (value === undefined ? [] : [[nameFor(key), value]]));
}

/** Takes out each `undefined` that stands for a parameter with a default. What comes after the first must then go by name. */
function selectDefaults({ overloads, label, language }: Callee, given: unknown[]): Entry[] {
  const mayOmit = (index: number): boolean => !overloads?.every(({ positional }) => positional[index]?.optional === false);
  while (given.length > 0 && given.at(-1) === undefined && mayOmit(given.length - 1)) given.pop();
  const isSkipped = (overload: OverloadDescription, index: number): boolean =>
    given[index] === undefined && overload.positional[index]?.optional === true;
  const overload = overloads?.find((each) => hasRoom(each, given.length) && given.some((_, index) => isSkipped(each, index)));
  if (!overload) return [];
  const first = given.findIndex((_, index) => isSkipped(overload, index));
  if (language === "ruby" || given.length > overload.positional.length) {
    const { name } = overload.positional[first];
    throw refusal("ArgumentError", `${label}: argument ${name} cannot be left out, since those after it go by position`, language);
  }
  const later = given.flatMap((value, index): Entry[] =>
    index > first && !isSkipped(overload, index) ? [[overload.positional[index].name, value]] : [],
  );
  given.length = first;
  return later;
}

/** Ruby's own complaints name neither the method nor the parameter. */
function checkRubyCall({ overloads, label }: Callee, count: number, keywords: Entry[]): void {
  if (overloads?.length !== 1) return;
  const [overload] = overloads;
  const { positional, named, doubleSplat } = overload;
  const fail = (problem: string): never => {
    throw refusal("ArgumentError", `${label}: ${problem}`, "ruby");
  };
  const takesKeywords = named.length > 0 || doubleSplat;
  const given = count + (keywords.length > 0 && !takesKeywords ? 1 : 0);
  const needed = positional.filter(({ optional }) => !optional).map(({ name }) => name);
  if (given < needed.length) fail(`missing ${needed.slice(given).join(", ")}`);
  if (!hasRoom(overload, given))
    fail(`too many arguments (given ${given}, takes ${positional.map(({ name }) => name).join(", ") || "none"})`);
  const missing = named.filter(({ name, optional }) => !optional && !keywords.some(([key]) => key === name));
  const unknown = doubleSplat || !takesKeywords ? [] : keywords.filter(([key]) => !named.some(({ name }) => name === key));
  if (unknown.length > 0) fail(`unknown keyword: ${unknown.map(([key]) => `:${key}`).join(", ")}`);
  if (missing.length > 0) fail(`missing keyword: ${missing.map(({ name }) => `:${name}`).join(", ")}`);
}

function converted(converter: Converter, callee: Callee, parameter: string | number, value: unknown): Value {
  try {
    return converter.toValue(value);
  } catch (error) {
    const name = typeof parameter === "string" ? parameter : (callee.overloads?.[0]?.positional[parameter]?.name ?? parameter + 1);
    if (error instanceof Error) error.message = `${callee.label}: argument ${name}: ${error.message}`;
    throw error;
  }
}

/** Takes `given` apart. `isFunction` tells a function from an imported class, which JavaScript calls one too. */
export function sortArguments(
  converter: Converter,
  callee: Callee,
  given: unknown[],
  isFunction: (value: unknown) => boolean,
): ConvertedCall {
  const hasBlock = isFunction(given.at(-1)) && takesBlock(callee, given.length - 1);
  const block = hasBlock ? converter.toReference(given.pop() as object) : undefined;
  while (given.at(-1) === undefined && isPlainObject(given.at(-2)) && !callee.overloads?.some((each) => hasRoom(each, given.length)))
    given.pop();
  const last = given.at(-1);
  const isNamed = isPlainObject(last) && isKeywords(callee, last, given.length - 1);
  const entries = isNamed ? keywordEntries(callee, given.pop() as Record<string, unknown>) : [];
  if (given.includes(undefined)) entries.unshift(...selectDefaults(callee, given));
  if (callee.language === "ruby") checkRubyCall(callee, given.length, entries);
  const keywords = entries.map(([name, value]) => [name, converted(converter, callee, name, value)] as const);
  return {
    args: given.map((value, index) => converted(converter, callee, index, value)),
    keywords: keywords.length > 0 ? new Map(keywords) : undefined,
    block,
  };
}
