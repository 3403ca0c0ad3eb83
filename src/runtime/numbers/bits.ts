/** Natives that look at an integer's bits or digits. */
import { wideInt } from "../values.js";
import type { WideInt } from "../values.js";

export function countOnes(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

const BASE_62_DIGITS = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

function base62(magnitude: bigint): string {
  return (magnitude < 62n ? "" : base62(magnitude / 62n)) + BASE_62_DIGITS[Number(magnitude % 62n)];
}

export function integerText(value: WideInt, base: number, precision: number, upcase: boolean): string {
  if (value === 0 && precision === 0) return "";
  const magnitude = value < 0 ? -value : value;
  const digits = (base === 62 ? base62(BigInt(magnitude)) : magnitude.toString(base)).padStart(precision, "0");
  return (value < 0 ? "-" : "") + (upcase ? digits.toUpperCase() : digits);
}

export function multiplyModulo(a: WideInt, b: WideInt, modulus: WideInt): WideInt {
  const divisor = BigInt(modulus);
  return wideInt((((BigInt(a) * BigInt(b)) % divisor) + divisor) % divisor);
}
