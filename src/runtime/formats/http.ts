/** The checks that every field of every HTTP message goes through. */
import { bytesOf, type Str, WideString } from "../strings.js";

const TOKEN = /^[!#$%&'*+.^_`|~0-9A-Za-z-]+$/;
const CONTROL = /[\x00-\x08\x0a-\x1f\x7f]/;
const FOLDED = /[A-Z_]/g;

export const isHttpToken = (text: Str): boolean => typeof text === "string" && TOKEN.test(text);

export const isFieldValue = (text: Str): boolean => !CONTROL.test(bytesOf(text));

const fold = (name: string): string => name.replace(FOLDED, (letter) => (letter === "_" ? "-" : letter.toLowerCase()));

export function foldFieldName(name: Str): Str {
  if (typeof name !== "string") return new WideString(fold(name.bytes));
  return name.includes("_") ? fold(name) : name.toLowerCase();
}
