/**
 * Edits the stock module into the one that runs.
 *
 * The stock VM dies of many non-local jumps and of deep stacks, and offers JavaScript only a slow way
 * in. These edits mend the first, move the policy for the second into hooks that JavaScript fills, and
 * export enough of Ruby's C API to work as an extension does. docs/ruby-vm.md explains each.
 */
import {
  ByteReader,
  type Code,
  join,
  name,
  op,
  readSections,
  SECTION,
  type Section,
  splitFunction,
  unsigned,
  vector,
  writeModule,
} from "./binary.js";
import { splitInterpreter } from "./interpreter.js";
import {
  ASYNCIFY,
  C_API,
  CONTEXT,
  FUNCTION,
  FUNCTION_COUNT,
  GLOBAL,
  IMPORTED_FUNCTIONS,
  JUMP_BUFFER,
  LOW_MEMORY,
  SIGNATURE,
  TABLE_SIZE,
  TEXT,
  TRY_CATCH,
  VARIABLE,
} from "./layout.js";

/** Table slots past Ruby's own. The repairs call the named ones; the rest are for C functions written in JavaScript. */
export const HOOK = {
  markFiber: TABLE_SIZE,
  freeFiber: TABLE_SIZE + 1,
  stackIsFull: TABLE_SIZE + 2,
  growHeap: TABLE_SIZE + 3,
  outOfMemory: TABLE_SIZE + 4,
} as const;
export const FIRST_FREE_SLOT = TABLE_SIZE + 5;
const NEW_TABLE_SIZE = TABLE_SIZE + 32;

/** How much deeper the C stack may go before the next question about room. */
export const STACK_STEP = 4096;

/** Code to put at the start or end of a function, or in place of some of its instructions or of all of them. */
interface Repair {
  target: keyof typeof FUNCTION;
  before?: Code;
  replace?: [old: Code, replacement: Code];
  after?: Code;
  body?: Code;
}

const { int, local, global, setGlobal, load, store, when, equal, above, add, subtract, call, callTable } = op;

/** Ruby's exception loop leaves the stack pointer where a jump began, and leaks the jump buffer of a frame that a jump skips. */
function jumpRepair(): Repair {
  const [tryCatch, ownBuffer] = [local(0), local(1)];
  const activeJump = load(int(VARIABLE.activeJumpBuffer));
  const currentTag = load(load(load(tryCatch, TRY_CATCH.execution)), CONTEXT.tag);
  const caught = call(FUNCTION.asyncify_stop_rewind);
  const freeOwnBuffer = [
    setGlobal(GLOBAL.asyncifyState, int(ASYNCIFY.normal)),
    call(FUNCTION.ruby_xfree, ownBuffer),
    setGlobal(GLOBAL.asyncifyState, int(ASYNCIFY.unwinding)),
  ];
  // Some jumps unwind through live frames and come back, so the frame is dead only if its tag has been popped.
  const whenSkipped = when(
    equal(load(activeJump, JUMP_BUFFER.state), int(JUMP_BUFFER.jumping)),
    when(above(currentTag, add(tryCatch, int(TRY_CATCH.tag))), ...freeOwnBuffer),
  );
  return {
    target: "rb_wasm_try_catch_loop_run",
    // A stack pointer saved on entry would be wrong, because rewinding enters the function again.
    replace: [caught, [...caught, ...setGlobal(GLOBAL.stackPointer, add(tryCatch, int(TRY_CATCH.frameStart)))]],
    after: when(equal(global(GLOBAL.asyncifyState), int(ASYNCIFY.unwinding)), when(activeJump, whenSkipped)),
  };
}

/** Sends every unwind to one large buffer, in place of the small ones that deep stacks overflow. */
function asyncifyRepairs(): Repair[] {
  const enter = (state: number): Code => [
    ...setGlobal(GLOBAL.asyncifyState, int(state)),
    ...store(int(LOW_MEMORY.asyncifyState), int(state)),
  ];
  const useBuffer = setGlobal(GLOBAL.asyncifyBuffer, int(LOW_MEMORY.unwindBuffer));
  const emptyBuffer = store(int(LOW_MEMORY.unwindBuffer), int(LOW_MEMORY.unwindStart));
  return [
    { target: "asyncify_start_unwind", body: [...enter(ASYNCIFY.unwinding), ...useBuffer, ...emptyBuffer] },
    { target: "asyncify_stop_unwind", body: enter(ASYNCIFY.normal) },
    { target: "asyncify_start_rewind", body: [...enter(ASYNCIFY.rewinding), ...useBuffer] },
    { target: "asyncify_stop_rewind", body: enter(ASYNCIFY.normal) },
  ];
}

/** Ruby watches only its C stack, but V8's runs out first. The watermark follows the stack up, so each new descent asks again. */
function stackRepair(): Repair {
  const [stackPointer, watermark] = [global(GLOBAL.stackPointer), int(LOW_MEMORY.watermark)];
  const trailing = subtract(stackPointer, int(2 * STACK_STEP));
  return {
    target: "rb_ec_stack_check",
    body: [
      ...when(above(load(watermark), stackPointer), op.return(callTable(HOOK.stackIsFull, SIGNATURE.toInt))),
      ...when(above(trailing, load(watermark)), store(watermark, trailing)),
      ...int(0),
    ],
  };
}

/**
 * Calls from C by rb_funcall skip Ruby's stack check, so one is added. Raising may unwind and rewind, and
 * then the function saves a marker in place of its locals.
 */
