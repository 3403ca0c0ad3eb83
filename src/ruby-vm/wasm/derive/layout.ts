/** Where a build keeps things in its memory: addresses of variables, offsets in bytes within structures, and flag bits. */
import { op } from "../binary.js";
import { ANY_INT } from "../patterns.js";
import { type DebugBuild, only } from "./debug-build.js";
import type { Samples } from "./samples.js";

/** The files whose jump buffers have the size that Ruby runs with. Its extensions were compiled with another. */
const [VM_FILE, FIBER_FILE, JUMP_FILE] = ["vm.c", "cont.c", "setjmp.c"];
const LOAD = op.load([]);
const SUBTRACT = op.subtract([], []);

const lowestBit = (mask: number): number => 31 - Math.clz32(mask & -mask);
const bitField = (mask: number): { shift: number; mask: number } => ({ shift: lowestBit(mask), mask: mask >>> lowestBit(mask) });

/** Not every build has the C library's types, so its table of mounts is found from the code that searches it. */
function mounts(build: DebugBuild) {
  const variables = build.operands("__wasilibc_find_abspath", [ANY_INT, LOAD]);
  if (variables.length !== 2) throw new Error(`__wasilibc_find_abspath reads ${variables.length} variables, not the two of the mounts`);
  return { count: variables[0], table: variables[1] };
}

/** The words before a frame's environment have no type, so they too are found from the code that reads them. */
function environment(build: DebugBuild) {
  const readBelow = (name: string): number[] => build.operands(name, [ANY_INT, SUBTRACT, LOAD]).map((bytes) => -bytes);
  const block = only("the block of an environment", readBelow("rb_vm_frame_block_handler"));
  const others = readBelow("rb_vm_frame_method_entry").filter((offset) => offset !== block);
  return { block, methodEntry: only("the method of an environment", others), keywordFlag: build.constant("VM_FRAME_FLAG_CFRAME_KW") };
}

function control(build: DebugBuild) {
  const context = (member: string): number => build.offset(`rb_execution_context_struct.${member}`, VM_FILE);
  const jumpBuffer = (member: string): number => build.offset(`rb_wasm_jmp_buf.${member}`, JUMP_FILE);
  const coroutine = (member: string): number => build.offset(`coroutine_context.fc.${member}`, FIBER_FILE);
  return {
    context: {
      frame: context("cfp"),
      tag: context("tag"),
      exception: context("errinfo"),
      thread: context("thread_ptr"),
      stackStart: context("machine.stack_start"),
      stackSize: context("machine.stack_maxsize"),
    },
    frame: { environment: build.offset("rb_control_frame_struct.ep"), size: build.size("rb_control_frame_struct") },
    environment: environment(build),
    method: {
      definition: build.offset("rb_callable_method_entry_struct.def"),
      serial: build.offset("rb_method_definition_struct.method_serial"),
    },
    tag: { jumpBuffer: build.offset("rb_vm_tag.buf"), previous: build.offset("rb_vm_tag.prev"), raise: build.constant("RUBY_TAG_RAISE") },
    jumpBuffer: {
      data: jumpBuffer("setjmp_buf.buffer"),
      capacity: build.size("rb_wasm_jmp_buf.setjmp_buf.buffer", JUMP_FILE),
      usedSize: jumpBuffer("dst_buf_top"),
      state: jumpBuffer("state"),
      jumping: build.constant("JMP_BUF_STATE_RETURNING"),
    },
    tryCatch: {
      data: build.offset("rb_wasm_try_catch.context"),
      context: build.offset("rb_vm_exec_context.ec"),
      tag: build.offset("rb_vm_exec_context.tag"),
    },
    fiber: {
      context: build.offset("rb_fiber_struct.cont.saved_ec", FIBER_FILE),
      coroutine: build.offset("rb_fiber_struct.context.fc", FIBER_FILE),
    },
    coroutine: {
      entry: coroutine("entry_point"),
      first: coroutine("arg0"),
      second: coroutine("arg1"),
      rewinding: coroutine("is_rewinding"),
    },
  };
}

