/**
 * The edits that turn a stock module into the one that runs.
 *
 * The stock VM dies of many non-local jumps and of deep stacks, and offers JavaScript only a slow way
 * in. These edits mend the first, and move the policy for the second into hooks that JavaScript fills.
 * docs/ruby-vm.md explains each, and `repair-module.ts` applies them.
 */
import type { RubyBuild } from "./build.js";
import { type Code, op, unsigned } from "./binary.js";
import { ASYNCIFY, GLOBAL, LOW_MEMORY } from "./constants.js";
import type { Signature } from "./module.js";

/** Table slots, counted from the end of Ruby's own. The repairs call the named ones; the rest are for C functions written in JavaScript. */
export const HOOK = { markFiber: 0, freeFiber: 1, stackIsFull: 2, growHeap: 3, outOfMemory: 4, outOfFuel: 5 } as const;
export const HOOK_COUNT = Object.keys(HOOK).length;

/** How much deeper the C stack may go before the next question about room. */
export const STACK_STEP = 4096;

/** As in Ruby 3.3. */
const SHAPE_CACHE_NODES = 2 ** 20;

/** Code to put at the start or end of a function, or in place of some of its instructions or of all of them. */
export interface Repair {
  name: string;
  target: keyof RubyBuild["code"]["functions"];
  /** What the target must have. */
  signature: Signature;
  before?: Code;
  /** The old code must occur exactly so many times. */
  replace?: { old: Code; by: Code; times: number };
  after?: Code;
  body?: Code;
}

/** Gives the index of a type in the module. */
export type TypeIndex = (signature: Signature) => number;

const { int, local, global, setGlobal, load, store, when, equal, above, subtract, add, call, callTable } = op;

/** A stack pointer saved on entry would be wrong, because rewinding enters the function again. */
function stackPointerRepair({ code }: RubyBuild): Repair {
  const caught = call(code.functions.asyncify_stop_rewind);
  const reset = setGlobal(GLOBAL.stackPointer, subtract(local(0), int(code.tryCatchInFrame)));
  return {
    name: "reset the stack pointer after a jump",
    target: "rb_wasm_try_catch_loop_run",
    signature: [2, 0],
    replace: { old: caught, by: [...caught, ...reset], times: 1 },
  };
}

function jumpBufferRepair({ code, layout }: RubyBuild): Repair {
  const [execution, ownBuffer] = [load(local(0), layout.tryCatch.data), local(1)];
  const activeJump = load(int(layout.variable.activeJumpBuffer));
  const currentTag = load(load(execution, layout.tryCatch.context), layout.context.tag);
  const freeOwnBuffer = [
    setGlobal(GLOBAL.asyncifyState, int(ASYNCIFY.normal)),
    call(code.functions.ruby_xfree, ownBuffer),
    setGlobal(GLOBAL.asyncifyState, int(ASYNCIFY.unwinding)),
  ];
  // Some jumps unwind through live frames and come back, so the frame is dead only if its tag has been popped.
  const whenSkipped = when(
    equal(load(activeJump, layout.jumpBuffer.state), int(layout.jumpBuffer.jumping)),
    when(above(currentTag, load(execution, layout.tryCatch.tag)), ...freeOwnBuffer),
  );
  return {
    name: "free the jump buffer of a skipped frame",
    target: "rb_wasm_try_catch_loop_run",
    signature: [2, 0],
    after: when(equal(global(GLOBAL.asyncifyState), int(ASYNCIFY.unwinding)), when(activeJump, whenSkipped)),
  };
}

/** Deep stacks overflow the small buffers that Ruby unwinds to. */
function asyncifyRepairs(): Repair[] {
  const name = "unwind to one large buffer";
  const enter = (state: number): Code => [
    ...setGlobal(GLOBAL.asyncifyState, int(state)),
    ...store(int(LOW_MEMORY.asyncifyState), int(state)),
  ];
  const useBuffer = setGlobal(GLOBAL.asyncifyBuffer, int(LOW_MEMORY.unwindBuffer));
  const emptyBuffer = store(int(LOW_MEMORY.unwindBuffer), int(LOW_MEMORY.unwindStart));
  return [
    { name, target: "asyncify_start_unwind", signature: [1, 0], body: [...enter(ASYNCIFY.unwinding), ...useBuffer, ...emptyBuffer] },
    { name, target: "asyncify_stop_unwind", signature: [0, 0], body: enter(ASYNCIFY.normal) },
    { name, target: "asyncify_start_rewind", signature: [1, 0], body: [...enter(ASYNCIFY.rewinding), ...useBuffer] },
    { name, target: "asyncify_stop_rewind", signature: [0, 0], body: enter(ASYNCIFY.normal) },
  ];
}

/** Ruby watches only its C stack, but V8's runs out first. The watermark follows the stack up, so each new descent asks again. */
function stackRepair(askIfFull: Code): Repair {
  const [stackPointer, watermark] = [global(GLOBAL.stackPointer), int(LOW_MEMORY.watermark)];
  const trailing = subtract(stackPointer, int(2 * STACK_STEP));
  return {
    name: "watch the engine's stack",
    target: "rb_ec_stack_check",
    signature: [1, 1],
    body: [
      ...when(above(load(watermark), stackPointer), op.return(askIfFull)),
      ...when(above(trailing, load(watermark)), store(watermark, trailing)),
      ...int(0),
    ],
  };
}

