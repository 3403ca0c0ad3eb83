/**
 * Facts about one build of Ruby: `ruby+stdlib.wasm` in @ruby/3.3-wasm-wasi 2.10.1. The package's debug
 * build has the same functions and addresses, with names (`wasm-objdump -x`) and types (`llvm-dwarfdump`).
 * No other file holds a number that depends on the build, and the hash is checked before any is used.
 */

export const STOCK_MODULE = "@ruby/3.3-wasm-wasi/dist/ruby+stdlib.wasm";
export const STOCK_SHA256 = "d6e3e863076a6bf7a8dd11870a9a68e84c2e76b3df41121ab090621e76953593";

export const IMPORTED_FUNCTIONS = 59;
export const FUNCTION_COUNT = 17549;
export const TABLE_SIZE = 8765;
export const GLOBAL = { stackPointer: 0, asyncifyState: 1, asyncifyBuffer: 2 } as const;
export const ASYNCIFY = { normal: 0, unwinding: 1, rewinding: 2 } as const;
/** Indexes into the type section. */
export const SIGNATURE = { intToInt: 0, intToVoid: 4, toInt: 7, toVoid: 9 } as const;

/** Functions that the repairs change or call. */
export const FUNCTION = {
  cont_free: 3052,
  cont_mark: 3100,
  rb_memerror: 3988,
  ruby_xfree: 3994,
  rb_ec_stack_check: 4055,
  iseqw_s_compile: 5190,
  rb_ec_stack_overflow: 8169,
  ec_stack_overflow: 8170,
  stack_check: 8220,
  vm_call0_body: 8319,
  vm_exec_core: 8242,
  rb_wasm_try_catch_loop_run: 9451,
  sbrk: 17371,
  nl_langinfo_l: 17415,
  asyncify_start_unwind: 17544,
  asyncify_stop_unwind: 17545,
  asyncify_start_rewind: 17546,
  asyncify_stop_rewind: 17547,
} as const;

/** Locals of `vm_exec_core`, and the size of its C frame. */
export const INTERPRETER = { callSite: 7, frame: 10, frameSize: 192 } as const;

/** Addresses of string constants. */
export const TEXT = { "<compiled>": 17037083, "<main>": 17036767, ASCII: 17014944, "UTF-8": 17045744 } as const;

/** Functions of Ruby's C API that the repaired module exports. */
export const C_API = {
  free: 16959,
  malloc: 16956,
  rb_ary_new_capa: 2541,
  rb_block_proc: 6020,
  rb_class_path_cached: 7985,
  rb_data_typed_object_wrap: 4013,
  rb_define_alloc_func: 8289,
  rb_define_method_id: 2919,
  rb_enc_get: 3196,
  rb_float_new: 5565,
  rb_funcall_passing_block: 8370,
  rb_funcallv: 8311,
  rb_gc: 4117,
  rb_gc_disable_no_rest: 4127,
  rb_gc_enable: 4125,
  rb_gc_mark: 4073,
  rb_gc_mark_maybe: 4071,
  rb_gc_register_mark_object: 4099,
  rb_hash_aset: 4277,
  rb_hash_new: 4245,
  rb_hash_rehash: 4257,
  rb_intern: 7460,
  rb_ivar_get: 8049,
  rb_jump_tag: 3759,
  rb_ll2inum: 2776,
  rb_obj_class: 5593,
  rb_obj_is_kind_of: 5613,
  rb_obj_is_method: 6041,
  rb_obj_is_proc: 6011,
  rb_objspace_each_objects: 4027,
  rb_objspace_garbage_object_p: 4047,
  rb_objspace_reachable_objects_from: 4087,
  rb_objspace_reachable_objects_from_root: 4141,
  rb_path2class: 7997,
  rb_reg_options: 6609,
  rb_st_add_direct: 7029,
  rb_st_clear: 7018,
  rb_str_intern: 7463,
  rb_str_new: 7083,
  rb_sym2id: 7446,
  rb_sym2str: 7466,
  rb_time_utc_offset: 7777,
  rb_utf8_str_new: 7086,
  ruby_xfree: 3994,
  time_nsec: 7824,
  time_to_i: 7785,
  time_utc_p: 7815,
} as const;

/** Addresses of C variables. */
export const VARIABLE = {
  nextMethodSerial: 21244048,
  currentVm: 21303116,
  currentContext: 21303120,
  nextFiberContext: 21304360,
  scanBuffer: 21328952,
  activeJumpBuffer: 21328960,
  preopenCount: 21359672,
  preopens: 21359676,
} as const;

