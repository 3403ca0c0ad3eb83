/**
 * Arithmetic, comparison and conversion for every pair of number types.
 *
 * Integers of up to 32 bits are written inline, in forms that V8 reduces to one machine instruction
 * and an overflow branch. Where the whole operation is long its usual case is inline, and the rest calls `runtime/numbers/`.
 */
import { WIDTHS } from "../../image/widths.js";
import type { Width } from "../../image/widths.js";
import type { Origin, Term, TermOf } from "../passes/terms/term.js";
import { isFloat, kindOf } from "../representation/number-kinds.js";
import type { NumberKind } from "../syntax/ast.js";
import type { SupportName } from "./chunk.js";
import type { Printer } from "./printer.js";
import { Atom } from "./statements.js";
import type { Code } from "./statements.js";

interface Operand {
  code: Code;
  /** Undefined for a float. */
  width: Width | undefined;
  kind: NumberKind;
  /** The value of an integer literal. */
  literal: bigint | undefined;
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

const WRAPPING_OR_NOT: Record<string, string | undefined> = { "+": "+", "-": "-", "*": "*", "&+": "+", "&-": "-", "&*": "*" };

const operandOf = (code: Code, kind: NumberKind, literal?: bigint): Operand => ({
  code,
  kind,
  literal,
  width: kind === "f32" || kind === "f64" ? undefined : WIDTHS[kind],
});

const isNarrow = ({ width, literal }: Operand): boolean =>
  width!.bits <= 32 || (literal !== undefined && BigInt.asIntN(32, literal) === literal);

/** Keeps the low bits of an exact JavaScript number. */
function truncated(code: Code, { bits, signed }: Width): string {
  if (bits === 32) return signed ? `(${code} | 0)` : `(${code} >>> 0)`;
  return signed ? `(${code} << ${32 - bits} >> ${32 - bits})` : `(${code} & ${2 ** bits - 1})`;
}

class NumberPrinter {
  constructor(
    private readonly printer: Printer,
    private readonly origin: Origin | undefined,
  ) {}

  convert(value: Operand, to: Operand, checks: boolean): Code {
    const { code, width: from } = value;
    if (value.kind === to.kind) return code;
    if (!to.width) return to.kind === "f32" && checks && value.kind === "f64" ? this.call("toFloat32", code) : this.float(value, to.kind);
    if (!from) return this.fromFloat(code, to.width, checks);
    if (from.min >= to.width.min && from.max <= to.width.max) return code;
    if (from.bits <= 32 && to.width.bits <= 32) return checks ? this.checked(code, to.width) : truncated(code, to.width);
    const wide = this.printer.statements.hold(code);
    const isNumber = `typeof ${wide} === "number"`;
    if (!checks && to.width.bits <= 32) return truncated(`(${isNumber} ? ${wide} : ${this.call("lowHalf", wide)})`, to.width);
    const exact = this.call(checks ? "fit" : "wrapWide", wide, this.widthName(to.width));
    const fitted = to.width.bits <= 32 ? truncated(wide, to.width) : wide;
    return `(${isNumber} && ${wide} >= ${to.width.low} && ${wide} <= ${to.width.high} ? ${fitted} : ${exact})`;
  }

  private fromFloat(code: Code, width: Width, checks: boolean): string {
    const value = this.printer.statements.hold(code);
    const whole = width.bits <= 32 ? truncated(value, width) : `Math.trunc(${value}) + 0`;
    const exact = this.call(checks ? "floatToInteger" : "floatToIntegerUnchecked", value, this.widthName(width));
    return `(${value} >= ${width.low} && ${value} <= ${width.high} ? ${whole} : ${exact})`;
  }

  private atoms(left: Code, right: Code): Code[] {
    const { statements } = this.printer;
    return statements.inOrder([left, right], (code) => statements.hold(code));
  }

