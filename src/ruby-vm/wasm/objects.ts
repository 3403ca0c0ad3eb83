/** Finds the parts of Ruby's built-in objects in its memory. */
import type { Layout } from "./build.js";
import { FALSE, TYPE, UNDEFINED, type VALUE } from "./constants.js";
import type { Memory } from "./memory.js";

export const isImmediate = (value: VALUE): boolean => (value & 3) !== 0 || value === FALSE;

export const hasType = (memory: Memory, value: VALUE, type: number): boolean =>
  !isImmediate(value) && (memory.word(value) & TYPE.mask) === type;

export const bitsOf = (flags: number, { shift, mask }: { shift: number; mask: number }): number => (flags >> shift) & mask;

export function stringContent(memory: Memory, string: VALUE): number {
  const { onHeap, pointer, content } = memory.layout.string;
  return memory.word(string) & onHeap ? memory.word(string + pointer) : string + content;
}

export const stringLength = (memory: Memory, string: VALUE): number => memory.word(string + memory.layout.string.length);

export function arrayContent(memory: Memory, array: VALUE): number {
  const { embedded, content, pointer } = memory.layout.array;
  return memory.word(array) & embedded ? array + content : memory.word(array + pointer);
}

export function arrayLength(memory: Memory, array: VALUE): number {
  const { embedded, embeddedLength, length } = memory.layout.array;
  const flags = memory.word(array);
  return flags & embedded ? bitsOf(flags, embeddedLength) : memory.word(array + length);
}

export const arrayElement = (memory: Memory, array: VALUE, index: number): VALUE => memory.word(arrayContent(memory, array) + 4 * index);

export const arrayElements = (memory: Memory, array: VALUE): VALUE[] =>
  Array.from({ length: arrayLength(memory, array) }, (_, index) => arrayElement(memory, array, index));

/** The entries of one of C's tables, one after another: each a key and a value, or for a set only a key. */
export function tableItems(memory: Memory, table: number, layout: Layout["hashTable"] = memory.layout.hashTable): VALUE[] {
  const { entrySize, hash, deleted, columns } = layout;
  const entries = memory.word(table + layout.entries);
  const end = entries + memory.word(table + layout.bound) * entrySize;
  const items: VALUE[] = [];
  for (let entry = entries + memory.word(table + layout.start) * entrySize; entry < end; entry += entrySize) {
    if (memory.word(entry + hash) === deleted) continue;
    for (let column = 0; column < columns.length; column++) items.push(memory.word(entry + columns[column]));
  }
  return items;
}

/** The keys and values of a Hash, alternating. */
export function hashPairs(memory: Memory, hash: VALUE): VALUE[] {
  const { largeHash, smallHash } = memory.layout;
  const flags = memory.word(hash);
  if (flags & largeHash.flag) return tableItems(memory, hash + largeHash.table);
  const pairs: VALUE[] = [];
  const end = hash + smallHash.pairs + 8 * bitsOf(flags, smallHash.bound);
  for (let pair = hash + smallHash.pairs; pair < end; pair += 8) {
    if (memory.word(pair) !== UNDEFINED) pairs.push(memory.word(pair), memory.word(pair + 4));
  }
  return pairs;
}
