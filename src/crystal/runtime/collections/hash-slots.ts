/**
 * The index of a large Hash: open addressing with linear probing. `stdlib/hash/table.cr` does the lookups.
 *
 * A slot is two numbers: an entry's position plus one, or zero if it is free, and the entry's 31-bit hash.
 * The preferred slot of a hash is `hash >> shift`.
 */
const HASH_BITS = 31;
const LEAST_SLOT_BITS = 6;

/** The shift for an index that holds half as many again as `size` entries while at most half full. */
export const slotShiftFor = (size: number): number => HASH_BITS - Math.max(LEAST_SLOT_BITS, 32 - Math.clz32(size * 3));

export function buildSlots(hashes: number[], shift: number): Int32Array {
  const slots = new Int32Array(2 * 2 ** (HASH_BITS - shift));
  for (let entry = 0; entry < hashes.length; entry++) insertSlot(slots, shift, hashes[entry] as number, entry);
  return slots;
}

export function insertSlot(slots: Int32Array, shift: number, hash: number, entry: number): void {
  let slot = (hash >> shift) << 1;
  while (slots[slot] !== 0) slot = (slot + 2) & (slots.length - 1);
  slots[slot] = entry + 1;
  slots[slot + 1] = hash;
}

/** Frees an entry's slot, and moves back the slots that probed past it, so that the index needs no tombstones. */
export function removeSlot(slots: Int32Array, shift: number, hash: number, entry: number): void {
  const mask = slots.length - 1;
  let free = (hash >> shift) << 1;
  while (slots[free] !== entry + 1) free = (free + 2) & mask;
  for (let slot = (free + 2) & mask; slots[slot] !== 0; slot = (slot + 2) & mask) {
    const slotHash = slots[slot + 1] as number;
    const preferred = (slotHash >> shift) << 1;
    if (((slot - preferred) & mask) < ((slot - free) & mask)) continue;
    slots[free] = slots[slot] as number;
    slots[free + 1] = slotHash;
    free = slot;
  }
  slots[free] = 0;
}