  unary(method: string, { code, width }: Operand): string {
    if (!width) return `(-${code})`;
    if (method === "~") return width.bits <= 32 ? truncated(`~${code}`, width) : this.call("xorWide", code, "(-1)", this.widthName(width));
    return this.binary(method, operandOf(new Atom("0"), width.kind, 0n), operandOf(code, width.kind), operandOf("", width.kind));
  }

  binary(method: string, left: Operand, right: Operand, result: Operand): string {
    const comparison = COMPARISONS[method];
    if (comparison) {
      if (left.width && right.width) return `(${left.code} ${comparison} ${right.code})`;
      const kind = left.kind === "f64" || right.kind === "f64" ? "f64" : "f32";
      return `(${this.float(left, kind)} ${comparison} ${this.float(right, kind)})`;
    }
    const { width } = result;
    if (!width) {
      const asFloat = (operand: Operand): Code => (operand.width ? this.float(operand, result.kind) : operand.code);
      const code = `(${asFloat(left)} ${method} ${asFloat(right)})`;
      return result.kind === "f32" ? `Math.fround${code}` : code;
    }
    if (width.bits <= 32 && isNarrow(right)) return this.narrow(method, left.code, right, width);
    return this.wide(method, left, right, width);
  }

  /** The commonest operations try plain numbers in place, where V8 keeps separate notes on what each has seen. */
  private wide(method: string, left: Operand, right: Operand, width: Width): string {
    const exact = (a: Code, b: Code): string => this.call(WIDE_OPERATIONS[method], a, b, this.widthName(width));
    const amount = right.literal ?? 0n;
    const divisor = method === "//" ? amount : method === ">>" && amount > 0 && amount < 53 ? 1n << amount : 0n;
    const divides = divisor > 0 && divisor <= Number.MAX_SAFE_INTEGER;
    if (method === "%" && amount > 0 && amount <= 0x7fffffff) {
      const a = this.printer.statements.hold(left.code);
      return `(typeof ${a} === "number" && ${a} >>> 0 === ${a} ? (${a} >>> 0) % ${amount} | 0 : ${exact(a, right.code)})`;
    }
    const operator = WRAPPING_OR_NOT[method];
    if (width.bits <= 32 || !(divides || operator)) return exact(left.code, right.code);
    const [a, b] = this.atoms(left.code, right.code);
    const guards = [a, b].flatMap((code, index) => (isNarrow([left, right][index]) ? [] : [`typeof ${code} === "number"`]));
    if (divides) return `(${guards[0] ?? true} ? Math.floor(${a} / ${divisor}) : ${exact(a, b)})`;
    const $ = this.printer.scratch;
    const hasPositive = (left.literal ?? 0n) > 0 || amount > 0;
    const result = `(${$} = ${a} ${operator} ${b}${operator === "*" && !hasPositive ? " + 0" : ""})`;
    let fits = width.signed ? `Math.abs${result} <= ${width.high}` : `${result} <= ${width.high} && ${$} >= 0`;
    if (operator === "+" && amount > 0) fits = `${result} <= ${width.high}`;
    return `(${[...guards, fits].join(" && ")} ? ${$} : ${exact(a, b)})`;
  }

  private narrow(method: string, left: Code, operand: Operand, width: Width): string {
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
        return this.shift(method, left, operand, width);
      default:
        return this.division(method, left, operand, width);
    }
  }

  private shift(method: string, left: Code, { code: right, literal: count }: Operand, width: Width): string {
    if (count === undefined || count < 0 || count >= width.bits) {
      const [a, b] = this.atoms(left, right);
      const any = this.call(method === "<<" ? "shiftLeft" : "shiftRight", a, b, String(width.bits));
      return truncated(`(${b} >>> 0 < ${width.bits} ? ${a} ${method === "<<" || width.signed ? method : ">>>"} ${b} : ${any})`, width);
    }
    if (method === ">>") return `(${left} ${width.signed ? ">>" : ">>>"} ${right})`;
    return width.kind === "i32" ? `(${left} << ${right})` : truncated(`(${left} << ${right})`, width);
  }

