/**
 * Wrapping and bitwise arithmetic on Int64 and UInt64, written on pairs of 32-bit halves.
 *
 * Hashes and random generators use all 64 bits, where every intermediate result would be a BigInt on
 * the heap. As halves they stay in registers through a whole expression, and through the variables
 * that such expressions are assigned to. Only a value that leaves is joined.
 */
import type { Expr } from "../types/ir.js";
import { isNominal } from "../types/model/types.js";
import type { Type } from "../types/model/types.js";
import { fieldName, numberLiteral } from "../../image/escape.js";
import { is64Bit, isNarrowInteger, kindOf, operatorOf } from "./number-kinds.js";
import type { Node, Writer } from "./writer.js";

/** Names or literals, each an Int32. */
export interface Halves {
  high: string;
  low: string;
}

const ARITHMETIC = new Set(["&+", "&-", "&*", "&", "|", "^"]);
const SHIFTS = new Set(["<<", ">>", "unsafe_shl", "unsafe_shr"]);
const REINTERPRETATIONS = new Set(["to_i64!", "to_u64!"]);

/** Whether `halvesOf` computes the expression itself, rather than taking its value apart. */
export function worksOnHalves(expr: Expr): expr is Node<"intrinsic"> {
  const operator = operatorOf(expr);
  if (!operator || expr.op !== "intrinsic" || !is64Bit(expr.type)) return false;
  const [left, right] = expr.args;
  if (!right) return is64Bit(left.type) && (operator === "~" || REINTERPRETATIONS.has(operator));
  if (SHIFTS.has(operator)) return isNarrowInteger(right.type) || right.op === "number";
  return ARITHMETIC.has(operator) && (isNarrowInteger(right.type) || is64Bit(right.type));
}

/** Whether the result is likely to need all 64 bits, so that a variable which holds it is best kept as halves. */
export function spreadsBits(expr: Expr, calls = 2): boolean {
  switch (expr.op) {
    case "call":
      return calls > 0 && spreadsBits(expr.target.body, calls - 1);
    case "scope":
      return spreadsBits(expr.body, calls);
    case "sequence":
      return expr.items.length > 0 && spreadsBits(expr.items.at(-1)!, calls);
    case "write":
    case "setField":
      return spreadsBits(expr.value, calls);
    default:
      return worksOnHalves(expr) && /^(&\*|&\+|\^|\||<<|~)$/.test(operatorOf(expr)!);
  }
}

/** Whether evaluating the expression changes no variable. */
const isInert = (expr: Expr): boolean => expr.op === "number" || expr.op === "read" || (worksOnHalves(expr) && expr.args.every(isInert));

function hold({ statements }: Writer, high: string, low: string): Halves {
  return { high: statements.snapshot(high), low: statements.snapshot(low) };
}

function shifted(writer: Writer, { high, low }: Halves, expr: Node<"intrinsic">): Halves {
  const [, amount] = expr.args;
  const isSigned = kindOf(expr.type) === "i64";
  const goesLeft = /<<|shl/.test(operatorOf(expr)!);
  const places = writer.statements.snapshot(amount.op === "number" ? numberLiteral(Number(amount.value)) : writer.value(amount));
  const count = Number(places);
  if (!(count > 0 && count < 64)) {
    const operands = `${high}, ${low}, ${goesLeft ? places : `0 - ${places}`}, ${isSigned}`;
    return hold(writer, `${writer.chunk.support("shiftedHigh")}(${operands})`, `${writer.chunk.support("shiftedLow")}(${operands})`);
  }
  if (goesLeft) {
    return count < 32
      ? hold(writer, `${high} << ${count} | ${low} >>> ${32 - count}`, `${low} << ${count}`)
      : hold(writer, `${low} << ${count - 32}`, "0");
  }
  const right = (places: number): string => (isSigned ? `${high} >> ${places}` : `${high} >>> ${places} | 0`);
  return count < 32
    ? hold(writer, right(count), `${low} >>> ${count} | ${high} << ${32 - count}`)
    : hold(writer, isSigned ? right(31) : "0", right(count - 32));
}

function combined(writer: Writer, operator: string, a: Halves, b: Halves): Halves {
  switch (operator) {
    case "&+":
      return hold(writer, `${a.high} + ${b.high} + (${a.low} >>> 0 > ~${b.low} >>> 0) | 0`, `${a.low} + ${b.low} | 0`);
    case "&-":
      return hold(writer, `${a.high} - ${b.high} - (${a.low} >>> 0 < ${b.low} >>> 0) | 0`, `${a.low} - ${b.low} | 0`);
    case "&*": {
      const carry = `${writer.chunk.support("carryOfProduct")}(${a.low}, ${b.low})`;
      return hold(
        writer,
        `${carry} + Math.imul(${a.high}, ${b.low}) + Math.imul(${a.low}, ${b.high}) | 0`,
        `Math.imul(${a.low}, ${b.low})`,
      );
    }
    default:
      return hold(writer, `${a.high} ${operator} ${b.high}`, `${a.low} ${operator} ${b.low}`);
  }
}

