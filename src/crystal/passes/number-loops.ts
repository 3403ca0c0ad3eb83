/**
 * Keeps the numbers that a loop carries in machine registers. V8 boxes a variable on every turn unless it can see that
 * all the values which reach the loop's head are numbers, so each that may not be a small integer is said to be one.
 */
import { is64Bit, isFloat, kindOf } from "../representation/number-kinds.js";
import type { Type } from "../types/model/types.js";
import type { Pass } from "./pass.js";
import { arithmetic, asType, assign, bool, branch, declare, exit, forEachTerm, int32, loop, machine } from "./terms/build.js";
import { newLabel, nil, read, rewrite, scope, sequence } from "./terms/build.js";
import { BINDS, LOOPS, newRegister } from "./terms/term.js";
import type { Register, Term } from "./terms/term.js";

const TURNS_BEFORE_REENTRY = 1000;

const mayBeBoxed = (type: Type): boolean => isFloat(type) || is64Bit(type) || kindOf(type) === "u32";

/** The registers from outside a loop that it gives such numbers. */
function carriedBy(term: Term): Register[] {
  const [carried, own] = [new Set<Register>(), new Set<Register>()];
  forEachTerm(term, BINDS, (inner) => {
    if (inner.op === "let") own.add(inner.detail);
    if (inner.op === "set" && !inner.detail.captured && mayBeBoxed(inner.detail.type) && !own.has(inner.detail)) carried.add(inner.detail);
  });
  return [...carried];
}

function hinted(term: Term): Term {
  if (term.op !== "while") return term;
  const hints = carriedBy(term).map((register) => assign(register, machine("numberHint", register.type, [read(register)])));
  if (hints.length === 0) return term;
  const [condition, body] = term.args;
  if ((condition.traits | body.traits) & LOOPS) return sequence([...hints, loop(condition, sequence([body, ...hints]))]);

  // A loop that is optimized while it runs starts from values of unknown type. Entering it afresh reaches a copy that knows them.
  const { program } = term.type;
  const [done, again, turns, nothing] = [newLabel(), newLabel(), newRegister("turns", program.int32), nil(program)];
  const count = assign(turns, arithmetic("&-", program.int32, read(turns), int32(program, 1)));
  const reenter = branch(program.nil, arithmetic("==", program.bool, read(turns), int32(program, 0)), exit(again, nothing), nothing);
  const inner = loop(condition, sequence([body, ...hints, count, reenter]));
  const entry = sequence([...hints, declare(turns, int32(program, TURNS_BEFORE_REENTRY)), inner, exit(done, nothing)]);
  return asType(scope(program.nil, done, loop(bool(program, true), scope(program.nil, again, entry))), term.type);
}

export const numberLoops: Pass = ({ body }) => rewrite(body, LOOPS, hinted);
