/** What `BigInt` needs beyond JavaScript's operators. */
import { Fault } from "../fault.js";
import { overflow } from "../numbers/narrow.js";
import { bytesOf, toText, type Str } from "../strings.js";
import { wideInt, type WideInt } from "../values.js";

const DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
const BASE_62 = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
const PREFIXES: Record<number, string | undefined> = { 2: "0b", 8: "0o", 10: "", 16: "0x" };

function tooLarge(error: unknown): never {
  throw error instanceof RangeError ? new Fault("OverflowError", "BigInt too large (the limit is 2**30 bits)") : error;
}

export function bigMultiply(a: bigint, b: bigint): bigint {
  try {
    return a * b;
  } catch (error) {
    return tooLarge(error);
  }
}

export function bigShiftLeft(value: bigint, count: bigint): bigint {
  try {
    return value << count;
  } catch (error) {
    return tooLarge(error);
  }
}

export function bigPower(base: bigint, exponent: bigint): bigint {
  // Checked first, since V8 would square for minutes before it noticed.
  if ((bigBitLength(base < 0n ? -base : base) - 1) * Number(exponent) > 2 ** 30) tooLarge(new RangeError());
  try {
    return base ** exponent;
  } catch (error) {
    return tooLarge(error);
  }
}

export function bigGcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
}

/** Of the two's complement form, without its sign. */
export function bigBitLength(value: bigint): number {
  const hexadecimal = (value < 0n ? ~value : value).toString(16);
  return hexadecimal.length * 4 + 28 - Math.clz32(parseInt(hexadecimal[0], 16));
}

export const bigToSigned = (value: bigint): WideInt => (BigInt.asIntN(128, value) === value ? wideInt(value) : overflow());

export const bigToUnsigned = (value: bigint): WideInt => (BigInt.asUintN(128, value) === value ? wideInt(value) : overflow());

export const bigLowBits = (value: bigint): WideInt => wideInt(BigInt.asUintN(128, value));

export function bigText(value: bigint, base: number): string {
  if (base <= 36) return value.toString(base);
  let text = "";
  for (let rest = value; rest > 0n; rest /= 62n) text = BASE_62[Number(rest % 62n)] + text;
  return text || "0";
}

/** Halving keeps the multiplications balanced, where adding one digit at a time would be quadratic. */
function valueOf(digits: number[], base: bigint): bigint {
  if (digits.length === 1) return BigInt(digits[0]);
  const half = digits.length >> 1;
  return valueOf(digits.slice(0, -half), base) * base ** BigInt(half) + valueOf(digits.slice(-half), base);
}

export function bigParse(text: Str, base: number): bigint {
  const [, sign, written = ""] = /^([+-]?)([\da-zA-Z]+)$/.exec(bytesOf(text).replace(/[_ \t-\r]/g, "")) ?? [];
  const digits = Array.from(base <= 36 ? written.toUpperCase() : written, (char) => DIGITS.indexOf(char));
  if (base < 2 || base > 62 || written === "" || digits.some((digit) => digit >= base)) {
    throw new Fault("ArgumentError", `Invalid BigInt: ${toText(text)}`);
  }
  const prefix = PREFIXES[base];
  const size = prefix === undefined ? valueOf(digits, BigInt(base)) : BigInt(prefix + written);
  return sign === "-" ? -size : size;
}
