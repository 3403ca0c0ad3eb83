/** PCRE2's named classes of characters. Crystal turns on Unicode properties, so `\w` and `\d` reach beyond ASCII. */
import type { NamedClass } from "./tree.js";

const named = (ascii: string, unicode = ascii): NamedClass => ({ ascii, unicode });

export const complement = ({ ascii, unicode }: NamedClass): NamedClass => named(`[^${ascii}]`, `[^${unicode}]`);

export const ANY = named("\\s\\S");
export const NOT_NEWLINE = named("[^\\n]");
export const WORD = named("\\w", "\\p{L}\\p{N}\\p{Mn}\\p{Pc}");
export const VERTICAL_SPACE = named("\\n-\\r\\x85\\u2028\\u2029");
const DIGIT = named("\\d", "\\p{Nd}");
const SPACE = named("\\s", "\\t-\\r\\x85\\u180e\\p{Z}");
const HORIZONTAL_SPACE = named("\\t\\x20\\xa0\\u1680\\u180e\\u2000-\\u200a\\u202f\\u205f\\u3000");
const ALPHANUMERIC = named("A-Za-z\\d", "\\p{L}\\p{N}");
const ASCII_PUNCTUATION = "\\x21-\\x2f\\x3a-\\x40\\x5b-\\x60\\x7b-\\x7e";
const VISIBLE = "[\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}\\p{Cf}]";

const ESCAPES = new Map([
  ["d", DIGIT],
  ["w", WORD],
  ["s", SPACE],
  ["h", HORIZONTAL_SPACE],
  ["v", VERTICAL_SPACE],
]);

/** `\d` and the like; a capital letter is the complement. */
export function escapeClass(letter: string): NamedClass | undefined {
  const members = ESCAPES.get(letter.toLowerCase());
  return members && letter < "a" ? complement(members) : members;
}

const POSIX = new Map([
  ["alpha", named("A-Za-z", "\\p{L}")],
  ["lower", named("a-z", "\\p{Ll}")],
  ["upper", named("A-Z", "\\p{Lu}")],
  ["alnum", ALPHANUMERIC],
  ["ascii", named("\\x00-\\x7f")],
  ["blank", HORIZONTAL_SPACE],
  ["cntrl", named("\\x00-\\x1f\\x7f-\\x9f")],
  ["digit", DIGIT],
  ["graph", named("\\x21-\\x7e", VISIBLE)],
  ["print", named("\\x20-\\x7e", `${VISIBLE}\\p{Zs}`)],
  ["punct", named(ASCII_PUNCTUATION, `${ASCII_PUNCTUATION}\\p{P}`)],
  ["space", SPACE],
  ["word", WORD],
  ["xdigit", named("\\dA-Fa-f")],
]);

export function posixClass(name: string, caseless: boolean): NamedClass | undefined {
  return POSIX.get(caseless && (name === "lower" || name === "upper") ? "alpha" : name);
}

const SPECIAL_PROPERTIES = new Map([
  ["any", ANY],
  ["l&", named("A-Za-z", "\\p{LC}")],
  ["xan", ALPHANUMERIC],
  ["xsp", SPACE],
  ["xps", SPACE],
  ["xwd", WORD],
]);

function isKnownProperty(name: string): boolean {
  try {
    return new RegExp(`\\p{${name}}`, "u").unicode;
  } catch {
    return false;
  }
}

/** A category, a script or a yes-or-no property, as named in `\p{...}`. */
export function propertyClass(written: string): NamedClass | undefined {
  const special = SPECIAL_PROPERTIES.get(written.toLowerCase());
  if (special) return special;
  const [, prefix = "", name] = /^(?:(sc|scx|script|script_extensions)[:=])?([\w -]+)$/i.exec(written) ?? [];
  if (!name) return undefined;
  const words = name.toLowerCase().split(/[ _-]/);
  const spellings = [name.replace(/[ -]/g, "_"), words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join("_")];
  const prefixes = prefix === "" ? ["", "scx="] : [/x/i.test(prefix) ? "scx=" : "sc="];
  const property = prefixes.flatMap((each) => spellings.map((spelling) => each + spelling)).find(isKnownProperty);
  return property === undefined ? undefined : named(`\\p{${property}}`);
}

/** Letters that fold together although no case mapping leads from each to the others. */
const FOLDING_FAMILIES = ["kK\u212a", "sS\u017f", "åÅ\u212b", "σΣς", "\u03bc\u039c\u00b5", "ω\u03a9\u2126", "ßẞ", "βΒϐ", "θΘϑϴ", "φΦϕ"];

/** The characters that match `char` when case is ignored. */
export function caseVariants(char: number): number[] {
  const text = String.fromCodePoint(char);
  const family = FOLDING_FAMILIES.find((each) => each.includes(text));
  const variants = family ? [...family] : text === "ı" ? [] : [text.toLowerCase(), text.toUpperCase()];
  return variants.filter((each) => [...each].length === 1).map((each) => each.codePointAt(0) ?? char);
}
