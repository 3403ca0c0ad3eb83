/**
 * Arithmetic, comparison and conversion for every pair of number types.
 *
 * Integers of up to 32 bits are written inline, in forms that V8 reduces to one machine instruction
 * and an overflow branch. Wider ones call `runtime/numbers/wide.ts`.
 */
import { fail } from "../diagnostic.js";
import { WIDTHS } from "../../image/widths.js";
import type { Width } from "../../image/widths.js";
import { shapeOf } from "../representation/shapes.js";
import type { Span } from "../source.js";
import type { NumberKind } from "../syntax/ast.js";
import type { Type } from "../types/model/types.js";
import type { SupportName } from "./chunk.js";
import { numberLiteral } from "../../image/escape.js";
import type { Call } from "./intrinsics.js";
import { kindOf, operatorOf, truncated } from "./number-kinds.js";
import { isSimple } from "./statements.js";
import { wideShortcut } from "./wide-shortcuts.js";
import type { Writer } from "./writer.js";

interface Operand {
  code: string;
  /** Undefined for a float. */
  width: Width | undefined;
  kind: NumberKind;
}

const COMPARISONS: Record<string, string | undefined> = { "==": "===", "!=": "!==", "<": "<", "<=": "<=", ">": ">", ">=": ">=" };

const WIDE_OPERATIONS: Record<string, SupportName> = {
  "+": "addWide",
  "-": "subtractWide",
  "*": "multiplyWide",
  "&+": "wrappingAdd",
  "&-": "wrappingSubtract",
  "&*": "wrappingMultiply",
  "&": "andWide",
  "|": "orWide",
  "^": "xorWide",
  "<<": "shiftLeftWide",
  ">>": "shiftRightWide",
  "//": "floorDivideWide",
  "%": "moduloWide",
  tdiv: "truncatedDivideWide",
  remainder: "remainderWide",
};

const ALIASES: Record<string, string | undefined> = {
  unsafe_shl: "<<",
  unsafe_shr: ">>",
  unsafe_div: "tdiv",
  unsafe_mod: "remainder",
  fdiv: "/",
};

const operandOf = (code: string, kind: NumberKind): Operand => ({
  code,
  kind,
  width: kind === "f32" || kind === "f64" ? undefined : WIDTHS[kind],
});

/** The value of an integer literal's code. */
function literalValue(code: string): bigint | undefined {
  const digits = /^(\d+)n?$|^\((-\d+)n?\)$/.exec(code);
  return digits ? BigInt(digits[1] ?? digits[2]) : undefined;
}

const isNarrow = ({ width, code }: Operand): boolean =>
  width!.bits <= 32 || BigInt.asIntN(32, literalValue(code) ?? 1n << 32n) === literalValue(code);

/** The library computes with sizes and other literals, and gets a zero of any type as `self ^ self`. */
function folded(method: string, left: string, right: string): bigint | undefined {
  if (method === "^" && left === right && isSimple(left)) return 0n;
  const [a, b] = [literalValue(left), literalValue(right)];
  if (a === undefined || b === undefined) return undefined;
  return method === "+" ? a + b : method === "-" ? a - b : method === "*" ? a * b : undefined;
}

class NumberWriter {
  constructor(
    private readonly writer: Writer,
    private readonly span?: Span,
  ) {}

  convert(value: Operand, to: Operand, checks: boolean): string {
    const { code, width: from } = value;
    if (value.kind === to.kind) return code;
    if (!to.width) return to.kind === "f32" && checks && value.kind === "f64" ? this.call("toFloat32", code) : this.float(value, to.kind);
    if (!from) return this.call(checks ? "floatToInteger" : "floatToIntegerUnchecked", code, this.widthName(to.width));
    if (from.min >= to.width.min && from.max <= to.width.max) return code;
    const literal = literalValue(code);
    if (literal !== undefined && literal >= to.width.min && literal <= to.width.max) return code;
    if (from.bits <= 32 && to.width.bits <= 32) return checks ? this.checked(code, to.width) : truncated(code, to.width);
    if (checks) return this.call("fit", code, this.widthName(to.width));
    return to.width.bits <= 32 ? truncated(this.call("lowHalf", code), to.width) : this.call("wrapWide", code, this.widthName(to.width));
  }

  unary(method: string, { code, width }: Operand): string {
    if (!width) return `(-${code})`;
    if (method === "~") return width.bits <= 32 ? truncated(`~${code}`, width) : this.call("xorWide", code, "(-1)", this.widthName(width));
    return this.binary(method, operandOf("0", width.kind), operandOf(code, width.kind), operandOf("", width.kind));
  }

