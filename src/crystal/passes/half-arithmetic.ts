/** The terms for each operation on a 64-bit integer that is held as halves. */
import { isNarrowInteger, kindOf } from "../representation/number-kinds.js";
import type { Type } from "../types/model/types.js";
import { arithmetic, bool, branch, build, hold, int32, machine } from "./terms/build.js";
import { make } from "./terms/term.js";
import type { Term } from "./terms/term.js";

/** Two Int32s. Those that are operands here must be stable, since they are repeated. */
export interface Halves {
  high: Term;
  low: Term;
}

export const toNumber = (value: Term, type: Type): Term => (value.type === type ? value : build("toNumber", type, false, [value]));

const unsigned = (word: Term): Term => toNumber(word, word.type.program.numbers.u32);

const isZero = (word: Term): boolean => word.op === "number" && word.detail === 0n;

function word(operator: string, left: Term, right: Term | number): Term {
  const operand = typeof right === "number" ? int32(left.type.program, right) : right;
  if (isZero(operand)) return operator === "&" || operator === "&*" ? operand : left;
  return arithmetic(operator, left.type, left, operand);
}

const shiftedDown = (value: Term, count: number): Term =>
  count === 0 ? value : machine("shiftRightUnsigned", value.type, [value, int32(value.type.program, count)]);

export function halvesOfLiteral({ type, detail }: Term): Halves {
  const half = (shift: bigint): Term => int32(type.program, BigInt.asIntN(32, (detail as bigint) >> shift));
  return { high: half(32n), low: half(0n) };
}

/** Takes apart an integer of up to 64 bits. */
export function split(term: Term, steps: Term[]): Halves {
  const { program } = term.type;
  const value = hold(term, steps);
  if (!isNarrowInteger(term.type))
    return { high: hold(machine("highHalf", program.int32, [value]), steps), low: hold(machine("lowHalf", program.int32, [value]), steps) };
  const low = hold(toNumber(value, program.int32), steps);
  return { high: kindOf(term.type)[0] === "i" ? hold(word(">>", low, 31), steps) : int32(program, 0), low };
}

export const joined = ({ high, low }: Halves, type: Type): Term =>
  isZero(high) ? toNumber(unsigned(low), type) : machine("joinHalves", type, [high, low]);

export function shifted({ high, low }: Halves, goesLeft: boolean, places: Term, isSigned: boolean): Halves {
  const { program } = high.type;
  const zero = int32(program, 0);
  const count = places.op === "number" ? Number(places.detail) : -1;
  if (count === 0) return { high, low };
  if (count < 0 || count >= 64) {
    const operands = [high, low, places, bool(program, goesLeft), bool(program, isSigned)];
    return { high: machine("shiftedHigh", high.type, operands), low: machine("shiftedLow", high.type, operands) };
  }
  if (goesLeft && count >= 32) return { high: word("<<", low, count - 32), low: zero };
  if (goesLeft) return { high: word("|", word("<<", high, count), shiftedDown(low, 32 - count)), low: word("<<", low, count) };
  const down = (by: number): Term => (isSigned ? word(">>", high, by) : shiftedDown(high, by));
  if (count >= 32) return { high: isSigned ? down(31) : zero, low: down(count - 32) };
  return { high: down(count), low: word("|", shiftedDown(low, count), word("<<", high, 32 - count)) };
}

export function combined(operator: string, a: Halves, b: Halves): Halves {
  const low = word(operator, a.low, b.low);
  const { type } = low;
  switch (operator) {
    case "&+":
      return { high: machine("sumHigh", type, [a.high, a.low, b.high, b.low]), low };
    case "&-":
      return { high: machine("differenceHigh", type, [a.high, a.low, b.high, b.low]), low };
    case "&*": {
      const carry = machine("productHigh", type, [a.low, b.low]);
      return { high: word("&+", word("&+", carry, word("&*", b.low, a.high)), word("&*", a.low, b.high)), low };
    }
    default:
      return { high: word(operator, a.high, b.high), low };
  }
}

export function compared(operator: string, a: Halves, b: Halves, isUnsigned: boolean): Term {
  const type = a.high.type.program.bool;
  const [highs, lows] = [arithmetic("==", type, a.high, b.high), arithmetic(operator, type, a.low, b.low)];
  if (operator === "==") return build("and", type, undefined, [lows, highs]);
  if (operator === "!=") return build("or", type, undefined, [lows, arithmetic(operator, type, a.high, b.high)]);
  const order = (x: Term, y: Term, asUnsigned: boolean): Term =>
    arithmetic(operator, type, asUnsigned ? unsigned(x) : x, asUnsigned ? unsigned(y) : y);
  return branch(type, highs, order(a.low, b.low, true), order(a.high, b.high, isUnsigned));
}

/** `%` by a positive constant. V8 turns a 32-bit division by a constant into a multiplication. */
export function restOf({ high, low }: Halves, divisor: bigint, type: Type): Term {
  const { u32 } = type.program.numbers;
  const constant = (value: bigint): Term => make("number", u32, value);
  const rest = (value: Term): Term => arithmetic("%", u32, unsigned(value), constant(divisor));
  const isUnsigned = kindOf(type) === "u64";
  if (isZero(high) && divisor <= 0x7fffffff) return toNumber(rest(low), type);
  if (!isUnsigned || divisor > 0xffff)
    return machine("moduloOfHalves", type, [isUnsigned ? unsigned(high) : high, low, make("number", type, divisor)]);
  return toNumber(rest(arithmetic("&+", u32, arithmetic("&*", u32, rest(high), constant(2n ** 32n % divisor)), rest(low))), type);
}
