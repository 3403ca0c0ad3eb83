/** The values of terms whose operands are constant. `propagation` applies these as it makes them so. */
import type { Width } from "../../image/widths.js";
import { isFloat, kindOf, widthOf } from "../representation/number-kinds.js";
import { shapeOf } from "../representation/shapes.js";
import { falseyKinds, staticAnswer } from "../representation/type-answers.js";
import type { Type } from "../types/model/types.js";
import { withoutTailExits } from "./tail-exits.js";
import { asType, bool, sequence } from "./terms/build.js";
import { make, neverEnds } from "./terms/term.js";
import type { Term, TermOf } from "./terms/term.js";

const wrapped = (value: bigint, { bits, signed }: Width): bigint => (signed ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value));

function compared(operator: string, a: number | bigint, b: number | bigint): boolean | undefined {
  switch (operator) {
    case "==":
      return a === b;
    case "!=":
      return a !== b;
    case "<":
      return a < b;
    case "<=":
      return a <= b;
    case ">":
      return a > b;
    case ">=":
      return a >= b;
    default:
      return undefined;
  }
}

/** The exact result, which may not fit. Undefined for what is left to run time. */
function integerResult(operator: string, a: bigint, b: bigint, width: Width): bigint | undefined {
  const isShiftInRange = b >= 0 && b < width.bits;
  switch (operator) {
    case "+":
      return a + b;
    case "-":
      return a - b;
    case "*":
      return a * b;
    case "&+":
      return wrapped(a + b, width);
    case "&-":
      return wrapped(a - b, width);
    case "&*":
      return wrapped(a * b, width);
    case "&":
      return wrapped(a & b, width);
    case "|":
      return wrapped(a | b, width);
    case "^":
      return wrapped(a ^ b, width);
    case "<<":
      return isShiftInRange ? wrapped(a << b, width) : undefined;
    case ">>":
      return isShiftInRange ? a >> b : undefined;
    case "//":
      return a >= 0 && b > 0 ? a / b : undefined;
    case "%":
      return a >= 0 && b > 0 ? a % b : undefined;
    default:
      return undefined;
  }
}

const FLOAT_OPERATIONS = new Map<string, (a: number, b: number) => number>([
  ["+", (a, b) => a + b],
  ["-", (a, b) => a - b],
  ["*", (a, b) => a * b],
  ["/", (a, b) => a / b],
]);

function integer(term: Term, value: bigint | undefined): Term {
  const { min, max } = widthOf(term.type);
  return value !== undefined && value >= min && value <= max ? make("number", term.type, value) : term;
}

function foldedArithmetic(term: TermOf<"arithmetic">): Term {
  const { detail: operator, type, args } = term;
  const left = args[0];
  const right = args.length > 1 ? args[1] : undefined;
  // The library gets a zero of any type as `self ^ self`.
  if (operator === "^" && left.op === "read" && right?.detail === left.detail && left.type === type) return make("number", type, 0n);
  if (left.op === "number" && right?.op === "number" && type === type.program.numbers.f64) {
    const result = FLOAT_OPERATIONS.get(operator)?.(Number(left.detail), Number(right.detail));
    return Number.isFinite(result) ? make("number", type, result!) : term;
  }
  if (left.op !== "number" || typeof left.detail !== "bigint") return term;
  if (!right) return integer(term, operator === "~" ? wrapped(~left.detail, widthOf(type)) : -left.detail);
  if (right.op !== "number" || typeof right.detail !== "bigint" || isFloat(type)) return term;
  const answer = compared(operator, left.detail, right.detail);
  return answer === undefined
    ? integer(term, integerResult(operator, left.detail, right.detail, widthOf(type)))
    : bool(type.program, answer);
}

function foldedConversion(term: TermOf<"toNumber">): Term {
  const value = term.args[0];
  const { type } = term;
  if (value.type === type) return value;
  if (value.op !== "number" || typeof value.detail !== "bigint") return term;
  if (!isFloat(type)) return integer(term, term.detail ? value.detail : wrapped(value.detail, widthOf(type)));
  return kindOf(type) === "f64" ? make("number", type, Number(value.detail)) : term;
}

/** The type that a value had before it was widened. */
function narrowest(value: Term): Type {
  const source = value.op === "convert" ? value.args[0].type : undefined;
  return source && source.kind !== "union" && shapeOf(source) !== "proc" && shapeOf(source) !== "object" ? source : value.type;
}

const answered = (term: Term, answer: boolean | undefined): Term =>
  answer === undefined || neverEnds(term.args[0]) ? term : sequence([term.args[0], bool(term.type.program, answer)]);

function foldedBranch(term: Term): Term {
  const { type, args } = term;
  const [condition, then, otherwise] = args;
  if (condition.op === "bool") return asType(condition.detail ? then : otherwise, type);
  if (type !== type.program.bool || then.type !== type || otherwise.type !== type) return term;
  const negated = (): Term => make("not", type, undefined, [condition]);
  if (then.op === "bool" && otherwise.op === "bool" && then.detail !== otherwise.detail) return then.detail ? condition : negated();
  if (then.op === "bool") return make(then.detail ? "or" : "and", type, undefined, [then.detail ? condition : negated(), otherwise]);
  if (otherwise.op === "bool")
    return make(otherwise.detail ? "or" : "and", type, undefined, [otherwise.detail ? negated() : condition, then]);
  return term;
}

export function folded(term: Term): Term {
  const first = term.args[0];
  switch (term.op) {
    case "arithmetic":
      return foldedArithmetic(term);
    case "toNumber":
      return foldedConversion(term);
    case "if":
      return foldedBranch(term);
    case "scope":
      return withoutTailExits(term);
    case "and":
    case "or":
      if (first.op !== "bool") return term;
      return first.detail === (term.op === "and") ? asType(term.args[1], term.type) : first;
    case "not":
      return first.op === "bool" ? bool(term.type.program, !first.detail) : term;
    case "isA":
      return answered(term, staticAnswer(narrowest(first), term.detail.target, term.detail.exact));
    case "truthy": {
      const type = narrowest(first);
      const { nil, bool: mayBeFalse, pointers } = falseyKinds(type);
      return answered(term, type === type.program.nil ? false : nil || mayBeFalse || pointers.length > 0 ? undefined : true);
    }
    default:
      return term;
  }
}