  binary(method: string, left: Operand, right: Operand, result: Operand): string {
    const comparison = COMPARISONS[method];
    if (comparison) {
      const [a, b] = [literalValue(left.code), literalValue(right.code)];
      if (a !== undefined && b !== undefined && left.width && right.width)
        return String(method === "!=" ? a !== b : method.includes(a < b ? "<" : a > b ? ">" : "="));
      if (left.width && right.width) return `(${left.code} ${comparison} ${right.code})`;
      const kind = left.kind === "f64" || right.kind === "f64" ? "f64" : "f32";
      return `(${this.float(left, kind)} ${comparison} ${this.float(right, kind)})`;
    }
    const { width } = result;
    if (!width) {
      const asFloat = (operand: Operand): string => (operand.width ? this.float(operand, result.kind) : operand.code);
      const code = `(${asFloat(left)} ${method} ${asFloat(right)})`;
      return result.kind === "f32" ? `Math.fround${code}` : code;
    }
    const constant = folded(method, left.code, right.code);
    if (constant !== undefined && constant >= width.min && constant <= width.max) return numberLiteral(constant);
    if (width.bits <= 32 && isNarrow(right)) return this.narrow(method, left.code, right, width);
    return this.wide(method, left, right, width);
  }

  /** The commonest operations try plain numbers in place, where V8 keeps separate notes on what each has seen. */
  private wide(method: string, left: Operand, right: Operand, width: Width): string {
    const exact = (a: string, b: string): string => this.call(WIDE_OPERATIONS[method], a, b, this.widthName(width));
    const amount = literalValue(right.code) ?? 0n;
    const divisor = method === "//" ? amount : method === ">>" && amount > 0 && amount < 53 ? 1n << amount : 0n;
    const divides = divisor > 0 && divisor <= Number.MAX_SAFE_INTEGER;
    if (method === "%" && amount > 0 && amount <= 0x7fffffff) {
      const a = this.writer.statements.hold(left.code);
      return `(typeof ${a} === "number" && ${a} >>> 0 === ${a} ? (${a} >>> 0) % ${amount} | 0 : ${exact(a, right.code)})`;
    }
    if (width.bits <= 32 || !(divides || /^&?[-+*]$/.test(method))) return exact(left.code, right.code);
    const { statements } = this.writer;
    const [a, b] = statements.inOrder([left, right].map((operand) => () => statements.hold(operand.code)));
    const guards = [a, b].flatMap((code, index) => (isNarrow([left, right][index]) ? [] : [`typeof ${code} === "number"`]));
    if (divides) return `(${guards[0] ?? true} ? Math.floor(${a} / ${divisor}) : ${exact(a, b)})`;
    const $ = this.writer.scratch;
    const operator = method.at(-1)!;
    const hasPositive = [a, b].some((code) => (literalValue(code) ?? 0n) > 0);
    const result = `(${$} = ${a} ${operator} ${b}${operator === "*" && !hasPositive ? " + 0" : ""})`;
    let fits = width.signed ? `Math.abs${result} <= ${width.high}` : `${result} <= ${width.high} && ${$} >= 0`;
    if (operator === "+" && amount > 0) fits = `${result} <= ${width.high}`;
    return `(${[...guards, fits].join(" && ")} ? ${$} : ${exact(a, b)})`;
  }

  private narrow(method: string, left: string, operand: Operand, width: Width): string {
    const right = operand.code;
    switch (method) {
      case "+":
      case "-":
        return this.checked(`${left} ${method} ${right}`, width);
      case "*":
        return this.checked(`${left} * ${right}`, width, true);
      case "&+":
      case "&-":
        return truncated(`(${left} ${method[1]} ${right})`, width);
      case "&*":
        return width.kind === "i32" ? `Math.imul(${left}, ${right})` : truncated(`Math.imul(${left}, ${right})`, width);
      case "&":
      case "|":
      case "^":
        return width.kind === "i32" ? `(${left} ${method} ${right})` : truncated(`(${left} ${method} ${right})`, width);
      case "<<":
      case ">>":
        return this.shift(method, left, right, width);
      default:
        return this.division(method, left, operand, width);
    }
  }