/** A pool has the slots for objects of one size. Empty pages are either a pool's own, or shared by all. */
function heap(build: DebugBuild) {
  const pools = build.oneOf("rb_objspace.size_pools", "rb_objspace.heaps");
  const sharesPages = build.has("rb_objspace.empty_pages_count");
  const pool = sharesPages ? "rb_heap_struct" : "rb_size_pool_struct";
  const slotCounts = sharesPages ? ["total_slots"] : ["eden_heap.total_slots", "tomb_heap.total_slots"];
  return {
    vm: { objectSpace: build.offset(build.oneOf("rb_vm_struct.objspace", "rb_vm_struct.gc.objspace")) },
    objectSpace: {
      allocatedSinceCollection: build.offset(build.oneOf("rb_objspace.malloc_params.increase", "rb_objspace.malloc_counters.increase")),
      pools: build.offset(pools),
      poolCount: build.size(pools) / build.size(pool),
      emptyPageCount: sharesPages ? build.offset("rb_objspace.empty_pages_count") : null,
      pageSize: build.constant("HEAP_PAGE_SIZE"),
    },
    pool: {
      slotSize: build.offset(`${pool}.slot_size`),
      made: build.offset(`${pool}.total_allocated_objects`),
      freed: build.offset(`${pool}.total_freed_objects`),
      slotCounts: slotCounts.map((member) => build.offset(`${pool}.${member}`)),
      size: build.size(pool),
    },
  };
}

function table(build: DebugBuild, type: string, columns: string[], deleted: number) {
  return {
    start: build.offset(`${type}.entries_start`),
    bound: build.offset(`${type}.entries_bound`),
    entries: build.offset(`${type}.entries`),
    entrySize: build.size(`${type}_entry`),
    hash: build.offset(`${type}_entry.hash`),
    columns: columns.map((column) => build.offset(`${type}_entry.${column}`)),
    /** The hash of an entry that has been deleted. */
    deleted,
  };
}

/** The flags of a Bignum are macros, which leave no trace in the types, so they are read off some. */
function bignumFlags(build: DebugBuild, samples: Samples) {
  const ownFlags = (source: string): number => samples.flags(source) & -(1 << build.constant("RUBY_FL_USHIFT"));
  const positive = ownFlags("2**40") ^ ownFlags("-(2**40)");
  const byDigits = Array.from({ length: 200 }, (_, index) => ownFlags(`-("1" + "0" * ${8 * index + 7}).to_i(16) * 8`));
  const embedded = byDigits[0] & byDigits[1];
  const lengthBits = byDigits.reduce((all, flags) => all | flags) & ~embedded;
  return { positive, embedded, embeddedLength: bitField(lengthBits) };
}

function objects(build: DebugBuild, samples: Samples) {
  const largeHash = { flag: build.constant("RHASH_ST_TABLE_FLAG"), table: build.size("RHash") };
  const holed = samples.address("(0..99).to_h { [_1, 0] }.tap { _1.delete(1) }") + largeHash.table;
  const hole = samples.word(holed + build.offset("st_table.entries")) + build.size("st_table_entry");
  const deleted = samples.word(hole + build.offset("st_table_entry.hash"));
  const ownFlags = -(1 << build.constant("RUBY_FL_USHIFT")) & ~build.constant("RUBY_ENC_CODERANGE_MASK");
  const zoneMode = build.bitOffset("time_object.vtm.tzmode");
  const zoneModeMask = ((1 << build.bitSize("time_object.vtm.tzmode")) - 1) << (zoneMode & 7);
  const timeType = build.address("time_data_type");
  return {
    object: { class: build.offset("RBasic.klass"), frozen: build.constant("RUBY_FL_FREEZE") },
    float: { value: build.offset("RFloat.float_value") },
    string: {
      length: build.offset("RString.len"),
      content: build.offset("RString.as.embed.ary"),
      pointer: build.offset("RString.as.heap.ptr"),
      onHeap: build.constant("RSTRING_NOEMBED"),
      encoding: bitField(build.constant("RUBY_ENCODING_MASK")),
      /** Set on a literal that has its hash stored after its text. */
      hasHash: samples.flags('"a literal".freeze') & ~samples.flags('-("not a " + "literal")') & ownFlags,
    },
    symbol: { hash: build.offset("RSymbol.hashval"), name: build.offset("RSymbol.fstr") },
    /** The indexes of the built-in encodings, and the offset of any encoding's name. */
    encoding: {
      binary: build.constant("RUBY_ENCINDEX_ASCII_8BIT"),
      utf8: build.constant("RUBY_ENCINDEX_UTF_8"),
      ascii: build.constant("RUBY_ENCINDEX_US_ASCII"),
      name: build.offset("OnigEncodingTypeST.name"),
    },
    array: {
      content: build.offset("RArray.as.ary"),
      length: build.offset("RArray.as.heap.len"),
      pointer: build.offset("RArray.as.heap.ptr"),
      embedded: build.constant("RARRAY_EMBED_FLAG"),
      embeddedLength: bitField(build.constant("RARRAY_EMBED_LEN_MASK")),
    },
    bignum: {
      content: build.offset("RBignum.as.ary"),
      length: build.offset("RBignum.as.heap.len"),
      pointer: build.offset("RBignum.as.heap.digits"),
      ...bignumFlags(build, samples),
    },
    struct: {
      content: build.offset("RStruct.as.ary"),
      pointer: build.offset("RStruct.as.heap.ptr"),
      embedded: build.constant("RSTRUCT_EMBED_LEN_MASK"),
    },
    regexp: {
      source: build.offset("RRegexp.src"),
      ignoreCase: samples.integer("Regexp::IGNORECASE"),
      extended: samples.integer("Regexp::EXTENDED"),
      multiline: samples.integer("Regexp::MULTILINE"),
    },
    data: { type: build.offset("RTypedData.type"), pointer: build.offset("RTypedData.data") },
    dataType: {
      mark: build.offset("rb_data_type_struct.function.dmark"),
      free: build.offset("rb_data_type_struct.function.dfree"),
      flags: build.offset("rb_data_type_struct.flags"),
      size: build.size("rb_data_type_struct"),
      freeImmediately: build.constant("RUBY_TYPED_FREE_IMMEDIATELY"),
      barrierProtected: build.constant("RUBY_TYPED_WB_PROTECTED"),
    },
    time: {
      dataType: timeType,
      zoneMode: zoneMode >> 3,
      zoneModeMask,
      uninitialized: samples.byte(samples.data("Time.allocate", timeType) + (zoneMode >> 3)) & zoneModeMask,
    },
    smallHash: {
      pairs: build.size("RHash") + build.offset("ar_table_struct.pairs"),
      bound: bitField(build.constant("RHASH_AR_TABLE_BOUND_MASK")),
    },
    largeHash,
    hashTable: table(build, "st_table", ["key", "record"], deleted),
    /** Null where Set is written in Ruby, around a Hash. */
    set: build.has("set_object")
      ? {
          dataType: build.address("set_data_type"),
          table: build.offset("set_object.table"),
          ...table(build, "set_table", ["key"], deleted),
        }
      : null,
  };
}

