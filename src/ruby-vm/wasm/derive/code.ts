/** What the repairs need to know of a build's code: where its functions are, and which faults it has. */
import { ByteReader, op, SECTION } from "../binary.js";
import { C_API, GLOBAL, NEWER_C_API } from "../constants.js";
import { ANY, ANY_INT, ANY_LOCAL, patternOf, SET_ANY_LOCAL, TEE_ANY_LOCAL } from "../patterns.js";
import { type DebugBuild, only } from "./debug-build.js";
import type { Samples } from "./samples.js";

/** The functions that the repairs change or call. */
const REPAIRED = [
  "__nl_langinfo_l",
  "Init_default_shapes",
  "asyncify_start_rewind",
  "asyncify_start_unwind",
  "asyncify_stop_rewind",
  "asyncify_stop_unwind",
  "cont_free",
  "cont_mark",
  "ec_stack_overflow",
  "fiber_pool_expand",
  "malloc",
  "mmap",
  "rb_ec_stack_check",
  "rb_ec_stack_overflow",
  "rb_memerror",
  "rb_wasm_try_catch_loop_run",
  "redblack_insert_aux",
  "ruby_xfree",
  "sbrk",
  "stack_check",
  "vm_call0_body",
  "vm_exec_core",
] as const;

const { call, global, int } = op;
const [ADD, SUBTRACT] = [op.add([], []), op.subtract([], [])];

function indexes<Name extends string>(build: DebugBuild, names: readonly Name[]): Record<Name, number> {
  return Object.fromEntries(names.map((name) => [name, build.function(name)])) as Record<Name, number>;
}

function interpreter(build: DebugBuild) {
  const find = (what: string, ...search: [pattern: number[][], step: number]): number =>
    only(`the ${what} of vm_exec_core`, build.operands("vm_exec_core", ...search));
  const newFrame = [global(GLOBAL.stackPointer), TEE_ANY_LOCAL, ANY_INT, SUBTRACT, TEE_ANY_LOCAL, op.setGlobal(GLOBAL.stackPointer, [])];
  const readCallSite = [...patternOf(op.load(op.load(global(GLOBAL.asyncifyBuffer)))), SET_ANY_LOCAL];
  return { callSite: find("call site", readCallSite, 3), frame: find("frame", newFrame, 4), frameSize: find("frame size", newFrame, 2) };
}

/** How far into the C frame of its only caller the exception loop's first argument lies. */
function tryCatchInFrame(build: DebugBuild): number {
  const initialize = [ANY_LOCAL, ANY_INT, ADD, ANY, ANY, ANY_LOCAL, ANY_INT, ADD, call(build.function("rb_wasm_try_catch_init"))];
  return only("the exception loop's place in rb_vm_exec", build.operands("rb_vm_exec", initialize, 1));
}

/** How many nodes Ruby reserves for looking up instance variables, and in how many places it checks that one is left. */
function shapeCache(build: DebugBuild) {
  const reserve = [ANY_INT, int(build.size("redblack_node")), ANY_LOCAL, call(build.function("rb_size_mul_or_raise"))];
  const nodes = only("the size of the shape cache", build.operands("Init_default_shapes", reserve));
  const checks = build.operands("redblack_insert_aux", [int(nodes - 1)]).length;
  if (checks === 0) throw new Error("the checks of the shape cache's size were not found");
  return { nodes, checks };
}

function faults(build: DebugBuild) {
  const calls = (caller: string, callee: string): boolean =>
    build.hasFunction(callee) && build.operands(caller, [call(build.function(callee))]).length > 0;
  const overflow = (argument: number[]): boolean =>
    build.operands("rb_ec_stack_overflow", [argument, call(build.function("ec_stack_overflow"))]).length > 0;
  return {
    losesStack: !calls("rb_wasm_try_catch_loop_run", "rb_wasm_set_stack_pointer"),
    leaksJumpBuffers: !calls("vm_exec_loop", "rb_vm_tag_jmpbuf_deinit") && !calls("vm_exec_loop", "ruby_xfree"),
    overflowsWithoutBacktrace: !overflow(ANY_LOCAL),
  };
}

export function deriveCode(build: DebugBuild, samples: Samples) {
  const hasTwoParsers = build.hasFunction("iseqw_s_compile_parser");
  const compile = hasTwoParsers ? "iseqw_s_compile_parser" : "iseqw_s_compile";
  const constantsEnd = build.address("ruby_current_ec");
  const textIn = (name: string, text: string): number => {
    const used = build.operands(name, [ANY_INT]);
    const addresses = samples.findText(text, constantsEnd).filter((address) => used.includes(address));
    return only(`the text ${text} in ${name}`, addresses);
  };
  const anyText = (text: string): number => only(`the text ${text}`, samples.findText(text, constantsEnd).slice(0, 1));
  const table = new ByteReader(build.stock.section(SECTION.table), 3);
  const exports: Record<string, number> = indexes(build, [...C_API, ...NEWER_C_API.filter((name) => build.hasFunction(name))]);
  return {
    tableSize: table.number(),
    functions: { ...indexes(build, REPAIRED), compile: build.function(compile) },
    exports,
    parsers: hasTwoParsers ? 2 : 1,
    interpreter: interpreter(build),
    tryCatchInFrame: tryCatchInFrame(build),
    shapeCache: shapeCache(build),
    text: {
      "<compiled>": textIn(compile, "<compiled>"),
      "<main>": anyText("<main>"),
      ASCII: textIn("__nl_langinfo_l", "ASCII"),
      "UTF-8": textIn("__nl_langinfo_l", "UTF-8"),
      "js.so": only("the name of the js extension", samples.findText("\0js.so", constantsEnd)) + 1,
    },
    faults: faults(build),
  };
}
