/** Reduces values to 32-bit words, and mixes the words. */
import { highHalf, lowHalf } from "../numbers/halves.js";
import { bytesOf, type Str } from "../strings.js";

const WORD = 2 ** 32;
const LEAST_64 = -(2n ** 63n);
const GREATEST_64 = 2n ** 64n - 1n;
const SERIAL = Symbol("serial");
const floatBits = new DataView(new ArrayBuffer(8));
let lastSerial = 0;

export const mix = (state: number, word: number): number => Math.imul((((state << 15) | (state >>> 17)) + word) | 0, 0x85ebca6b);

export const spread = (hash: number): number => Math.imul(hash ^ (hash >>> 15), 0x9e3779b1) >>> 1;

/** The inverse of `mix`'s multiplier. */
const UNMIX = 0xa5cb9243;

/**
 * The 31 bits that a table files a hash under. Keys that differ only in the low bits of their last word, as neighbouring
 * numbers or grid cells do, get neighbouring buckets and so share cache lines. All other bits are scrambled.
 */
export function tableHash(hash: number): number {
  const sum = Math.imul(hash, UNMIX);
  const block = Math.imul(sum >>> 6, 0x9e3779b1);
  const scrambled = Math.imul(block ^ (block >>> 15), 0x2c1b3c6d);
  return ((scrambled ^ (scrambled >>> 15)) + sum) & 0x7fffffff;
}

/** Equal numbers give equal words, and one that fits an Int32 gives itself. */
export function numberWord(value: number | bigint, multiplier: number): number {
  if (typeof value === "bigint") return wideWord(value, multiplier);
  if (Number.isSafeInteger(value)) {
    const low = value | 0;
    return (low + Math.imul((value - low) / WORD, multiplier)) | 0;
  }
  if (Number.isInteger(value) && Math.abs(value) <= 2 ** 128) return wideWord(BigInt(value), multiplier);
  floatBits.setFloat64(0, value);
  return Math.imul(spread(floatBits.getInt32(0)), multiplier) ^ floatBits.getInt32(4);
}

function wideWord(value: bigint, multiplier: number): number {
  if (value >= LEAST_64 && value <= GREATEST_64) return (lowHalf(value) + Math.imul(highHalf(value), multiplier)) | 0;
  let word = 0;
  for (let shift = 96n; shift >= 0n; shift -= 32n) word = (Math.imul(word, multiplier) + Number(BigInt.asIntN(32, value >> shift))) | 0;
  return word;
}

export function stringWord(value: Str, multiplier: number): number {
  const bytes = bytesOf(value);
  let word = bytes.length;
  for (let index = 0; index < bytes.length; index++) word = Math.imul(((word << 5) | (word >>> 27)) ^ bytes.charCodeAt(index), multiplier);
  return word;
}

export const symbolWord = (value: symbol): number => stringWord(value.description ?? "", 0x2c1b3c6d);

/** A number that stays with an object. It is kept on the object, which is much faster than a WeakMap. */
export const serialNumber = (object: { [SERIAL]?: number }): number => (object[SERIAL] ??= lastSerial = (lastSerial + 1) | 0);
