/** Finds the parts of Ruby's built-in objects in its memory. */
import type { VALUE } from "../machine.js";
import { ARRAY, DATA, FALSE, HASH_TABLE, LARGE_HASH, SMALL_HASH, STRING, TIME, TYPE, UNDEFINED } from "./layout.js";
import type { Memory } from "./memory.js";

export const isImmediate = (value: VALUE): boolean => (value & 3) !== 0 || value === FALSE;

export const hasType = (memory: Memory, value: VALUE, type: number): boolean =>
  !isImmediate(value) && (memory.word(value) & TYPE.mask) === type;

export function stringContent(memory: Memory, string: VALUE): number {
  return memory.word(string) & STRING.onHeap ? memory.word(string + STRING.content) : string + STRING.content;
}

export function arrayContent(memory: Memory, array: VALUE): number {
  return memory.word(array) & ARRAY.embedded ? array + ARRAY.content : memory.word(array + ARRAY.pointer);
}

export function arrayLength(memory: Memory, array: VALUE): number {
  const flags = memory.word(array);
  return flags & ARRAY.embedded ? (flags >> ARRAY.lengthShift) & ARRAY.lengthMask : memory.word(array + ARRAY.length);
}

export const arrayElement = (memory: Memory, array: VALUE, index: number): VALUE => memory.word(arrayContent(memory, array) + 4 * index);

export const arrayElements = (memory: Memory, array: VALUE): VALUE[] =>
  Array.from({ length: arrayLength(memory, array) }, (_, index) => arrayElement(memory, array, index));

/** The keys and values of one of C's hash tables, alternating. */
export function tablePairs(memory: Memory, table: number): VALUE[] {
  const entries = memory.word(table + HASH_TABLE.entries);
  const pairs: VALUE[] = [];
  for (let index = memory.word(table + HASH_TABLE.start); index < memory.word(table + HASH_TABLE.bound); index++) {
    const entry = entries + index * HASH_TABLE.entrySize;
    if (memory.word(entry) !== HASH_TABLE.deleted) pairs.push(memory.word(entry + 4), memory.word(entry + 8));
  }
  return pairs;
}

/** The keys and values of a Hash, alternating. */
export function hashPairs(memory: Memory, hash: VALUE): VALUE[] {
  const flags = memory.word(hash);
  if (flags & LARGE_HASH.flag) return tablePairs(memory, hash + LARGE_HASH.table);
  const pairs: VALUE[] = [];
  const bound = (flags >> SMALL_HASH.boundShift) & SMALL_HASH.boundMask;
  for (let pair = hash + SMALL_HASH.pairs; pair < hash + SMALL_HASH.pairs + 8 * bound; pair += 8) {
    if (memory.word(pair) !== UNDEFINED) pairs.push(memory.word(pair), memory.word(pair + 4));
  }
  return pairs;
}

/** Ruby's functions raise for a Time that was only allocated. */
export function isTimeInitialized(memory: Memory, time: VALUE): boolean {
  const fields = memory.word(time + DATA.storage) & DATA.embedded ? time + DATA.pointer : memory.word(time + DATA.pointer);
  return ((memory.bytes[fields + TIME.zoneMode] >> TIME.zoneModeShift) & TIME.zoneModeMask) !== TIME.uninitialized;
}
