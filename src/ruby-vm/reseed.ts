/**
 * Gives a VM a hash seed of its own, so that no two runs share the image's. Every table that was filled
 * under the old seed is filled again. Ruby's collector must be off.
 */
import type { Layout } from "./builds/index.js";
import type { Machine, VALUE } from "./machine.js";
import { randomFill } from "../host/system.js";
import { TYPE } from "./wasm/constants.js";
import { tableItems } from "./wasm/objects.js";

interface Hashed {
  /** Every Hash and Set, including those that Ruby keeps for itself. */
  hashes: VALUE[];
  sets: VALUE[];
  symbols: VALUE[];
}

/** Also makes each String forget the hash that it has stored. */
function findHashed(machine: Machine): Hashed {
  const { memory } = machine;
  const { string, data, set } = memory.layout;
  const found: Hashed = { hashes: [], sets: [], symbols: [] };
  const visitPage = machine.callback(4, 1, (start, end, slotSize) => {
    const { words } = memory;
    for (let slot = start; slot < end; slot += slotSize) {
      const type = words[slot >> 2] & TYPE.mask;
      if (type === TYPE.string) words[slot >> 2] &= ~string.hasHash;
      else if (type === TYPE.hash) found.hashes.push(slot);
      else if (type === TYPE.symbol) found.symbols.push(slot);
      // The low bits of the pointer to a data type may be flags.
      else if (type === TYPE.data && (memory.word(slot + data.type) & ~3) === set?.dataType) found.sets.push(slot);
    }
    return 0;
  });
  machine.start(() => machine.c.rb_objspace_each_objects(visitPage, 0));
  return found;
}

function refillTable({ c, memory }: Machine, table: number): void {
  const pairs = tableItems(memory, table);
  c.rb_st_clear(table);
  for (let index = 0; index < pairs.length; index += 2) c.rb_st_add_direct(table, pairs[index], pairs[index + 1]);
}

/** Such a set makes a member out of each key that it is given, so for the while it is told that the keys are the members. */
function refillConcurrentSets(machine: Machine, layout: NonNullable<Layout["concurrentSet"]>): void {
  const { c, memory } = machine;
  const keepKey = machine.callback(2, 1, (key) => key);
  for (const variable of layout.variables) {
    const set = c.rb_check_typeddata(memory.word(variable), layout.dataType);
    const start = memory.word(set + layout.entries);
    const end = start + memory.word(set + layout.capacity) * layout.entrySize;
    const keys: VALUE[] = [];
    for (let at = start + layout.key; at < end; at += layout.entrySize) if (memory.word(at) > layout.lastMark) keys.push(memory.word(at));
    memory.bytes.fill(0, start, end);
    for (const count of layout.counts) memory.setWord(set + count, 0);
    const create = memory.word(set + layout.functions) + layout.create;
    const original = memory.word(create);
    memory.setWord(create, keepKey);
    for (const key of keys) c.rb_concurrent_set_find_or_insert(variable, key, 0);
    memory.setWord(create, original);
  }
}

function rehash(machine: Machine, collection: VALUE, cFunction: (collection: VALUE) => VALUE): void {
  const { memory } = machine;
  const frozen = memory.word(collection) & memory.layout.object.frozen;
  memory.setWord(collection, memory.word(collection) & ~frozen);
  machine.start(() => cFunction(collection));
  memory.setWord(collection, memory.word(collection) | frozen);
}

export function reseed(machine: Machine): void {
  const { c, memory } = machine;
  const { seed, variable, symbol, concurrentSet } = memory.layout;
  const { hashes, sets, symbols } = findHashed(machine);
  randomFill(memory.bytes.subarray(seed.address, seed.address + seed.size));
  const vmTables = seed.vmTables.map((offset) => memory.word(variable.currentVm) + offset);
  for (const table of [...vmTables, ...seed.tables]) refillTable(machine, memory.word(table));
  if (concurrentSet) {
    // In these sets a Symbol on the heap is found by the hash of its name, which it keeps.
    for (const object of symbols) memory.setWord(object + symbol.hash, c.rb_str_hash(memory.word(object + symbol.name)));
    refillConcurrentSets(machine, concurrentSet);
  }
  for (const hash of hashes) rehash(machine, hash, c.rb_hash_rehash);
  for (const set of sets) rehash(machine, set, c.set_i_reset);
}
