/**
 * Exact arithmetic where an operand can be a 64- or 128-bit integer, giving a result of any width.
 *
 * Each operation first tries plain numbers, in a form small enough for V8 to inline, and turns to
 * BigInt only when an operand or the result is past 53 bits.
 */
import { wideInt } from "../values.js";
import type { WideInt } from "../values.js";
import { carryOfProduct, highHalf, joinSigned, joinUnsigned, lowHalf, shiftedHigh, shiftedLow, toBigInt } from "./halves.js";
import { divisionByZero, overflow, quotientOverflow } from "./narrow.js";
import type { Width } from "../../image/widths.js";

const TWO_32 = 0x100000000;

function checked(value: bigint, width: Width): WideInt {
  return value >= width.min && value <= width.max ? wideInt(value) : overflow();
}

function wrapped(value: bigint, { bits, signed }: Width): WideInt {
  return wideInt(signed ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value));
}

export function fit(value: WideInt, width: Width): WideInt {
  return typeof value === "number" && value >= width.low && value <= width.high ? value : checked(toBigInt(value), width);
}

export function wrapWide(value: WideInt, width: Width): WideInt {
  return typeof value === "number" && value >= width.low && value <= width.high ? value : wrapped(toBigInt(value), width);
}

/** A call, unlike a plain assignment, is left out of optimized code until it has happened. */
export const keepBig = (value: bigint): bigint => value;

export function wideToFloat(value: WideInt, { bits, signed }: Width): number {
  if (typeof value === "number") return value;
  return bits > 64 ? Number(value) : (signed ? highHalf(value) : highHalf(value) >>> 0) * TWO_32 + (lowHalf(value) >>> 0);
}

export function floatToInteger(value: number, width: Width): WideInt {
  if (value >= width.low && value <= width.high) return Math.trunc(value) + 0;
  return Number.isInteger(value) ? checked(BigInt(value), width) : overflow();
}

/** Natively a float out of range gives an undefined result. Here it wraps. */
export function floatToIntegerUnchecked(value: number, width: Width): WideInt {
  if (value >= width.low && value <= width.high) return Math.trunc(value) + 0;
  return Number.isFinite(value) ? wrapped(BigInt(Math.trunc(value)), width) : 0;
}

export function addWide(a: WideInt, b: WideInt, width: Width): WideInt {
  if (typeof a === "number" && typeof b === "number") {
    const sum = a + b;
    if (sum >= width.low && sum <= width.high) return sum;
  }
  return addAny(a, b, width);
}

/** Whether a result that doubles only estimate is certain to fit. */
const fits64Bits = (estimate: number, { bits, signed }: Width): boolean =>
  bits === 64 && estimate < 9e18 && estimate > (signed ? -9e18 : 1e6);

function addAny(a: WideInt, b: WideInt, width: Width): WideInt {
  if (typeof b !== "number" || width.bits !== 64) return checked(toBigInt(a) + toBigInt(b), width);
  const low = (lowHalf(a) >>> 0) + (b >>> 0);
  const high = (width.signed ? highHalf(a) : highHalf(a) >>> 0) + highHalf(b) + (low >= TWO_32 ? 1 : 0);
  return fits64Bits(high * TWO_32, width) ? joinSigned(high | 0, low | 0) : checked(toBigInt(a) + toBigInt(b), width);
}

export function subtractWide(a: WideInt, b: WideInt, width: Width): WideInt {
  if (typeof a === "number" && typeof b === "number") {
    const difference = a - b;
    if (difference >= width.low && difference <= width.high) return difference;
  }
  return checked(toBigInt(a) - toBigInt(b), width);
}

export function multiplyWide(a: WideInt, b: WideInt, width: Width): WideInt {
  if (typeof a === "number" && typeof b === "number") {
    const product = a * b + 0;
    if (product >= width.low && product <= width.high) return product;
  }
  return multiplyAny(a, b, width);
}

function multiplyAny(a: WideInt, b: WideInt, width: Width): WideInt {
  if (typeof a !== "number" || typeof b !== "number" || !fits64Bits(a * b, width)) return checked(toBigInt(a) * toBigInt(b), width);
  const high = carryOfProduct(a | 0, b | 0) + Math.imul(highHalf(a), b) + Math.imul(a, highHalf(b));
  return joinSigned(high | 0, Math.imul(a, b));
}

