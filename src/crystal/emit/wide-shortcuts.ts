/** Operations on 64-bit integers that can be done with no BigInt on the way, given the operations around them. */
import { WIDTHS } from "../../image/widths.js";
import type { Width } from "../../image/widths.js";
import type { Expr } from "../types/ir.js";
import type { Type } from "../types/model/types.js";
import { carriesAllBits, comesAsHalves, compareHalves, halvesOf, joined, worksOnHalves } from "./halves.js";
import type { Halves } from "./halves.js";
import type { Call } from "./intrinsics.js";
import { is64Bit, isInteger, kindOf, operatorOf, truncated } from "./number-kinds.js";
import type { Writer } from "./writer.js";

const widthOf = (type: Type): Width => WIDTHS[kindOf(type) as Width["kind"]];

const widthName = ({ chunk }: Writer, type: Type): string => chunk.width(widthOf(type));

/** V8 turns a 32-bit division by a constant into a multiplication. */
function restOfHalves({ chunk }: Writer, { high, low }: Halves, divisor: number, isUnsigned: boolean): string {
  const rest = (word: string): string => `((${word} >>> 0) % ${divisor} | 0)`;
  if (high === "0" && divisor <= 0x7fffffff) return rest(low);
  if (isUnsigned && divisor <= 0xffff) return rest(`Math.imul(${rest(high)}, ${2 ** 32 % divisor}) + ${rest(low)}`);
  return `${chunk.support("moduloOfHalves")}(${high}${isUnsigned ? " >>> 0" : ""}, ${low}, ${divisor})`;
}

/** Operations on a 64-bit value that its halves serve better than its whole. */
function throughHalves(writer: Writer, call: Call): string | undefined {
  const {
    args: [left, right],
    type,
  } = call;
  const operator = operatorOf(call)!;
  if (!is64Bit(left.type)) return undefined;
  if (/^([=!]=|[<>]=?)$/.test(operator) && carriesAllBits(writer, left)) {
    const fits =
      right.type === left.type || (right.op === "number" && isInteger(right.type) && right.value >= 0 && right.value < 1n << 63n);
    if (fits) return compareHalves(writer, operator, left, right);
  }
  const low = (): string =>
    comesAsHalves(writer, left) ? halvesOf(writer, left).low : `${writer.chunk.support("lowHalf")}(${writer.value(left)})`;
  if (operator === "&" && right.op === "number" && right.value >= 0 && right.value <= 0xffffffff) {
    return right.value <= 0x7fffffff ? `(${low()} & ${right.value})` : `((${low()} & ${right.value}) >>> 0)`;
  }
  if (/^to_[iu](8|16|32)?!$/.test(operator)) return truncated(low(), widthOf(type));
  if (operator === "%" && comesAsHalves(writer, left) && right.op === "number" && right.value > 0 && right.value < 2 ** 52) {
    return restOfHalves(writer, halvesOf(writer, left), Number(right.value), kindOf(type) === "u64");
  }
  if (operator === "%" && isInteger(right.type) && carriesAllBits(writer, left)) {
    const halves = halvesOf(writer, left);
    const operands = [
      ...[halves.high, halves.low].map((half) => writer.statements.snapshot(half)),
      writer.value(right),
      widthName(writer, type),
    ];
    return `${writer.mark(call.span)}${writer.chunk.support("moduloOfHalvesByAny")}(${operands.join(", ")})`;
  }
  if (/^to_f(64)?!?$/.test(operator) && carriesAllBits(writer, left)) {
    const { high, low } = halvesOf(writer, left);
    return `((${high}${kindOf(left.type) === "u64" ? " >>> 0" : ""}) * ${2 ** 32} + (${low} >>> 0))`;
  }
  // A shift by 11 or more always gives a plain number.
  if (!worksOnHalves(call) || (operator === ">>" && !comesAsHalves(writer, left) && !(right.op === "number" && right.value >= 11)))
    return undefined;
  return joined(writer, halvesOf(writer, call), type);
}

function operandsOf(expr: Expr, operator: string): Expr[] | undefined {
  const matches =
    expr.op === "intrinsic" && operatorOf(expr) === operator && expr.args.length === 2 && expr.args.every(({ type }) => isInteger(type));
  return matches ? expr.args : undefined;
}

/** Whether nothing could tell that the expression was evaluated a little early, before a product that overflows. */
function hasNoEffect(expr: Expr): boolean {
  switch (expr.op) {
    case "number":
    case "read":
    case "global":
      return true;
    case "field":
      return hasNoEffect(expr.object);
    case "cast":
      return hasNoEffect(expr.value);
    default:
      return expr.op === "intrinsic" && /^(to_|[-+*&|^]$)/.test(operatorOf(expr) ?? "") && expr.args.every(hasNoEffect);
  }
}

/** The operands of `x % m`, or of `x & (m - 1)` where m is a power of two. */
function asModulo(call: Call): Expr[] | undefined {
  const [value, mask] = operandsOf(call, "&") ?? [];
  if (mask?.op !== "number") return operandsOf(call, "%");
  const modulus = BigInt(mask.value) + 1n;
  return modulus > 0n && (modulus & (modulus - 1n)) === 0n && modulus < 1n << 52n ? [value, { ...mask, value: modulus }] : undefined;
}

/** `a * b % m`, perhaps with an addend, whose product is often past 53 bits though nothing else is. */
function productModulo(writer: Writer, call: Call): string | undefined {
  const [dividend, modulus] = (is64Bit(call.type) && asModulo(call)) || [];
  if (!dividend || !hasNoEffect(modulus)) return undefined;
  const terms = operandsOf(dividend, "+") ?? [dividend, { op: "number", type: call.type, value: 0n }];
  const [product, addend] = !operandsOf(terms[0], "*") && terms.every(hasNoEffect) ? terms.toReversed() : terms;
  const factors = operandsOf(product, "*");
  if (!factors || product.type !== call.type || !hasNoEffect(addend)) return undefined;
  const operands = [...writer.values([...factors, addend, modulus]), widthName(writer, call.type)];
  return `${writer.mark(call.span)}${writer.chunk.support("productModulo")}(${operands.join(", ")})`;
}

/** The code of the operation, if there is a shortcut for it. */
export const wideShortcut = (writer: Writer, call: Call): string | undefined => productModulo(writer, call) ?? throughHalves(writer, call);
