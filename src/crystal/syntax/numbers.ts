/** Number literals: bases, suffixes, and the range that each kind allows. */
import type * as ast from "./ast.js";
import { FAMILY_NAMES, fitsKind, numberTypeName } from "./number-kinds.js";
import type { Parser } from "./parser.js";
import { isDigit } from "./scanner.js";

const SMALL_INTEGER = /(?:0|[1-9]\d{0,8})(?![\w.])/y;
const DECIMAL_DIGITS = /[\d_]*/y;
const PREFIXED_DIGITS: Record<string, RegExp | undefined> = { "0x": /[\da-fA-F_]*/y, "0o": /[0-7_]*/y, "0b": /[01_]*/y };
const SUFFIX = /[iuf]\d*/y;
const VALID_SUFFIX = /^(?:[iu](?:8|16|32|64|128)|f32|f64)$/;

export function parseNumber(p: Parser): ast.NumberLiteral {
  const start = p.pos;
  const small = p.take(SMALL_INTEGER);
  if (small) return { kind: "NumberLiteral", source: p.source, start, end: p.pos, value: small, numberKind: "i32" };

  const sign = p.peek() === "-" ? "-" : "";
  if (!isDigit(p.peek())) p.pos++;
  const prefix = p.text.slice(p.pos, p.pos + 2);
  const prefixed = PREFIXED_DIGITS[prefix];
  if (prefixed) p.pos += 2;
  const digits = prefixed ? prefix + takeDigits(p, prefixed, "numeric literal without digits") : takeDecimal(p);
  const written = p.text.slice(start, p.pos).replace(/_$/, "");
  const suffix = takeSuffix(p);
  const suffixed = suffix !== undefined;

  if (suffix?.[0] === "f" || (!prefixed && /[.e]/i.test(digits))) {
    if (prefixed) p.fail(`${prefix === "0b" ? "binary" : "octal"} float literal is not supported`, start);
    if (suffix && suffix[0] !== "f") p.fail(`Invalid suffix ${suffix} for decimal number`, start);
    return p.node("NumberLiteral", start, { value: sign + digits, numberKind: suffix ?? "f64", suffixed });
  }
  if (digits.length > 200) p.fail(`${written.slice(0, 40)}... doesn't fit in any integer type`, start);
  const value = sign ? -BigInt(digits) : BigInt(digits);
  if (suffix?.[0] === "u" && sign) p.fail(`Invalid negative value ${written} for ${numberTypeName(suffix)}`, start);
  const numberKind = suffix ?? (["i32", "i64"] as const).find((kind) => fitsKind(value, kind)) ?? (sign ? "i64" : "u64");
  if (!fitsKind(value, numberKind)) {
    const wider = suffix ? undefined : (["i128", "u128"] as const).find((kind) => fitsKind(value, kind));
    p.fail(`${written} doesn't fit in an ${numberTypeName(numberKind)}${wider ? `, try using the suffix ${wider}` : ""}`, start);
  }
  return p.node("NumberLiteral", start, { value: String(value), numberKind, suffixed });
}

function takeDigits(p: Parser, pattern: RegExp, whenMissing: string): string {
  const start = p.pos;
  const digits = p.take(pattern);
  if (digits === "") p.fail(whenMissing, start);
  if (digits[0] === "_" || (digits.endsWith("_") && p.peek() === ".")) p.fail("unexpected '_' in number", start);
  if (digits.includes("__")) p.fail("consecutive underscores in numbers aren't allowed", start);
  if (digits.endsWith("_") && !/[iufe]/.test(p.peek() ?? "")) p.fail("trailing '_' in number", start);
  return digits.replaceAll("_", "");
}

function takeDecimal(p: Parser): string {
  const start = p.pos;
  let digits = takeDigits(p, DECIMAL_DIGITS, "numeric literal without digits");
  if (digits[0] === "0" && digits.length > 1) p.fail("octal constants should be prefixed with 0o", start);
  if (p.peek() === "." && isDigit(p.peek(1))) {
    p.pos++;
    digits += `.${takeDigits(p, DECIMAL_DIGITS, "numeric literal without digits")}`;
  }
  const exponent = p.take(/[eE][-+]?/y);
  return exponent ? digits + exponent + takeDigits(p, DECIMAL_DIGITS, "invalid decimal number exponent") : digits;
}

function takeSuffix(p: Parser): ast.NumberKind | undefined {
  const suffix = p.match(SUFFIX);
  if (suffix === "") return undefined;
  if (!VALID_SUFFIX.test(suffix)) p.fail(`invalid ${FAMILY_NAMES[suffix[0]].toLowerCase()} suffix`);
  p.pos += suffix.length;
  return suffix as ast.NumberKind;
}