export const HASH_SEED = { address: 21299512, size: 20 } as const;
/** Variables that point to C tables hashed with that seed: symbols by name, and warning categories both ways. */
export const SEEDED_TABLES = [21244024, 21291960, 21291964];

/** The C stack grows down from here. Its far end is never reached, and is put to other use. */
export const STACK_TOP = 1 << 24;
export const LOW_MEMORY = {
  /** A copy of Asyncify's state, which is cheaper to read from JavaScript than a global. */
  asyncifyState: 1024,
  /** Below this stack pointer, ask whether there is room to go deeper. */
  watermark: 1028,
  /** The one Asyncify buffer, {top, end}, that every unwind goes to. */
  unwindBuffer: 1032,
  dataTypes: 2048,
  scratch: 4096,
  unwindStart: 1 << 16,
  unwindEnd: STACK_TOP - (2 << 20),
} as const;

/** Offsets in bytes within C structures. */
export const CONTEXT = { frame: 8, tag: 12, exception: 64, stackStart: 80, stackSize: 88 } as const;
export const VM = { objectSpace: 556, internedStrings: 564 } as const;
export const OBJECT_SPACE = { allocatedSinceCollection: 4, pools: 20, poolCount: 5 } as const;
/** The slots for objects of one size. Its counters wrap around. */
export const POOL = { slotSize: 0, made: 24, freed: 28, slots: 72, spareSlots: 108, size: 112 } as const;
export const FRAME = { environment: 16 } as const;
export const ENVIRONMENT = { methodEntry: -8, block: -4, keywordFlag: 1 << 10 } as const;
export const METHOD = { definition: 8, serial: 24 } as const;
export const TAG = { jumpBuffer: 8, previous: 12, raise: 6 } as const;
export const JUMP_BUFFER = { data: 8, capacity: 24576, usedSize: 24588, state: 24596, jumping: 3 } as const;
export const TRY_CATCH = { execution: 8, frameStart: -12, tag: 28 } as const;
export const FIBER = { context: 44, coroutine: 49360 } as const;
export const COROUTINE = { entry: 0, first: 4, second: 8, rewinding: 24596, started: 24597 } as const;
export const DATA_TYPE = { mark: 4, free: 8, flags: 32, size: 36, freeImmediately: 1, barrierProtected: 1 << 5 } as const;

/** How a VALUE is encoded. There are no immediate floats, and an immediate integer has 31 bits. */
export const FALSE = 0;
export const NIL = 2;
export const TRUE = 6;
export const UNDEFINED = 10;
export const STATIC_SYMBOL_TAG = 14;

export const TYPE = {
  mask: 31,
  object: 1,
  class: 2,
  module: 3,
  float: 4,
  string: 5,
  regexp: 6,
  array: 7,
  hash: 8,
  struct: 9,
  bignum: 10,
  data: 12,
  symbol: 20,
} as const;

/** Offsets and flag bits of heap objects. The first word of each is its flags. */
export const OBJECT = { class: 4, frozen: 1 << 11 } as const;
export const FLOAT = { value: 8 } as const;
export const STRING = { length: 8, content: 12, onHeap: 1 << 13, encodingShift: 22, encodingMask: 127 } as const;
/** The indexes of the built-in encodings, and the offset of any encoding's name. */
export const ENCODING = { binary: 0, utf8: 1, ascii: 2, name: 4 } as const;
export const ARRAY = { content: 8, length: 8, pointer: 16, embedded: 1 << 13, lengthShift: 15, lengthMask: 127 } as const;
export const BIGNUM = { content: 8, length: 8, pointer: 12, positive: 1 << 13, embedded: 1 << 14, lengthShift: 15, lengthMask: 7 } as const;
export const STRUCT = { content: 8, pointer: 12, embeddedMask: 127 << 13 } as const;
export const REGEXP = { source: 12, ignoreCase: 1, extended: 2, multiline: 4 } as const;
export const DATA = { type: 8, storage: 12, embedded: 2, pointer: 16 } as const;
export const TIME = { zoneMode: 29, zoneModeShift: 3, zoneModeMask: 7, uninitialized: 3 } as const;
export const SMALL_HASH = { pairs: 16, boundShift: 20, boundMask: 15 } as const;
export const LARGE_HASH = { flag: 1 << 15, table: 12 } as const;
export const HASH_TABLE = { start: 20, bound: 24, entries: 28, entrySize: 12, deleted: -1 } as const;
