/**
 * Gives Ruby's interpreter loop a copy that cannot rewind.
 *
 * Asyncify guards every stretch of a function with "unless rewinding". In `vm_exec_core` the guards cost
 * more than the work, and they defeat V8's optimizer: its code runs slower than the baseline compiler's,
 * in frames of 17 KB that end recursion after 45 levels. So the loop is split in three:
 *
 *   - a copy with the guards folded away, which still unwinds, in the same format;
 *   - the original, used only to rewind into the middle of an instruction, and to finish that instruction;
 *   - a dispatcher in the place of the original.
 */
import type { RubyBuild } from "./build.js";
import { type Code, I32, instructionsOf, join, op, splitFunction, unsigned, vector } from "./binary.js";
import { ASYNCIFY, GLOBAL } from "./constants.js";
import { ANY, findAll, matches, type Pattern } from "./patterns.js";

/** The locals of the loop that hold the call to rewind to and its C frame, and the size of that frame. */
type Locals = RubyBuild["code"]["interpreter"];

/** No VALUE has these bits. The rewinding copy returns it between two instructions. */
const BETWEEN_INSTRUCTIONS = -4;
/** Given in place of an execution context, this makes the rewinding copy return at once. */
export const DO_NOTHING = -1;

const { int, local, global, equal, when } = op;
const STATE = global(GLOBAL.asyncifyState);
const [BLOCK, LOOP, IF, ELSE, END, BRANCH_TABLE] = [0x02, 0x03, 0x04, 0x05, 0x0b, 0x0e];
const [SELECT, VOID, IS_ZERO, EQUAL] = [0x1b, 0x40, 0x45, 0x46];

/** Runs its body unless rewinding. */
const UNLESS_REWINDING: Pattern = [STATE, [IS_ZERO], [IF, VOID]];
/** Makes a call, unless rewinding to another. */
const atCallSite = ({ callSite }: Locals): Pattern => [local(callSite), ANY, [EQUAL], int(1), STATE, [SELECT], [IF, VOID]];
/** Follows every call. */
const IF_UNWINDING: Pattern = [STATE, int(ASYNCIFY.unwinding), [EQUAL]];

const same = (a: Uint8Array, b: Code): boolean => a.length === b.length && b.every((byte, index) => a[index] === byte);

const opens = ([opcode]: Uint8Array): boolean => opcode === BLOCK || opcode === LOOP || opcode === IF;

function hasElse(code: Uint8Array[], bodyStart: number): boolean {
  for (let at = bodyStart, depth = 0; depth >= 0; at++) {
    const [opcode] = code[at];
    if (opcode === ELSE && depth === 0) return true;
    if (opens(code[at])) depth++;
    else if (opcode === END) depth--;
  }
  return false;
}

function withoutGuards(code: Uint8Array[], locals: Locals): (Code | Uint8Array)[] {
  const guards = [UNLESS_REWINDING, atCallSite(locals)];
  if (guards.some((guard) => findAll(code, guard).length === 0)) throw new Error("it does not have Asyncify's guards");
  const result: (Code | Uint8Array)[] = [];
  for (let at = 0; at < code.length;) {
    const guard = guards.find((pattern) => matches(code, at, pattern) && !hasElse(code, at + pattern.length));
    // A block in place of the `if` keeps the numbering of branch targets.
    if (guard) result.push([BLOCK, VOID]);
    else result.push(same(code[at], STATE) && !matches(code, at, IF_UNWINDING) ? int(ASYNCIFY.normal) : code[at]);
    at += guard?.length ?? 1;
  }
  return result;
}

/**
 * Rewinding would test the guard of every instruction in turn. This jumps to the last label of the
 * instruction switch that comes before the call in question.
 */
function shortcutToCallSite(code: Uint8Array[], switchStart: number, { callSite }: Locals): Code {
  const open: Uint8Array[] = [];
  for (const instruction of code.slice(0, switchStart)) {
    if (opens(instruction)) open.push(instruction);
    else if (instruction[0] === END) open.pop();
  }
  const labels: number[] = [];
  let [label, closed, depth] = [0, 0, 0];
  for (let at = switchStart; at < code.length; at++) {
    if (opens(code[at])) depth++;
    else if (code[at][0] === END && depth > 0) depth--;
    else if (code[at][0] === END && same(open[open.length - ++closed], [BLOCK, VOID])) label = closed;
    else if (matches(code, at, [int(labels.length), ...IF_UNWINDING])) labels.push(label);
  }
  const calls = findAll(code, IF_UNWINDING).length;
  if (labels.length !== calls) throw new Error(`only ${labels.length} of its ${calls} calls follow its switch in order`);
  // Label 0 is this `if` itself.
  return when(equal(STATE, int(ASYNCIFY.rewinding)), local(callSite), [BRANCH_TABLE, ...vector(labels.map(unsigned)), 0]);
}

/** All of the loop's state is in Ruby's control frame, so another copy can take over at its head. */
function rewindingOnly(code: Uint8Array[], locals: Locals): (Code | Uint8Array)[] {
  const head = code.findIndex(([opcode]) => opcode === LOOP) + 1;
  const table = code.findIndex(([opcode]) => opcode === BRANCH_TABLE);
  const switchStart = code.findLastIndex((_, at) => at < table && matches(code, at, UNLESS_REWINDING));
  if (head === 0 || switchStart < head) throw new Error("it is not a switch inside a loop");
  const dropFrame = op.setGlobal(GLOBAL.stackPointer, op.add(local(locals.frame), int(locals.frameSize)));
  const isNormal = equal(STATE, int(ASYNCIFY.normal));
  return [
    when(isNormal, when(equal(local(0), int(DO_NOTHING)), op.return(int(0)))),
    ...code.slice(0, head),
    when(isNormal, dropFrame, op.return(int(BETWEEN_INSTRUCTIONS))),
    ...code.slice(head, switchStart),
    shortcutToCallSite(code, switchStart, locals),
    ...code.slice(switchStart),
  ];
}

/** @param firstIndex the index that the fast copy will have; the rewinding one follows it */
export function splitInterpreter(
  original: Buffer,
  locals: Locals,
  firstIndex: number,
): { dispatcher: Buffer; fast: Buffer; rewinding: Buffer } {
  const { locals: declarations, body } = splitFunction(original);
  const code = instructionsOf(body);
  const [context, result] = [local(0), local(1)];
  const rewind = when(
    equal(STATE, int(ASYNCIFY.rewinding)),
    op.setLocal(1, op.call(firstIndex + 1, context)),
    when(op.differ(result, int(BETWEEN_INSTRUCTIONS)), op.return(result)),
  );
  return {
    dispatcher: join([[1, 1, I32], rewind, op.call(firstIndex, context), op.end]),
    fast: join([declarations, ...withoutGuards(code, locals), op.end]),
    rewinding: join([declarations, ...rewindingOnly(code, locals), op.end]),
  };
}
