/**
 * Gives a VM a hash seed of its own, so that no two runs share the image's. Every table that was filled
 * under the old seed is filled again. Ruby's collector must be off.
 */
import type { Machine, VALUE } from "./machine.js";
import { randomFill } from "./wasi/index.js";
import { HASH_SEED, OBJECT, SEEDED_TABLES, TYPE, VARIABLE, VM } from "./wasm/layout.js";
import { tablePairs } from "./wasm/objects.js";

function refillTable({ c, memory }: Machine, table: number): void {
  const pairs = tablePairs(memory, table);
  c.rb_st_clear(table);
  for (let index = 0; index < pairs.length; index += 2) c.rb_st_add_direct(table, pairs[index], pairs[index + 1]);
}

/** Every Hash, including those that Ruby keeps for itself. */
function allHashes(machine: Machine): VALUE[] {
  const { memory } = machine;
  const hashes: VALUE[] = [];
  const visitPage = machine.callback(4, 1, (start, end, slotSize) => {
    for (let slot = start; slot < end; slot += slotSize) if ((memory.word(slot) & TYPE.mask) === TYPE.hash) hashes.push(slot);
    return 0;
  });
  machine.start(() => machine.c.rb_objspace_each_objects(visitPage, 0));
  return hashes;
}

export function reseed(machine: Machine): void {
  const { c, memory } = machine;
  const hashes = allHashes(machine);
  randomFill(memory.bytes.subarray(HASH_SEED.address, HASH_SEED.address + HASH_SEED.size));
  const internedStrings = memory.word(VARIABLE.currentVm) + VM.internedStrings;
  for (const table of [internedStrings, ...SEEDED_TABLES]) refillTable(machine, memory.word(table));
  for (const hash of hashes) {
    const frozen = memory.word(hash) & OBJECT.frozen;
    memory.setWord(hash, memory.word(hash) & ~frozen);
    machine.start(() => c.rb_hash_rehash(hash));
    memory.setWord(hash, memory.word(hash) | frozen);
  }
}
