/** Bulk operations on `Zoisite::Storage`. They keep arrays of numbers free of other values, so that V8 leaves them unboxed. */
import { Fault } from "../fault.js";

/** `new Array(n)` makes a slow dictionary beyond about 33 million elements, but `concat` does not. */
const LARGEST_FAST_ALLOCATION = 30_000_000;
const LARGEST_ARRAY = 134_000_000;

export function hugeArray(size: number): unknown[] {
  if (size > LARGEST_ARRAY) {
    throw new Fault("ArgumentError", `Array size ${size} is over the limit of ${LARGEST_ARRAY}; a Slice of numbers can be larger`);
  }
  const parts: unknown[][] = [];
  for (let rest = size; rest > 0; rest -= LARGEST_FAST_ALLOCATION) parts.push(new Array<unknown>(Math.min(rest, LARGEST_FAST_ALLOCATION)));
  return ([] as unknown[]).concat(...parts);
}

export const withRoomInFront = (storage: unknown[], room: number): unknown[] =>
  new Array<unknown>(room).fill(storage.length === 0 || typeof storage[0] === "number" ? 0 : null).concat(storage);

export function moveLastTo(storage: unknown[], index: number): void {
  const last = storage.pop();
  storage.splice(index, 0, last);
}

export function vacate(storage: unknown[], index: number): void {
  if (typeof storage[index] !== "number") storage[index] = null;
}

/** Copies between two typed arrays; false if either storage is something else. */
export function copyPacked(source: unknown, start: number, target: unknown, targetStart: number, count: number): boolean {
  if (!ArrayBuffer.isView(source) || !ArrayBuffer.isView(target)) return false;
  (target as Uint8Array).set((source as Uint8Array).subarray(start, start + count), targetStart);
  return true;
}

/** Sorts in a typed array, which needs no comparison callback; false if some element would not sort as in Crystal. */
export function sortNumbers(items: unknown[]): boolean {
  let allInt32 = true;
  for (let index = 0; index < items.length; index++) {
    const item = items[index];
    if (typeof item !== "number" || Number.isNaN(item) || Object.is(item, -0)) return false;
    if ((item | 0) !== item) allInt32 = false;
  }
  const sorted = (allInt32 ? new Int32Array(items as number[]) : new Float64Array(items as number[])).sort();
  for (let index = 0; index < items.length; index++) items[index] = sorted[index];
  return true;
}

const itemNames: string[] = [];

export const tupleItem = (tuple: Record<string, unknown>, index: number): unknown => tuple[(itemNames[index] ??= `e${index}`)];