  private shift(method: string, left: string, right: string, width: Width): string {
    const count = literalValue(right);
    if (count === undefined || count < 0 || count >= width.bits) {
      const shifted = this.call(method === "<<" ? "shiftLeft" : "shiftRight", left, right, String(width.bits));
      return truncated(shifted, width);
    }
    if (method === ">>") return `(${left} ${width.signed ? ">>" : ">>>"} ${right})`;
    return width.kind === "i32" ? `(${left} << ${right})` : truncated(`(${left} << ${right})`, width);
  }

  private division(method: string, left: string, { code: right, kind }: Operand, width: Width): string {
    const divisor = literalValue(right);
    if (divisor === undefined || divisor <= 0 || divisor > width.max) {
      if (!width.signed && !WIDTHS[kind as Width["kind"]].signed)
        return this.call(method === "//" || method === "tdiv" ? "unsignedDivide" : "unsignedRest", left, right);
      if (kind !== "i32" || width.kind !== "i32") return this.call(WIDE_OPERATIONS[method], left, right, this.widthName(width));
      return this.call(({ "//": "floorDivide", "%": "modulo", tdiv: "truncatedDivide" } as const)[method] ?? "remainder", left, right);
    }
    const divides = method === "//" || method === "tdiv";
    if (!width.signed || method === "tdiv" || method === "remainder") return truncated(`(${left} ${divides ? "/" : "%"} ${right})`, width);
    if ((divisor & (divisor - 1n)) === 0n) return divides ? `(${left} >> ${Math.log2(Number(divisor))})` : `(${left} & ${divisor - 1n})`;
    const $ = this.writer.scratch;
    if (divides) return `((${$} = ${left}) >= 0 ? ${$} / ${right} | 0 : ~(~${$} / ${right}))`;
    return `((${$} = ${left} % ${right} | 0) < 0 ? ${$} + ${right} : ${$})`;
  }

  /** A product can be -0, which no integer may be. */
  private checked(code: string, width: Width, mayBeNegativeZero = false): string {
    const $ = this.writer.scratch;
    return `((${$} = ${code}) === ${truncated($, width)} ? ${mayBeNegativeZero ? truncated($, width) : $} : ${this.call("overflow")})`;
  }

  private float({ code, width, kind: from }: Operand, kind: NumberKind): string {
    const literal = width && literalValue(code);
    if (literal !== undefined) return numberLiteral(kind === "f32" ? Math.fround(Number(literal)) : Number(literal));
    const double = width && width.bits > 32 ? this.call("wideToFloat", code, this.widthName(width)) : code;
    return kind === "f32" && from !== "f32" ? `Math.fround(${double})` : double;
  }

  private widthName(width: Width): string {
    return this.writer.chunk.width(width);
  }

  private call(name: SupportName, ...operands: string[]): string {
    return `${this.span ? this.writer.mark(this.span) : ""}${this.writer.chunk.support(name)}(${operands.join(", ")})`;
  }
}

/** An autocast, or a move between an enum or Char and its integer. */
export function convertNumber(writer: Writer, code: string, from: Type, to: Type): string {
  return new NumberWriter(writer).convert(operandOf(code, kindOf(from)), operandOf("", kindOf(to)), false);
}

export function numberOperation(writer: Writer, call: Call): string {
  const { args, type, span } = call;
  const name = operatorOf(call)!;
  const shortcut = wideShortcut(writer, call);
  if (shortcut) return shortcut;
  if (shapeOf(args[0].type) !== "number" && args[0].type.kind !== "union") fail(span, `undefined method '${name}' for ${args[0].type}`);
  const operands = args.map((arg) => () => (arg.type.kind === "union" ? writer.statements.hold(writer.value(arg)) : writer.value(arg)));
  const [left, right] = writer.statements.inOrder(operands).map((code, index) => {
    const operandType = args[index].type;
    if (operandType.kind !== "union") return operandOf(code, kindOf(operandType));
    // Every width holds an integer the same way, so a union of them can be taken as the widest.
    const bare = `(typeof ${code} === "object" ? ${code}.$value : ${code})`;
    return operandType.members.every((each) => kindOf(each)[0] !== "f") ? operandOf(bare, "i128") : operandOf(`Number${bare}`, "f64");
  });
  const numbers = new NumberWriter(writer, span);
  const result = operandOf("", kindOf(type));
  if (name.startsWith("to_")) return numbers.convert(left, result, !name.endsWith("!"));
  return right ? numbers.binary(ALIASES[name] ?? name, left, right, result) : numbers.unary(name, left);
}
