/** What each language's named classes hold, written as the inside of a JavaScript class. */
import { escapeClass, posixClass, propertyClass, WORD } from "../../runtime/text/regex/classes.js";
import type { RegexSyntax } from "./tree.js";

const DIGIT = "0-9";
const ASCII_WORD = "0-9A-Z_a-z";
const HEX_DIGIT = "0-9A-Fa-f";
const RUBY_WORD = "\\p{Alphabetic}\\p{M}\\p{Nd}\\p{Pc}";
const RUBY_GRAPH = "[^\\p{White_Space}\\p{Cc}\\p{Cn}]";

const ESCAPES: Record<"ruby" | "javascript", Record<string, string | undefined>> = {
  ruby: { d: DIGIT, w: ASCII_WORD, s: "\\t-\\r\\x20", h: HEX_DIGIT },
  javascript: { d: DIGIT, w: ASCII_WORD, s: "\\t-\\r\\ufeff\\p{Z}" },
};

const RUBY_POSIX = new Map([
  ["alpha", "\\p{Alphabetic}"],
  ["upper", "\\p{Uppercase}"],
  ["lower", "\\p{Lowercase}"],
  ["digit", "\\p{Nd}"],
  ["alnum", "\\p{Alphabetic}\\p{Nd}"],
  ["space", "\\p{White_Space}"],
  ["blank", "\\t\\p{Zs}"],
  ["cntrl", "\\p{Cc}"],
  ["punct", "\\p{P}\\x24\\x2b\\x3c-\\x3e\\x5e\\x60\\x7c\\x7e"],
  ["graph", RUBY_GRAPH],
  ["print", `${RUBY_GRAPH}\\p{Z}`],
  ["xdigit", HEX_DIGIT],
  ["word", RUBY_WORD],
  ["ascii", "\\x00-\\x7f"],
]);

/** What `\b` takes for a word. Ruby's is not its `\w`. */
export const BOUNDARY_WORDS: Record<RegexSyntax, string> = {
  ruby: `${RUBY_WORD}\\xb2\\xb3\\xb9\\xbc-\\xbe`,
  crystal: WORD.unicode,
  javascript: ASCII_WORD,
};

/** `letter` is in lower case. */
export const escapeDefinition = (syntax: RegexSyntax, letter: string): string | undefined =>
  syntax === "crystal" ? escapeClass(letter)?.unicode : ESCAPES[syntax][letter];

export const posixDefinition = (syntax: RegexSyntax, name: string): string | undefined =>
  syntax === "crystal" ? posixClass(name, false)?.unicode : RUBY_POSIX.get(name);

export function propertyDefinition(syntax: RegexSyntax, name: string): string | undefined {
  if (syntax === "crystal") return propertyClass(name)?.unicode;
  const lower = name.toLowerCase();
  // A script is itself in Ruby, and in Crystal also what it shares with others.
  return lower === "punct" ? "\\p{P}" : (RUBY_POSIX.get(lower) ?? propertyClass(name)?.unicode.replace("{scx=", "{sc="));
}