export function wrappingAdd(a: WideInt, b: WideInt, width: Width): WideInt {
  if (typeof a === "number" && typeof b === "number") {
    const sum = a + b;
    if (sum >= width.low && sum <= width.high) return sum;
  }
  return wrapped(toBigInt(a) + toBigInt(b), width);
}

export function wrappingSubtract(a: WideInt, b: WideInt, width: Width): WideInt {
  if (typeof a === "number" && typeof b === "number") {
    const difference = a - b;
    if (difference >= width.low && difference <= width.high) return difference;
  }
  return wrapped(toBigInt(a) - toBigInt(b), width);
}

export function wrappingMultiply(a: WideInt, b: WideInt, width: Width): WideInt {
  if (typeof a === "number" && typeof b === "number") {
    const product = a * b + 0;
    if (product >= width.low && product <= width.high) return product;
  }
  return wrapped(toBigInt(a) * toBigInt(b), width);
}

export function andWide(a: WideInt, b: WideInt, width: Width): WideInt {
  if (typeof a !== "number" || typeof b !== "number") return wrapped(toBigInt(a) & toBigInt(b), width);
  const low = (a & b) >>> 0;
  return b >>> 0 === b && b <= width.high ? low : joinHalves(highHalf(a) & highHalf(b), low, width);
}

export function orWide(a: WideInt, b: WideInt, width: Width): WideInt {
  if (typeof a !== "number" || typeof b !== "number") return wrapped(toBigInt(a) | toBigInt(b), width);
  return joinHalves(highHalf(a) | highHalf(b), (a | b) >>> 0, width);
}

export function xorWide(a: WideInt, b: WideInt, width: Width): WideInt {
  if (typeof a !== "number" || typeof b !== "number") return wrapped(toBigInt(a) ^ toBigInt(b), width);
  return joinHalves(highHalf(a) ^ highHalf(b), (a ^ b) >>> 0, width);
}

/** The halves of safe integers combine to at most 53 bits and a sign, so the sum is exact. */
function joinHalves(high: number, low: number, width: Width): WideInt {
  const value = high * TWO_32 + low;
  return value >= width.low && value <= width.high ? value : wrapped(toBigInt(value), width);
}

const POWERS_OF_TWO = Float64Array.from({ length: 128 }, (_, exponent) => 2 ** exponent);

export function shiftLeftWide(value: WideInt, count: WideInt, width: Width): WideInt {
  if (count < 0) return shiftRightWide(value, -count, width);
  if (count >= width.bits) return 0;
  const scaled = typeof value === "number" ? value * POWERS_OF_TWO[count as number] : Infinity;
  return scaled >= width.low && scaled <= width.high ? scaled : wrapped(toBigInt(value) << toBigInt(count), width);
}

export function shiftRightWide(value: WideInt, count: WideInt, width: Width): WideInt {
  if (count < 0) return shiftLeftWide(value, -count, width);
  if (count >= width.bits) return 0;
  return typeof value === "number" ? Math.floor(value / POWERS_OF_TWO[count as number]) : shiftBigRight(value, count as number, width);
}

function shiftBigRight(value: bigint, count: number, { bits, signed }: Width): WideInt {
  if (bits > 64) return wideInt(value >> toBigInt(count));
  const high = highHalf(value);
  const low = lowHalf(value);
  return (signed ? joinSigned : joinUnsigned)(shiftedHigh(high, low, -count, signed), shiftedLow(high, low, -count, signed));
}

function divideExactly(a: bigint, b: bigint, floors: boolean, width: Width): WideInt {
  if (b === 0n) divisionByZero();
  if (b === -1n && width.signed && a === width.min) quotientOverflow(width.name);
  return checked(a / b - (floors && a < 0n !== b < 0n && a % b !== 0n ? 1n : 0n), width);
}

/** The quotient of safe integers never rounds across a whole number, so flooring it is exact. */
export function floorDivideWide(a: WideInt, b: WideInt, width: Width): WideInt {
  if (typeof a === "number" && typeof b === "number" && b > 0) return Math.floor(a / b);
  return divideExactly(toBigInt(a), toBigInt(b), true, width);
}