/** Takes apart the code of an integer of up to 64 bits. */
export function split(writer: Writer, code: string, type: Type): Halves {
  const { chunk, statements } = writer;
  const value = statements.hold(code);
  if (isNarrowInteger(type)) return hold(writer, kindOf(type)[0] === "i" ? `${value} >> 31` : "0", `${value} | 0`);
  return hold(writer, `${chunk.support("highHalf")}(${value})`, `${chunk.support("lowHalf")}(${value})`);
}

/** The two properties of a field that is kept as halves. */
function fieldHalves({ chunk, constructions }: Writer, { object, name }: Node<"field" | "setField">): Halves | undefined {
  if (!isNominal(object.type) || constructions.unbuilt(object) || constructions.isSealed(object)) return undefined;
  return chunk.layouts.of(object.type).fields.find(({ property }) => property === fieldName(name))?.halves;
}

/** Whether the expression reads or writes a field that is kept as halves. */
export function isHalvedField(writer: Writer, expr: Expr): boolean {
  if (expr.op !== "field" && (expr.op !== "setField" || expr.value.type !== expr.fieldType)) return false;
  return is64Bit(expr.type) && fieldHalves(writer, expr) !== undefined;
}

function accessField(writer: Writer, expr: Node<"field" | "setField">): Halves {
  const { high, low } = fieldHalves(writer, expr)!;
  const object = writer.statements.snapshot(writer.value(expr.object));
  if (expr.op === "field") return hold(writer, `${object}.${high}`, `${object}.${low}`);
  const value = halvesOf(writer, expr.value);
  writer.statements.add(`${object}.${high} = ${value.high}; ${object}.${low} = ${value.low};`);
  return value;
}

export function halvesOf(writer: Writer, expr: Expr): Halves {
  if (expr.op === "number") {
    const half = (shift: bigint): string => numberLiteral(BigInt.asIntN(32, BigInt(expr.value) >> shift));
    return { high: half(32n), low: half(0n) };
  }
  const stored = expr.op === "read" ? writer.statements.halvesOf(expr.variable) : undefined;
  if (stored) return stored;
  if (isHalvedField(writer, expr)) return accessField(writer, expr as Node<"field" | "setField">);
  const expansion = expr.op === "call" ? writer.inliner.expansion(expr) : undefined;
  if (expansion) return halvesOf(writer, expansion);
  if (expr.op === "scope" && !expr.label.used && expr.body.type === expr.type)
    return writer.inScope(expr, () => halvesOf(writer, expr.body));
  if (expr.op === "sequence" && expr.items.at(-1)?.type === expr.type) {
    for (const item of expr.items.slice(0, -1)) writer.into(item, { kind: "discard" });
    return halvesOf(writer, expr.items.at(-1)!);
  }
  if (!worksOnHalves(expr)) return split(writer, writer.value(expr), expr.type);
  const operator = operatorOf(expr)!;
  const operand = halvesOf(writer, expr.args[0]);
  const left = expr.args.length === 1 || isInert(expr.args[1]) ? operand : hold(writer, operand.high, operand.low);
  if (SHIFTS.has(operator)) return shifted(writer, left, expr);
  if (ARITHMETIC.has(operator)) return combined(writer, operator, left, halvesOf(writer, expr.args[1]));
  return operator === "~" ? hold(writer, `~${left.high}`, `~${left.low}`) : left;
}

export function joined({ chunk }: Writer, { high, low }: Halves, type: Type): string {
  return `${chunk.support(kindOf(type) === "i64" ? "joinSigned" : "joinUnsigned")}(${high}, ${low})`;
}

/** Whether the value is cheaper to get as halves than whole. */
export function comesAsHalves(writer: Writer, expr: Expr): boolean {
  if (expr.op === "read") return writer.statements.halvesOf(expr.variable) !== undefined;
  return worksOnHalves(expr) || isHalvedField(writer, expr) || (expr.op === "call" && spreadsBits(expr));
}

/** Whether the value, given to a call or to a variable, would likely be a BigInt. */
export function carriesAllBits(writer: Writer, expr: Expr): boolean {
  if (!is64Bit(expr.type)) return false;
  if (spreadsBits(expr)) return true;
  if (worksOnHalves(expr)) return expr.args.some((arg) => carriesAllBits(writer, arg));
  if (expr.op === "call") return /#to_(un)?signed!$/.test(expr.target.name) && carriesAllBits(writer, expr.args[0]);
  return comesAsHalves(writer, expr);
}

/** A comparison of two values of one 64-bit type, or of one with a literal that it can hold. */
export function compareHalves(writer: Writer, operator: string, left: Expr, right: Expr): string {
  const first = halvesOf(writer, left);
  const [a, b] = [isInert(right) ? first : hold(writer, first.high, first.low), halvesOf(writer, right)];
  if (operator === "==" || operator === "!=") return `(${operator === "!=" ? "!" : ""}(${a.low} === ${b.low} && ${a.high} === ${b.high}))`;
  const sign = kindOf(left.type) === "u64" ? " >>> 0" : "";
  return `(${a.high} === ${b.high} ? ${a.low} >>> 0 ${operator} ${b.low} >>> 0 : ${a.high}${sign} ${operator} ${b.high}${sign})`;
}
