/** Arithmetic in macros. A result has the kind of the receiver, unless only the argument is a float. */
import type * as ast from "../../syntax/ast.js";
import { fitsKind, wrapToKind } from "../../syntax/number-kinds.js";
import { takes } from "../invocation.js";
import type { BuiltIn, Invocation, Methods } from "../invocation.js";
import { integer, macroId, make, symbol } from "../values.js";

type Literal = ast.NumberLiteral;

const isFloat = ({ numberKind }: Literal): boolean => numberKind[0] === "f";
const numeric = (literal: Literal): number | bigint => (isFloat(literal) ? Number(literal.value) : BigInt(literal.value));

export function compareNumbers(a: Literal, b: Literal): number {
  const [left, right] = [numeric(a), numeric(b)];
  return left < right ? -1 : left > right ? 1 : 0;
}

function float(value: number, numberKind: ast.NumberKind, call: Invocation): Literal {
  const exact = numberKind === "f32" ? Math.fround(value) : value;
  if (!Number.isFinite(exact)) call.fail(`the result of ${call.title} is ${exact}, which no literal can hold`);
  let shortest = exact;
  for (let digits = 9; numberKind === "f32" && digits > 0; digits--) {
    if (Math.fround(Number(exact.toPrecision(digits))) === exact) shortest = Number(exact.toPrecision(digits));
  }
  return make("NumberLiteral", { value: String(shortest).replace(/^(-?\d+)(?=e|$)/, "$1.0"), numberKind });
}

function checked(value: bigint, { numberKind }: Literal, call: Invocation): Literal {
  return fitsKind(value, numberKind) ? integer(value, numberKind) : call.fail("Arithmetic overflow");
}

type OnIntegers = (a: bigint, b: bigint, call: Invocation, self: Literal) => bigint;

function operate(self: Literal, call: Invocation, onIntegers: OnIntegers, onFloats?: (a: number, b: number) => number): Literal {
  const other = call.arg(0, "NumberLiteral");
  if (!isFloat(self) && !isFloat(other)) return checked(onIntegers(BigInt(self.value), BigInt(other.value), call, self), self, call);
  if (!onFloats) call.fail(`undefined method '${call.node.name}' for float literal: ${(isFloat(self) ? self : other).value}`);
  return float(onFloats(Number(self.value), Number(other.value)), (isFloat(self) ? self : other).numberKind, call);
}

function binary(onIntegers: OnIntegers, onFloats?: (a: number, b: number) => number): BuiltIn<Literal> {
  return takes(1, (self, call) => operate(self, call, onIntegers, onFloats));
}

const comparison = (holds: (order: number) => boolean): BuiltIn<Literal> =>
  takes(1, (self, call) => holds(compareNumbers(self, call.arg(0, "NumberLiteral"))));

function modulo(a: bigint, b: bigint, call: Invocation): bigint {
  return b === 0n ? call.fail("Division by 0") : ((a % b) + b) % b;
}

/** No integer is wider than this, so larger shifts and powers need not be worked out. */
const WIDEST = 128n;
const limited = (count: bigint): bigint => (count > WIDEST ? WIDEST : count < -WIDEST ? -WIDEST : count);

function power(base: bigint, exponent: bigint, call: Invocation): bigint {
  if (exponent < 0n) call.fail("Cannot raise an integer to a negative integer power, use floats for that");
  return base ** (exponent > WIDEST ? WIDEST + (exponent % 2n) : exponent);
}

function negate(self: Literal, call: Invocation): Literal {
  return isFloat(self) ? float(-Number(self.value), self.numberKind, call) : checked(-BigInt(self.value), self, call);
}

export const NUMBER_METHODS: Methods<Literal> = {
  "+": takes([0, 1], (self, call) =>
    call.args.length > 0
      ? operate(
          self,
          call,
          (a, b) => a + b,
          (a, b) => a + b,
        )
      : self,
  ),
  "-": takes([0, 1], (self, call) =>
    call.args.length > 0
      ? operate(
          self,
          call,
          (a, b) => a - b,
          (a, b) => a - b,
        )
      : negate(self, call),
  ),
  "*": binary(
    (a, b) => a * b,
    (a, b) => a * b,
  ),
  "/": takes(1, (self, call) =>
    float(Number(self.value) / Number(call.arg(0, "NumberLiteral").value), isFloat(self) ? self.numberKind : "f64", call),
  ),
  "//": binary(
    (a, b, call) => (a - modulo(a, b, call)) / b,
    (a, b) => Math.floor(a / b),
  ),
  "%": binary(modulo),
  "**": binary(power, (a, b) => a ** b),
  "&": binary((a, b) => a & b),
  "|": binary((a, b, _, self) => wrapToKind(a | b, self.numberKind)),
  "^": binary((a, b, _, self) => wrapToKind(a ^ b, self.numberKind)),
  "<<": binary((a, b, _, self) => wrapToKind(a << limited(b), self.numberKind)),
  ">>": binary((a, b, _, self) => wrapToKind(a >> limited(b), self.numberKind)),
  "~": (self, call) => {
    if (isFloat(self)) call.fail(`undefined method '~' for float literal: ${self.value}`);
    return integer(wrapToKind(~BigInt(self.value), self.numberKind), self.numberKind);
  },
  "<": comparison((order) => order < 0),
  "<=": comparison((order) => order <= 0),
  ">": comparison((order) => order > 0),
  ">=": comparison((order) => order >= 0),
  "<=>": takes(1, (self, call) => compareNumbers(self, call.arg(0, "NumberLiteral"))),
  "zero?": (self) => Number(self.value) === 0,
  kind: (self) => symbol(self.numberKind),
  to_number: (self, call) => macroId(isFloat(self) ? float(Number(self.value), self.numberKind, call).value : self.value),
};