export function truncatedDivideWide(a: WideInt, b: WideInt, width: Width): WideInt {
  if (typeof a === "number" && typeof b === "number" && b > 0) return Math.trunc(a / b) + 0;
  return divideExactly(toBigInt(a), toBigInt(b), false, width);
}

function restExactly(a: bigint, b: bigint, floors: boolean, width: Width): WideInt {
  const rest = b === 0n ? divisionByZero() : a % b;
  return checked(floors && rest !== 0n && rest < 0n !== b < 0n ? rest + b : rest, width);
}

/** JavaScript's `%` on doubles is a slow library call, so the rest comes from the quotient. */
export function moduloWide(a: WideInt, b: WideInt, width: Width): WideInt {
  if (typeof a === "number" && typeof b === "number" && a >= 0 && b > 0) return restOfSafe(a, b);
  return moduloOfAny(a, b, width);
}

function restOfSafe(a: number, b: number): number {
  return a <= 0xffffffff && b <= 0xffffffff ? ((a >>> 0) % (b >>> 0)) >>> 0 : a - Math.floor(a / b) * b;
}

const isModest = (divisor: WideInt): divisor is number => typeof divisor === "number" && divisor > 0 && divisor < 2 ** 52;

function moduloOfAny(a: WideInt, b: WideInt, width: Width): WideInt {
  if (width.bits !== 64 || !isModest(b)) return restExactly(toBigInt(a), toBigInt(b), true, width);
  return moduloOfHalves(width.signed ? highHalf(a) : highHalf(a) >>> 0, lowHalf(a), b);
}

export const moduloOfHalves = (high: number, low: number, divisor: number): number =>
  restOfEstimate(high * TWO_32 + (low >>> 0), low, divisor);

export function moduloOfHalvesByAny(high: number, low: number, divisor: WideInt, width: Width): WideInt {
  if (isModest(divisor)) return moduloOfHalves(width.signed ? high : high >>> 0, low, divisor);
  return moduloOfAny((width.signed ? joinSigned : joinUnsigned)(high, low), divisor, width);
}

/** The rest of a 64-bit dividend, from a double near it and its exact low half, which corrects the rounding. */
function restOfEstimate(estimate: number, low: number, divisor: number): number {
  const quotient = Math.floor(estimate / divisor);
  const roughly = estimate - quotient * divisor;
  const rest = roughly + ((low - Math.imul(quotient, divisor) - (roughly | 0)) | 0);
  return rest >= 0 && rest < divisor ? rest : rest - Math.floor(rest / divisor) * divisor;
}

/** As `restOfEstimate`, for a divisor of 31 bits. The nearest quotient leaves a rest that fits an Int32, so low halves give it exactly. */
function narrowRest(estimate: number, low: number, divisor: number): number {
  const rest = (low - Math.imul(estimate * (1 / divisor) + 0.5, divisor)) | 0;
  return (rest + ((rest >> 31) & divisor)) | 0;
}

/** `(a * b + addend) % divisor` in a 64-bit type. */
export function productModulo(a: WideInt, b: WideInt, addend: WideInt, divisor: WideInt, width: Width): WideInt {
  if (typeof a === "number" && typeof b === "number" && typeof addend === "number" && isModest(divisor)) {
    const product = a * b;
    if (product >= 0 && product < 9e18 && addend >= 0) {
      const sum = product + addend;
      const low = (Math.imul(a, b) + (addend | 0)) | 0;
      if (divisor <= TWO_32 && (divisor & (divisor - 1)) === 0) return (low & (divisor - 1)) >>> 0;
      if (divisor <= 0x7fffffff && sum < divisor * 2 ** 48) return narrowRest(sum, low, divisor);
      return sum <= Number.MAX_SAFE_INTEGER ? restOfSafe(sum, divisor) : restOfEstimate(sum, low, divisor);
    }
  }
  return moduloWide(addWide(multiplyWide(a, b, width), addend, width), divisor, width);
}

export function remainderWide(a: WideInt, b: WideInt, width: Width): WideInt {
  if (typeof a === "number" && typeof b === "number" && b > 0) return a - Math.trunc(a / b) * b;
  return restExactly(toBigInt(a), toBigInt(b), false, width);
}
