/**
 * What is the same in every build of Ruby, and our own use of its low memory. A build that disagrees with these
 * gets no description (`derive/`). Whatever may differ between builds is in `memory.layout`.
 */

export const GLOBAL = { stackPointer: 0, asyncifyState: 1, asyncifyBuffer: 2 } as const;
export const ASYNCIFY = { normal: 0, unwinding: 1, rewinding: 2 } as const;

/** The functions of Ruby that the repaired module exports. After a change, `npm run describe-ruby` finds them. */
export const C_API = [
  "free",
  "malloc",
  "raise",
  "rb_ary_new_capa",
  "rb_block_proc",
  "rb_check_typeddata",
  "rb_class_path_cached",
  "rb_data_typed_object_wrap",
  "rb_define_alloc_func",
  "rb_define_method_id",
  "rb_enc_get",
  "rb_float_new",
  "rb_funcall_passing_block",
  "rb_funcallv",
  "rb_gc",
  "rb_gc_disable_no_rest",
  "rb_gc_enable",
  "rb_gc_mark",
  "rb_gc_mark_maybe",
  "rb_gc_register_mark_object",
  "rb_hash_aset",
  "rb_hash_new",
  "rb_hash_rehash",
  "rb_intern",
  "rb_ivar_get",
  "rb_jump_tag",
  "rb_ll2inum",
  "rb_obj_class",
  "rb_obj_is_kind_of",
  "rb_obj_is_method",
  "rb_obj_is_proc",
  "rb_objspace_each_objects",
  "rb_objspace_garbage_object_p",
  "rb_objspace_reachable_objects_from",
  "rb_objspace_reachable_objects_from_root",
  "rb_path2class",
  "rb_reg_options",
  "rb_source_location",
  "rb_st_add_direct",
  "rb_st_clear",
  "rb_str_hash",
  "rb_str_intern",
  "rb_str_new",
  "rb_sym2id",
  "rb_sym2str",
  "rb_threadptr_check_signal",
  "rb_time_utc_offset",
  "rb_utf8_str_new",
  "rb_vm_get_ruby_level_next_cfp",
  "ruby_xfree",
  "time_nsec",
  "time_to_i",
  "time_utc_p",
] as const;
/** Exported too, by a build whose layout has `concurrentSet` and `set`. */
export const NEWER_C_API = ["rb_concurrent_set_find_or_insert", "set_i_reset"] as const;

/** The C stack grows down from here. Its far end is never reached, and is put to other use. */
export const STACK_TOP = 1 << 24;
export const LOW_MEMORY = {
  /** A copy of Asyncify's state, which is cheaper to read from JavaScript than a global. */
  asyncifyState: 1024,
  /** Below this stack pointer, ask whether there is room to go deeper. */
  watermark: 1028,
  /** The one Asyncify buffer, {top, end}, that every unwind goes to. */
  unwindBuffer: 1032,
  /** How many more turns of a loop may pass before the hook is called. */
  fuel: 1040,
  dataTypes: 2048,
  scratch: 4096,
  unwindStart: 1 << 16,
  unwindEnd: STACK_TOP - (2 << 20),
} as const;

/** A Ruby object as C sees it: an immediate, or an address. */
export type VALUE = number;

/** How a VALUE is encoded. There are no immediate floats, and an immediate integer has 31 bits. */
export const FALSE = 0;
export const NIL = 2;
export const TRUE = 6;
export const UNDEFINED = 10;
export const STATIC_SYMBOL_TAG = 14;

/** The lowest bits of a heap object's flags, which are its first word. */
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
