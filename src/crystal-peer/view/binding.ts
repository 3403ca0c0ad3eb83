/** Matching a call's shape, which is its count of arguments and its keywords, to the parameters of one signature. */
import type { CallParameter, CallSignature } from "../../image/surface.js";
import type { Type } from "../../runtime/types.js";
import { similarName } from "../../source/diagnostic.js";

export type Signature = CallSignature<Type>;
export type Parameter = CallParameter<Type>;

export interface CallShape {
  count: number;
  keywords: readonly string[];
  block: boolean;
}

const plural = (names: string[]): string => `keyword${names.length > 1 ? "s" : ""}: ${names.map((name) => `:${name}`).join(", ")}`;

/** The parameters that can be given by position, which are those before any splat. */
const positionalParams = ({ params, splatIndex }: Signature): Parameter[] => params.slice(0, splatIndex);

function splatOf({ params, splatIndex }: Signature): Parameter | undefined {
  return splatIndex !== undefined && params[splatIndex].name !== "" ? params[splatIndex] : undefined;
}

function wrongCount(signature: Signature, count: number): string {
  const positional = positionalParams(signature);
  const splat = splatOf(signature);
  const least = positional.filter(({ optional }) => !optional).length + (splat && signature.splatRequired ? 1 : 0);
  const expected = splat ? `${least}+` : least === positional.length ? least : `${least}..${positional.length}`;
  return `wrong number of arguments (given ${count}, expected ${expected})`;
}

const namedParams = ({ params, splatIndex }: Signature): Parameter[] => params.filter((_, index) => index !== splatIndex);

/** The complaint about keywords that none of the signatures has, if there are any. */
export function unknownKeywords(signatures: readonly Signature[], keywords: readonly string[]): string | undefined {
  const names = signatures.flatMap(namedParams).map(({ name }) => name);
  const unknown = keywords.filter((keyword) => !names.includes(keyword));
  if (unknown.length === 0 || signatures.some(({ doubleSplat }) => doubleSplat)) return undefined;
  const similar = similarName(unknown[0], names);
  return `unknown ${plural(unknown)}${similar ? ` (did you mean :${similar}?)` : ""}`;
}

/** The parameter of each argument, positional ones first, or what is wrong with the call. */
export function bind(signature: Signature, { count, keywords, block }: CallShape): Parameter[] | string {
  const positional = positionalParams(signature);
  const splat = splatOf(signature);
  const named = namedParams(signature);
  const unknown = unknownKeywords([signature], keywords);
  if (unknown) return unknown;
  if (count > positional.length && !splat) return wrongCount(signature, count);
  const bound = Array.from({ length: count }, (_, index) => positional[index] ?? splat);
  for (const keyword of keywords) {
    const param = named.find(({ name }) => name === keyword);
    if (param && bound.includes(param)) return `argument ${keyword} is given both by position and by keyword`;
    bound.push(param ?? { ...signature.doubleSplat!, name: keyword });
  }
  const missing = named.filter((param) => !param.optional && !bound.includes(param));
  const names = missing.map(({ name }) => name);
  if (missing.length > 0 && (keywords.length > 0 || !positional.includes(missing[0]))) return `missing ${plural(names)}`;
  if (missing.length > 0) return `${wrongCount(signature, count)}: missing ${names.join(", ")}`;
  if (splat && signature.splatRequired && count <= positional.length) return wrongCount(signature, count);
  return signature.block && signature.block !== "stored" && !block ? "no block given" : bound;
}
