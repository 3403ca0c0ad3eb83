/** String#to_i and String#to_f. Both give null for text that is not a number of the wanted type. */
import { Fault } from "../fault.js";
import { bytesOf, toText, type Str } from "../strings.js";
import { digitValue } from "./characters.js";
import { escapeString } from "./escapes.js";
import { strip } from "./split.js";

const PREFIX_BASES = new Map([
  ["b", 2],
  ["o", 8],
  ["x", 16],
]);

function digitInBase(char: number, base: number): number {
  const value = digitValue(char);
  if (value === 36) return base;
  return base === 62 && char >= 0x41 && char <= 0x5a ? value + 26 : value;
}

function fit(magnitude: number | bigint, negative: boolean, bits: number, signed: boolean): number | bigint | null {
  if (negative && !signed) return null;
  const limit = 2 ** (signed ? bits - 1 : bits);
  if (negative ? magnitude > limit : magnitude >= limit) return null;
  if (magnitude > Number.MAX_SAFE_INTEGER) return negative ? -magnitude : magnitude;
  return negative ? 0 - Number(magnitude) : Number(magnitude);
}

/** The common case, which needs none of the options: at most 15 decimal digits and nothing else. */
function plainDecimal(text: string): number | null {
  if (text.length === 0 || text.length > 15) return null;
  let value = 0;
  for (let at = 0; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 0x30;
    if (digit < 0 || digit > 9) return null;
    value = value * 10 + digit;
  }
  return value;
}

export function parseInteger(
  _type: unknown,
  text: Str,
  bits: number,
  signed: boolean,
  base: number,
  whitespace: boolean,
  underscore: boolean,
  prefix: boolean,
  strict: boolean,
  leadingZeroIsOctal: boolean,
): number | bigint | null {
  const plain = base === 10 && !leadingZeroIsOctal && typeof text === "string" ? plainDecimal(text) : null;
  if (plain !== null) return plain <= 0x7f || (plain <= 0x7fffffff && bits >= 32) ? plain : fit(plain, false, bits, signed);
  if ((base < 2 || base > 36) && base !== 62) throw new Fault("ArgumentError", `Invalid base ${base}`);

  const bytes = bytesOf(whitespace ? strip(text, true, true) : text);
  const negative = bytes[0] === "-";
  let at = negative || bytes[0] === "+" ? 1 : 0;
  if (bytes[at] === "0") {
    const prefixBase = prefix ? PREFIX_BASES.get(bytes.charAt(at + 1).toLowerCase()) : undefined;
    if (prefixBase) [base, at] = [prefixBase, at + 2];
    else if (leadingZeroIsOctal) [base, at] = [8, at + 1];
  }

  const first = at;
  let magnitude: number | bigint = 0;
  for (; at < bytes.length; at++) {
    if (underscore && bytes[at] === "_" && at > first && bytes[at - 1] !== "_") continue;
    const digit = digitInBase(bytes.charCodeAt(at), base);
    if (digit >= base) break;
    if (typeof magnitude === "number" && magnitude < 2 ** 46) magnitude = magnitude * base + digit;
    else magnitude = BigInt(magnitude) * BigInt(base) + BigInt(digit);
    if (magnitude > 2 ** 128) return null;
  }
  if (at === first || (strict && (at < bytes.length || bytes[at - 1] === "_"))) return null;
  return fit(magnitude, negative, bits, signed);
}

const SHORT_DECIMAL = /^-?\d{1,20}(?:\.\d{1,20})?$/;
const FLOAT = /^[-+]?(?:(\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|(inf(?:inity)?)|nan)/i;

function parseFloatAs(round: (value: number) => number, text: Str, whitespace: boolean, strict: boolean): number | null {
  const bytes = bytesOf(whitespace ? strip(text, true, true) : text);
  const match = FLOAT.exec(bytes);
  if (!match || (strict && match[0].length < bytes.length)) return null;
  const [literal, digits, infinity] = match;
  if (!digits) return infinity ? (literal[0] === "-" ? -Infinity : Infinity) : NaN;
  const value = round(Number(literal));
  const outOfRange = !Number.isFinite(value) || (value === 0 && /[1-9]/.test(digits));
  return outOfRange ? null : value;
}

export function parseFloat64(text: Str, whitespace: boolean, strict: boolean): number | null {
  if (typeof text === "string" && SHORT_DECIMAL.test(text)) return Number(text);
  return parseFloatAs((value) => value, text, whitespace, strict);
}

export function parseFloat32(text: Str, whitespace: boolean, strict: boolean): number | null {
  return parseFloatAs(Math.fround, text, whitespace, strict);
}

export function invalidNumber(typeName: string, text: Str): never {
  throw new Fault("ArgumentError", `Invalid ${typeName}: "${toText(escapeString(text, false))}"`);
}
