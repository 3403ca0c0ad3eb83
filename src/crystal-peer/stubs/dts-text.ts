/** Names, strings and comments as TypeScript writes them. */
import { docLines } from "./outline.js";
import type { TypeOutline } from "./outline.js";

const RESERVED = new Set(
  `await break case catch class const continue debugger default delete do else enum export extends false finally for function
  if implements import in instanceof interface let new null package private protected public return static super switch this throw true try
  typeof var void while with yield arguments eval`.split(/\s+/),
);

export const quoted = (text: string): string =>
  JSON.stringify(text).replace(/[\u2028\u2029]/g, (end) => `\\u${end.charCodeAt(0).toString(16)}`);

export const identifier = (name: string): string =>
  name.replace(/\W/gu, (character) => `$${character.codePointAt(0)!.toString(16)}$`).replace(/^\d/, "_$&");

export const label = (name: string): string => identifier(name) + (RESERVED.has(name) ? "_" : "");

/** Unquoted, `new` would declare a constructor. */
export const propertyKey = (name: string): string => (name === identifier(name) && name !== "" && name !== "new" ? name : quoted(name));

export function comment(doc: string | undefined): string[] {
  const lines = docLines(doc).map((line) => line.replaceAll("*/", "*\\/"));
  return lines.length <= 1 ? lines.map((line) => `/** ${line} */`) : ["/**", ...lines.map((line) => ` * ${line}`.trimEnd()), " */"];
}

/** Flat, so that no declaration can hide another: `Shop::Basket` is `Shop$Basket`, and its class `Shop$Basket$class`. */
export const flatName = ({ path }: TypeOutline): string => path.map(identifier).join("$");
