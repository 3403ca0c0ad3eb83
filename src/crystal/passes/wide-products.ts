/** Does `(a * b + c) % m` on 64-bit integers in one step. The product is often past 53 bits, and so a BigInt, though nothing else is. */
import { is64Bit, isInteger } from "../representation/number-kinds.js";
import type { Pass } from "./pass.js";
import { machine, rewrite } from "./terms/build.js";
import { WIDE, make } from "./terms/term.js";
import type { Term } from "./terms/term.js";

function operandsOf(term: Term, operator: string): readonly Term[] | undefined {
  const matches = term.op === "arithmetic" && term.detail === operator && term.args.length === 2;
  return matches && term.args.every(({ type }) => isInteger(type)) ? term.args : undefined;
}

/** Those that raise nothing but what the product might. */
const HARMLESS_OPERATORS = new Set(["+", "-", "*", "&", "|", "^"]);

/** Whether nothing could tell that the term was evaluated a little early, before a product that overflows. */
function isHarmless(term: Term): boolean {
  switch (term.op) {
    case "number":
    case "read":
    case "global":
      return true;
    case "field":
    case "convert":
    case "toNumber":
      return isHarmless(term.args[0]);
    default:
      return term.op === "arithmetic" && HARMLESS_OPERATORS.has(term.detail) && term.args.every(isHarmless);
  }
}

/** The operands of `x % m`, or of `x & (m - 1)` where m is a power of two. */
function asModulo(term: Term): readonly Term[] | undefined {
  const [value, mask] = operandsOf(term, "&") ?? [];
  if (mask?.op !== "number") return operandsOf(term, "%");
  const modulus = BigInt(mask.detail) + 1n;
  return modulus > 0n && (modulus & (modulus - 1n)) === 0n && modulus < 1n << 52n ? [value, make("number", term.type, modulus)] : undefined;
}

function fused(term: Term): Term {
  const { type } = term;
  const [dividend, modulus] = (term.op === "arithmetic" && is64Bit(type) && asModulo(term)) || [];
  if (!dividend || !isHarmless(modulus)) return term;
  const summands = operandsOf(dividend, "+") ?? [dividend, make("number", type, 0n)];
  const [product, addend] = !operandsOf(summands[0], "*") && summands.every(isHarmless) ? summands.toReversed() : summands;
  const factors = operandsOf(product, "*");
  if (!factors || product.type !== type || !isHarmless(addend)) return term;
  return machine("productModulo", type, [...factors, addend, modulus], term.origin);
}

export const wideProducts: Pass = ({ body }) => rewrite(body, WIDE, fused);