/** The hash seed, and what outside Ruby's objects is hashed with it: symbols, interned strings, warning categories and call sites. */
function seed(build: DebugBuild) {
  const hasSets = build.has("concurrent_set");
  const set = (member: string): number => build.offset(`concurrent_set.${member}`);
  const tables = ["warning_categories", ...(hasSets ? [] : ["ruby_global_symbols.str_sym"])];
  const [categories, ...symbols] = tables.map((name) => build.address(name));
  return {
    seed: {
      address: build.address("hash_salt"),
      size: build.size("hash_salt"),
      /** Variables that point to tables, and members of the VM that do. */
      tables: [...symbols, ...["id2enum", "enum2id"].map((member) => categories + build.offset(`warning_categories.${member}`))],
      vmTables: ["ci_table", ...(hasSets ? [] : ["frozen_strings"])].map((member) => build.offset(`rb_vm_struct.${member}`)),
    },
    /** Null where symbols and interned strings are in ordinary tables. */
    concurrentSet: hasSets
      ? {
          variables: ["ruby_global_symbols.sym_set", "fstring_table_obj"].map((name) => build.address(name)),
          dataType: build.address("concurrent_set_type"),
          counts: [set("size"), set("deleted_entries")],
          capacity: set("capacity"),
          entries: set("entries"),
          entrySize: build.size("concurrent_set_entry"),
          key: build.offset("concurrent_set_entry.key"),
          /** A key up to this marks an entry that is empty, deleted or moved. */
          lastMark: build.constant("CONCURRENT_SET_SPECIAL_VALUE_COUNT") - 1,
          functions: set("funcs"),
          create: build.offset("rb_concurrent_set_funcs.create"),
        }
      : null,
  };
}

export function deriveLayout(build: DebugBuild, samples: Samples) {
  return {
    variable: {
      nextMethodSerial: build.address("method_serial"),
      currentVm: build.address("ruby_current_vm_ptr"),
      currentContext: build.address("ruby_current_ec"),
      nextFiberContext: build.address("_rb_wasm_active_next_fiber"),
      scanBuffer: build.address("_rb_wasm_active_scan_buf"),
      activeJumpBuffer: build.address("_rb_wasm_active_jmpbuf"),
    },
    mounts: mounts(build),
    ...control(build),
    ...heap(build),
    ...objects(build, samples),
    ...seed(build),
  };
}