/**
 * Calls from C by rb_funcall skip Ruby's stack check, so one is added. Raising may unwind and rewind, and
 * then the function saves a marker in place of its locals.
 */
function callCheckRepair({ code }: RubyBuild): Repair {
  const MARKER = int(-0x5a5a5a5c);
  const state = global(GLOBAL.asyncifyState);
  const topAddress = int(LOW_MEMORY.unwindBuffer);
  const moveTop = (bytes: number): Code => store(topAddress, add(load(topAddress), int(bytes)));
  const check = [
    call(code.functions.stack_check, local(0)),
    when(equal(state, int(ASYNCIFY.unwinding)), store(load(topAddress), MARKER), moveTop(4), op.return(int(0))),
  ];
  const isMarked = equal(load(subtract(load(topAddress), int(4))), MARKER);
  return {
    name: "check the stack in calls from C",
    target: "vm_call0_body",
    signature: [3, 1],
    before: [
      ...when(equal(state, int(ASYNCIFY.normal)), ...check),
      ...when(equal(state, int(ASYNCIFY.rewinding)), when(isMarked, moveTop(-4), ...check)),
    ],
  };
}

/** Ruby fears that it has no room left for a backtrace, but the check leaves enough. */
function overflowRepair({ code }: RubyBuild): Repair {
  const overflow = (withBacktrace: number): Code => call(code.functions.ec_stack_overflow, int(withBacktrace));
  return {
    name: "give SystemStackError a backtrace",
    target: "rb_ec_stack_overflow",
    signature: [2, 0],
    replace: { old: overflow(0), by: overflow(1), times: 1 },
  };
}

/** WASI's `mmap` zeroes what it allocates, so that every page of every Fiber's stack would be resident, used or not. */
function fiberStackRepair({ code }: RubyBuild): Repair {
  const [DROP, STORE] = [0x1a, [0x36, 2, ...unsigned(LOW_MEMORY.unwindStart)]];
  // Of mmap's six arguments, this leaves the address, which is 0, and the size. Nothing is unwinding, so that buffer is free.
  const allocate = [DROP, DROP, DROP, DROP, ...call(code.functions.malloc), ...STORE];
  const block = load(int(LOW_MEMORY.unwindStart));
  return {
    name: "leave a Fiber's stack untouched",
    target: "fiber_pool_expand",
    signature: [2, 0],
    replace: { old: call(code.functions.mmap), by: [...allocate, ...subtract(block, equal(block, int(0)))], times: 1 },
  };
}

function textRepairs({ code }: RubyBuild): Repair[] {
  const withLength = (text: keyof typeof code.text): Code => [...int(code.text[text]), ...int(text.length)];
  return [
    // Scripts are run through InstructionSequence.compile. The text is its default file name, and each parser's label.
    {
      name: "call a script's top level <main>",
      target: "compile",
      signature: [3, 1],
      replace: { old: withLength("<compiled>"), by: withLength("<main>"), times: 1 + code.parsers },
    },
    {
      name: "make the locale, and so ENV, UTF-8",
      target: "__nl_langinfo_l",
      signature: [2, 1],
      replace: { old: int(code.text.ASCII), by: int(code.text["UTF-8"]), times: 1 },
    },
  ];
}

/**
 * The repairs that must be in place when Ruby boots. Ruby 4.0 takes 256 MB for its shape cache then, and zeroes them.
 * A guest could fill all of that without growing its heap, which is what the memory limit counts.
 */
export function bootRepairs({ code }: RubyBuild): Repair[] {
  const name = "shrink the shape cache";
  const { nodes, checks } = code.shapeCache;
  if (nodes <= SHAPE_CACHE_NODES) return [];
  const [size, last] = [0, 1].map((less) => ({ old: int(nodes - less), by: int(SHAPE_CACHE_NODES - less) }));
  return [
    { name, target: "Init_default_shapes", signature: [0, 0], replace: { ...size, times: 1 } },
    { name, target: "redblack_insert_aux", signature: [3, 1], replace: { ...last, times: checks } },
  ];
}

/** Those that the build needs. A caller that will not apply them may leave out `typeIndex`. */
export function repairs(build: RubyBuild, typeIndex: TypeIndex = () => 0): Repair[] {
  const { faults, tableSize } = build.code;
  const hook = (slot: keyof typeof HOOK, results: 0 | 1, ...args: Code[]): Code =>
    callTable(tableSize + HOOK[slot], typeIndex([args.length, results]), ...args);
  return [
    ...(faults.losesStack ? [stackPointerRepair(build)] : []),
    ...(faults.leaksJumpBuffers ? [jumpBufferRepair(build)] : []),
    ...(faults.overflowsWithoutBacktrace ? [overflowRepair(build)] : []),
    ...bootRepairs(build),
    ...asyncifyRepairs(),
    stackRepair(hook("stackIsFull", 1)),
    callCheckRepair(build),
    fiberStackRepair(build),
    ...textRepairs(build),
    { name: "mark a suspended Fiber's locals", target: "cont_mark", signature: [1, 0], before: hook("markFiber", 0, local(0)) },
    { name: "free a Fiber's jump buffers", target: "cont_free", signature: [1, 0], before: hook("freeFiber", 0, local(0)) },
    { name: "limit the heap", target: "sbrk", signature: [1, 1], body: hook("growHeap", 1, local(0)) },
    { name: "stop at the memory limit", target: "rb_memerror", signature: [0, 0], before: hook("outOfMemory", 0) },
  ];
}
