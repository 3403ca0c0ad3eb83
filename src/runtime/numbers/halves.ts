/**
 * 64-bit integers as two 32-bit halves, which is how emitted code does wrapping and bitwise arithmetic.
 *
 * `BigInt(number)` and `Number(bigint)` are slow calls into V8's runtime. Going through two views
 * of one buffer is several times quicker, since V8 writes those loads and stores inline.
 */
import type { WideInt } from "../values.js";

const TWO_32 = 0x100000000;

const signed = new BigInt64Array(1);
const unsigned = new BigUint64Array(signed.buffer);
const words = new Int32Array(signed.buffer);
const LOW = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1 ? 0 : 1;
const HIGH = 1 - LOW;

export { HIGH as HIGH_WORD, LOW as LOW_WORD };

/** A storage of UInt64s. Each has the property from the start, since V8 is slow to find that a typed array lacks one. */
export class WideArray extends BigUint64Array<ArrayBuffer> {
  words: Int32Array | undefined = undefined;
}

/** The halves of the elements of a BigUint64Array, which keeps them from now on. Other storages have none. */
export function wordsOf(storage: object): Int32Array | null {
  if (!(storage instanceof BigUint64Array)) return null;
  return ((storage as WideArray).words = new Int32Array(storage.buffer, storage.byteOffset, storage.length * 2));
}

export function lowHalf(value: WideInt): number {
  if (typeof value === "number") return value | 0;
  signed[0] = value;
  return words[LOW];
}

export function highHalf(value: WideInt): number {
  if (typeof value === "number") return Math.floor(value / TWO_32) | 0;
  signed[0] = value;
  return words[HIGH];
}

export function joinUnsigned(high: number, low: number): WideInt {
  if (high >>> 21 === 0) return high * TWO_32 + (low >>> 0);
  words[LOW] = low;
  words[HIGH] = high;
  return unsigned[0];
}

/** A UInt64 in its usual form, from a storage that may be a BigUint64Array. */
export const fromElement = (element: WideInt): WideInt =>
  typeof element === "number" ? element : joinUnsigned(highHalf(element), lowHalf(element));

export function joinSigned(high: number, low: number): WideInt {
  const value = high * TWO_32 + (low >>> 0);
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value;
  words[LOW] = low;
  words[HIGH] = high;
  return signed[0];
}

export function toBigInt(value: WideInt): bigint {
  if (typeof value !== "number") return value;
  words[LOW] = value;
  words[HIGH] = Math.floor(value / TWO_32);
  return signed[0];
}

/** The high half of the product of two unsigned halves, by long multiplication on their 16-bit digits. */
export function carryOfProduct(a: number, b: number): number {
  const upper = (Math.imul(a >>> 16, b & 0xffff) + (Math.imul(a & 0xffff, b & 0xffff) >>> 16)) | 0;
  const lower = (Math.imul(a & 0xffff, b >>> 16) + (upper & 0xffff)) | 0;
  return (Math.imul(a >>> 16, b >>> 16) + (upper >>> 16) + (lower >>> 16)) | 0;
}

/** One half of a shift by any count, with Crystal's rules: left if the count is positive, and 0 from 64 places either way. */
export function shiftedHigh(high: number, low: number, count: number, isSigned: boolean): number {
  if (count >= 0) return count < 32 ? (high << count) | ((low >>> 1) >>> (31 - count)) : count < 64 ? low << count : 0;
  if (count <= -64) return 0;
  return isSigned ? high >> Math.min(-count, 31) : count > -32 ? (high >>> -count) | 0 : 0;
}

export function shiftedLow(high: number, low: number, count: number, isSigned: boolean): number {
  if (count >= 0) return count < 32 ? low << count : 0;
  if (count > -32) return (low >>> -count) | (high << count);
  return count <= -64 ? 0 : isSigned ? high >> -count : (high >>> -count) | 0;
}
