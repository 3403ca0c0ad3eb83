/** The operations on integers of up to 32 bits that are too long to write inline. Signed divisions are for Int32. */
import { Fault } from "../fault.js";

export function overflow(): never {
  throw new Fault("OverflowError", "Arithmetic overflow");
}

export function divisionByZero(): never {
  throw new Fault("DivisionByZeroError", "Division by 0");
}

export function quotientOverflow(typeName: string): never {
  throw new Fault("ArgumentError", `Overflow: ${typeName}::MIN / -1`);
}

export function truncatedDivide(a: number, b: number): number {
  if (b === 0) divisionByZero();
  if (b === -1 && a === -0x80000000) quotientOverflow("Int32");
  return (a / b) | 0;
}

export function floorDivide(a: number, b: number): number {
  if (a >= 0 && b > 0) return (a / b) | 0;
  const quotient = truncatedDivide(a, b);
  return (a ^ b) < 0 && quotient * b !== a ? quotient - 1 : quotient;
}

export function remainder(a: number, b: number): number {
  return b === 0 ? divisionByZero() : (a % b) | 0;
}

export function modulo(a: number, b: number): number {
  const rest = b === 0 ? divisionByZero() : (a % b) | 0;
  return rest !== 0 && (rest ^ b) < 0 ? rest + b : rest;
}

export const unsignedDivide = (a: number, b: number): number => (b === 0 ? divisionByZero() : ((a >>> 0) / (b >>> 0)) >>> 0);

export const unsignedRest = (a: number, b: number): number => (b === 0 ? divisionByZero() : ((a >>> 0) % (b >>> 0)) >>> 0);

/** A negative count shifts the other way, and a count past the width gives 0. The caller truncates the result. */
export function shiftLeft(value: number, count: number, bits: number): number {
  if (count < 0) return shiftRight(value, -count, bits);
  return count < bits ? value << count : 0;
}

export function shiftRight(value: number, count: number, bits: number): number {
  if (count < 0) return -count < bits ? value << -count : 0;
  if (count >= bits) return 0;
  return value < 0 ? value >> count : (value >>> count) | 0;
}

export function toFloat32(value: number): number {
  const rounded = Math.fround(value);
  return Math.abs(value) > 3.4028234663852886e38 && Number.isFinite(value) ? overflow() : rounded;
}
