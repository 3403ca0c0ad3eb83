/**
 * The index of a large Hash, which chains the entries of each bucket. `stdlib/hash/table.cr` does the lookups.
 *
 * The first half of the slots are the buckets. The second half has a link for each entry, in order: its 31-bit
 * hash, then the next link. A bucket or a link names a link by its place in the slots, and none by zero.
 */
const LEAST_BUCKETS = 128;
/** Making a typed array is slow, so a small index grows in longer strides. */
const SMALL_SIZE = 2048;

/** An index with two buckets for each entry that it has room for, which is at least half as many again as there are. */
export function buildSlots(hashes: number[]): Int32Array {
  const { length } = hashes;
  const buckets = Math.max(LEAST_BUCKETS, 2 ** (32 - Math.clz32(length * (length < SMALL_SIZE ? 6 : 3))));
  const slots = new Int32Array(2 * buckets);
  for (let entry = 0; entry < length; entry++) insertSlot(slots, hashes[entry], entry);
  return slots;
}

export function insertSlot(slots: Int32Array, hash: number, entry: number): void {
  const buckets = slots.length >>> 1;
  const bucket = hash & (buckets - 1);
  const link = buckets + 2 * entry;
  slots[link] = hash;
  slots[link + 1] = slots[bucket];
  slots[bucket] = link;
}

export function removeSlot(slots: Int32Array, entry: number): void {
  const buckets = slots.length >>> 1;
  const link = buckets + 2 * entry;
  let before = slots[link] & (buckets - 1);
  while (slots[before] !== link) before = slots[before] + 1;
  slots[before] = slots[link + 1];
}