  private division(method: string, left: Code, { code: right, kind, literal: divisor }: Operand, width: Width): string {
    const divides = method === "//" || method === "tdiv";
    if (divisor === undefined || divisor <= 0 || divisor > width.max) {
      if (!width.signed && !WIDTHS[kind as Width["kind"]].signed)
        return this.call(divides ? "unsignedDivide" : "unsignedRest", left, right);
      if (kind !== "i32" || width.kind !== "i32") return this.call(WIDE_OPERATIONS[method], left, right, this.widthName(width));
      const [a, b] = this.atoms(left, right);
      const any = this.call(({ "//": "floorDivide", "%": "modulo", tdiv: "truncatedDivide" } as const)[method] ?? "remainder", a, b);
      return `(${a} >= 0 && ${b} > 0 ? ${a} ${divides ? "/" : "%"} ${b} | 0 : ${any})`;
    }
    if (!width.signed || method === "tdiv" || method === "remainder") return truncated(`(${left} ${divides ? "/" : "%"} ${right})`, width);
    if ((divisor & (divisor - 1n)) === 0n) return divides ? `(${left} >> ${Math.log2(Number(divisor))})` : `(${left} & ${divisor - 1n})`;
    const $ = this.printer.scratch;
    if (divides) return `((${$} = ${left}) >= 0 ? ${$} / ${right} | 0 : ~(~${$} / ${right}))`;
    return `((${$} = ${left} % ${right} | 0) < 0 ? ${$} + ${right} : ${$})`;
  }

  /** A product can be -0, which no integer may be. */
  private checked(code: Code, width: Width, mayBeNegativeZero = false): string {
    const $ = this.printer.scratch;
    return `((${$} = ${code}) === ${truncated($, width)} ? ${mayBeNegativeZero ? truncated($, width) : $} : ${this.call("overflow")})`;
  }

  private float({ code, width, literal, kind: from }: Operand, kind: NumberKind): Code {
    const isExact = literal !== undefined && Number.isSafeInteger(Number(literal));
    const double = width && width.bits > 32 && !isExact ? this.call("wideToFloat", code, this.widthName(width)) : code;
    return kind === "f32" && from !== "f32" ? `Math.fround(${double})` : double;
  }

  private widthName(width: Width): string {
    return this.printer.chunk.width(width);
  }

  private call(name: SupportName, ...operands: Code[]): string {
    return `${this.printer.mark(this.origin)}${this.printer.chunk.support(name)}(${operands.join(", ")})`;
  }
}

function operandsOf(printer: Printer, args: readonly Term[]): Operand[] {
  const hasUnion = args[0].type.kind === "union" || args[args.length - 1].type.kind === "union";
  return (hasUnion ? printer.atoms(args) : printer.values(args)).map((code, index) => {
    const { op, type, detail } = args[index];
    if (type.kind !== "union") return operandOf(code, kindOf(type), op === "number" && typeof detail === "bigint" ? detail : undefined);
    // Every width holds an integer the same way, so a union of them can be taken as the widest.
    const bare = `(typeof ${code} === "object" ? ${code}.$value : ${code})`;
    return type.members.some(isFloat) ? operandOf(`Number${bare}`, "f64") : operandOf(bare, "i128");
  });
}

export function conversionValue(printer: Printer, { args, type, detail: checks, origin }: TermOf<"toNumber">): Code {
  return new NumberPrinter(printer, origin).convert(operandsOf(printer, args)[0], operandOf("", kindOf(type)), checks);
}

export function arithmeticValue(printer: Printer, { args, type, detail: operator, origin }: TermOf<"arithmetic">): Code {
  const operands = operandsOf(printer, args);
  const numbers = new NumberPrinter(printer, origin);
  return args.length === 1
    ? numbers.unary(operator, operands[0])
    : numbers.binary(operator, operands[0], operands[1], operandOf("", kindOf(type)));
}
