/** Bulk operations on `Zoisite::Storage`. They keep arrays of numbers free of other values, so that V8 leaves them unboxed. */
import { Fault } from "../fault.js";
import { fromElement, toBigInt } from "../numbers/halves.js";
import type { WideInt } from "../values.js";

/** `new Array(n)` makes a slow dictionary beyond about 33 million elements, but `concat` does not. */
export const LARGEST_FAST_ALLOCATION = 30_000_000;
const LARGEST_ARRAY = 134_000_000;

/** Shared by all that have yet to store anything. */
export const NO_ELEMENTS: readonly unknown[] = [];

export function hugeArray(size: number): unknown[] {
  if (size > LARGEST_ARRAY) {
    throw new Fault("ArgumentError", `Array size ${size} is over the limit of ${LARGEST_ARRAY}; a Slice of numbers can be larger`);
  }
  const parts: unknown[][] = [];
  for (let rest = size; rest > 0; rest -= LARGEST_FAST_ALLOCATION) parts.push(new Array<unknown>(Math.min(rest, LARGEST_FAST_ALLOCATION)));
  return ([] as unknown[]).concat(...parts);
}

/** A plain array of what a compact storage holds. Bools are the ones kept in a Uint8ClampedArray. */
export function loosened(storage: ArrayLike<WideInt>): unknown[] {
  const { length } = storage;
  const items = length <= LARGEST_FAST_ALLOCATION ? new Array<unknown>(length) : hugeArray(length);
  const holdsBools = storage instanceof Uint8ClampedArray;
  for (let index = 0; index < length; index++) items[index] = holdsBools ? storage[index] !== 0 : fromElement(storage[index]);
  return items;
}

export function fillCompact(storage: Int32Array | BigUint64Array, value: WideInt): void {
  if (storage instanceof BigUint64Array) storage.fill(toBigInt(value));
  else storage.fill(value as number);
}

export const withRoomInFront = (storage: unknown[], room: number): unknown[] =>
  new Array<unknown>(room).fill(storage.length === 0 || typeof storage[0] === "number" ? 0 : null).concat(storage);

export function moveLastTo(storage: unknown[], index: number): void {
  const last = storage.pop();
  storage.splice(index, 0, last);
}

export function vacate(storage: unknown[], index: number): void {
  if (typeof storage[index] !== "number" && !ArrayBuffer.isView(storage)) storage[index] = null;
}

/** Copies between two typed arrays; false if either storage is something else. */
export function copyPacked(source: unknown, start: number, target: unknown, targetStart: number, count: number): boolean {
  if (!ArrayBuffer.isView(source) || !ArrayBuffer.isView(target)) return false;
  (target as Uint8Array).set((source as Uint8Array).subarray(start, start + count), targetStart);
  return true;
}

const itemNames: string[] = [];

export const tupleItem = (tuple: Record<string, unknown>, index: number): unknown => tuple[(itemNames[index] ??= `e${index}`)];
