/** Case conversion and normalisation. Crystal maps each character by itself, whatever stands around it. */
import { bytesOf, type Str } from "../strings.js";
import { isLowercase, isUppercase, isWhitespace } from "./characters.js";
import { decodeLossless, encodeLossless } from "./utf8.js";

/** The members of Unicode::CaseOptions. */
const ASCII = 1;
const TURKIC = 2;
const FOLD = 4;

type Mapping = (char: string, options: number) => string;

const isCherokee = (char: string): boolean => /[\u13a0-\u13fd\uab70-\uabbf]/.test(char);

function fold(char: string): string {
  if (char === "ı") return char;
  if (isCherokee(char)) return char.toUpperCase();
  return Array.from(char.toLowerCase().toUpperCase(), (each) => each.toLowerCase()).join("");
}

const lower: Mapping = (char, options) => {
  if (options & ASCII && char > "\x7f") return char;
  if (options & TURKIC && (char === "I" || char === "İ")) return char === "I" ? "ı" : "i";
  return options & FOLD ? fold(char) : char.toLowerCase();
};

const upper: Mapping = (char, options) => {
  if (options & ASCII && char > "\x7f") return char;
  return options & TURKIC && char === "i" ? "İ" : char.toUpperCase();
};

/** The letters that have a title form of their own: Latin digraphs, and Greek ones with an iota below. */
const TITLE_FORMS = "ǅǈǋǲᾈᾉᾊᾋᾌᾍᾎᾏᾘᾙᾚᾛᾜᾝᾞᾟᾨᾩᾪᾫᾬᾭᾮᾯᾼῌῼ";

const title: Mapping = (char, options) => {
  const capital = upper(char, options);
  if (char <= "\x7f" || options & ASCII) return capital;
  // Georgian has capitals, but no title case.
  if (char >= "\u10d0" && char <= "\u10ff") return char;
  const own = [...TITLE_FORMS].find((form) => form.toLowerCase() === char.toLowerCase());
  if (own) return own;
  if (char === "ŉ") return capital;
  const [first, ...rest] = capital;
  return first + rest.map((each) => (each === "Ι" ? "\u0345" : each.toLowerCase())).join("");
};

function mapChars(text: Str, map: (char: string, index: number, all: string[]) => string): Str {
  return encodeLossless(Array.from(decodeLossless(text)).map(map).join(""));
}

export function downcase(text: Str, options: number): Str {
  if (typeof text === "string" && !(options & TURKIC)) return text.toLowerCase();
  // Sigma is the one letter that JavaScript lowers according to its neighbours.
  if (options === 0) return encodeLossless(decodeLossless(text).replaceAll("Σ", "σ").toLowerCase());
  return mapChars(text, (char) => lower(char, options));
}

export function upcase(text: Str, options: number): Str {
  if (typeof text === "string" && !(options & TURKIC)) return text.toUpperCase();
  return options === 0 ? encodeLossless(decodeLossless(text).toUpperCase()) : mapChars(text, (char) => upper(char, options));
}

export function capitalize(text: Str, options: number): Str {
  if (typeof text === "string" && !(options & TURKIC)) return text.charAt(0).toUpperCase() + text.slice(1).toLowerCase();
  return mapChars(text, (char, index) => (index === 0 ? title : lower)(char, options));
}

export function titleize(text: Str, options: number, underscoreToSpace: boolean): Str {
  let wordStart = true;
  return mapChars(text, (original) => {
    const char = underscoreToSpace && original === "_" ? " " : original;
    const mapped = (wordStart ? title : lower)(char, options);
    wordStart = isWhitespace(char.charCodeAt(0));
    return mapped;
  });
}

export function camelcase(text: Str, options: number, lowerFirst: boolean): Str {
  return mapChars(text, (char, index, all) => {
    if (index === 0) return (lowerFirst ? lower : title)(char, options);
    if (char === "_") return "";
    return index > 1 && all[index - 1] === "_" ? title(char, options) : char;
  });
}

/** A word starts at a capital that follows a small letter or a digit, or that ends a run of capitals and has a small letter next. */
export function underscore(text: Str, options: number): Str {
  const is = (test: (char: number) => boolean, char: string | undefined): boolean => {
    const code = char?.codePointAt(0);
    return code !== undefined && !(options & ASCII && code > 0x7f) && test(code);
  };
  const isDigit = (code: number): boolean => code >= 0x30 && code <= 0x39;
  return mapChars(text, (char, index, all) => {
    const before = all[index - 1];
    const startsWord =
      is(isUppercase, char) &&
      (is(isLowercase, before) || is(isDigit, before) || (is(isUppercase, before) && is(isLowercase, all[index + 1])));
    return (startsWord ? "_" : "") + lower(char, options);
  });
}

/** A character whose mapping is several characters stays as it is. */
function mapOne(mapping: Mapping, char: number, options: number): number {
  const mapped = mapping(String.fromCodePoint(char), options);
  const first = mapped.codePointAt(0) ?? char;
  return mapped === String.fromCodePoint(first) ? first : char;
}

export function downcaseChar(char: number, options: number): number {
  if (char < 0x80 && !(options & TURKIC)) return char >= 0x41 && char <= 0x5a ? char + 0x20 : char;
  return char === 0x130 && options === 0 ? 0x69 : mapOne(lower, char, options);
}

export function upcaseChar(char: number, options: number): number {
  if (char < 0x80 && !(options & TURKIC)) return char >= 0x61 && char <= 0x7a ? char - 0x20 : char;
  return mapOne(upper, char, options);
}

export function titlecaseChar(char: number, options: number): number {
  return mapOne(title, char, options);
}

/** In the order of Unicode::NormalizationForm. */
const FORMS = ["NFD", "NFC", "NFKD", "NFKC"];

export function normalize(text: Str, form: number): Str {
  if (typeof text === "string") return text;
  const normalized = encodeLossless(decodeLossless(text).normalize(FORMS[form]));
  return bytesOf(normalized) === text.bytes ? text : normalized;
}