function callCheckRepair(): Repair {
  const MARKER = int(-0x5a5a5a5c);
  const state = global(GLOBAL.asyncifyState);
  const topAddress = int(LOW_MEMORY.unwindBuffer);
  const moveTop = (bytes: number): Code => store(topAddress, add(load(topAddress), int(bytes)));
  const check = [
    call(FUNCTION.stack_check, local(0)),
    when(equal(state, int(ASYNCIFY.unwinding)), store(load(topAddress), MARKER), moveTop(4), op.return(int(0))),
  ];
  const isMarked = equal(load(subtract(load(topAddress), int(4))), MARKER);
  return {
    target: "vm_call0_body",
    before: [
      ...when(equal(state, int(ASYNCIFY.normal)), ...check),
      ...when(equal(state, int(ASYNCIFY.rewinding)), when(isMarked, moveTop(-4), ...check)),
    ],
  };
}

const text = (constant: keyof typeof TEXT): Code => [...int(TEXT[constant]), ...int(constant.length)];

export function repairs(): Repair[] {
  return [
    jumpRepair(),
    ...asyncifyRepairs(),
    stackRepair(),
    callCheckRepair(),
    // Ruby fears that it has no room left to give SystemStackError a backtrace, but the check leaves enough.
    { target: "rb_ec_stack_overflow", replace: [call(FUNCTION.ec_stack_overflow, int(0)), call(FUNCTION.ec_stack_overflow, int(1))] },
    { target: "cont_mark", before: callTable(HOOK.markFiber, SIGNATURE.intToVoid, local(0)) },
    { target: "cont_free", before: callTable(HOOK.freeFiber, SIGNATURE.intToVoid, local(0)) },
    { target: "sbrk", body: callTable(HOOK.growHeap, SIGNATURE.intToInt, local(0)) },
    { target: "rb_memerror", before: callTable(HOOK.outOfMemory, SIGNATURE.toVoid) },
    // Scripts are run through InstructionSequence.compile, and their backtraces should read as any script's do.
    { target: "iseqw_s_compile", replace: [text("<compiled>"), text("<main>")] },
    // The locale decides the encoding of ENV.
    { target: "nl_langinfo_l", replace: [int(TEXT.ASCII), int(TEXT["UTF-8"])] },
  ];
}

function replaceAll(body: Buffer, old: Code, replacement: Code): Buffer {
  const at = body.indexOf(Buffer.from(old));
  return at < 0 ? body : join([body.subarray(0, at), replacement, replaceAll(body.subarray(at + old.length), old, replacement)]);
}

function repairFunction(original: Buffer, repair: Repair): Buffer {
  const { locals, body } = splitFunction(original);
  const edited = repair.body ?? (repair.replace ? replaceAll(body, ...repair.replace) : body);
  return join([locals, repair.before ?? [], edited, repair.after ?? [], op.end]);
}

function repairCode(section: Buffer): Buffer {
  const reader = new ByteReader(section);
  const functions = Array.from({ length: reader.number() }, () => reader.sized());
  for (const repair of repairs()) {
    const index = FUNCTION[repair.target] - IMPORTED_FUNCTIONS;
    functions[index] = repairFunction(functions[index], repair);
  }
  const interpreter = FUNCTION.vm_exec_core - IMPORTED_FUNCTIONS;
  const { dispatcher, fast, rewinding } = splitInterpreter(functions[interpreter], FUNCTION_COUNT);
  functions[interpreter] = dispatcher;
  functions.push(fast, rewinding);
  return join([unsigned(functions.length), ...functions.flatMap((body) => [unsigned(body.length), body])]);
}

function append(section: Buffer, added: Code[]): Buffer {
  const reader = new ByteReader(section);
  return join([unsigned(reader.number() + added.length), section.subarray(reader.position), added.flat()]);
}

function addedExports(): Code[] {
  const [FUNCTION_KIND, TABLE_KIND, GLOBAL_KIND] = [0, 1, 3];
  return [
    ...Object.entries(C_API).map(([key, index]) => [...name(key), FUNCTION_KIND, ...unsigned(index)]),
    [...name("rewindingInterpreter"), FUNCTION_KIND, ...unsigned(FUNCTION_COUNT + 1)],
    [...name("table"), TABLE_KIND, 0],
    [...name("stackPointer"), GLOBAL_KIND, GLOBAL.stackPointer],
  ];
}

function largerTable(): Buffer {
  const [FUNCTION_REFERENCES, BOUNDED] = [0x70, 1];
  return Buffer.from(vector([[FUNCTION_REFERENCES, BOUNDED, ...unsigned(NEW_TABLE_SIZE), ...unsigned(NEW_TABLE_SIZE)]]));
}

/** The result has no data: its memory is always filled from an image. */
export function repairModule(stock: Buffer): Buffer {
  return writeModule(
    readSections(stock).flatMap(([id, content]): Section[] => {
      switch (id) {
        case SECTION.function:
          return [[id, append(content, [[SIGNATURE.intToInt], [SIGNATURE.intToInt]])]];
        case SECTION.table:
          return [[id, largerTable()]];
        case SECTION.export:
          return [[id, append(content, addedExports())]];
        case SECTION.code:
          return [[id, repairCode(content)]];
        case SECTION.custom:
        case SECTION.data:
        case SECTION.dataCount:
          return [];
        default:
          return [[id, content]];
      }
    }),
  );
}
