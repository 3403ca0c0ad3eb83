/** Prints the operations that only passes make. Halves are Int32s. */
import type { MachineOperation, TermOf } from "../passes/terms/term.js";
import { isFloat, kindOf, widthOf } from "../representation/number-kinds.js";
import type { SupportName } from "./chunk.js";
import type { Printer } from "./printer.js";
import type { Code } from "./statements.js";

/** Those whose code repeats its operands, or has them in another order. */
const NEEDS_ATOMS: ReadonlySet<MachineOperation> = new Set([
  "shiftedHigh",
  "shiftedLow",
  "sumHigh",
  "differenceHigh",
  "numberHint",
  "highHalf",
  "lowHalf",
  "isThere",
  "wordsOf",
  "elementHigh",
  "elementLow",
  "putHalves",
]);

export function machineValue(printer: Printer, { detail: operation, args, type, origin }: TermOf<"machine">): Code {
  const { chunk } = printer;
  const operands = NEEDS_ATOMS.has(operation) ? printer.atoms(args) : printer.values(args);
  const call = (name: SupportName, ...given: Code[]): string => `${printer.mark(origin)}${chunk.support(name)}(${given.join(", ")})`;
  const [a, b, c, d, e] = operands;
  const word = (which: "HIGH_WORD" | "LOW_WORD"): string => `${c}[${b} << 1 | ${chunk.support(which)}]`;
  switch (operation) {
    case "highHalf":
      return `(typeof ${a} === "number" ? Math.floor(${a} / ${2 ** 32}) | 0 : ${call("highHalf", a)})`;
    case "lowHalf":
      return `(typeof ${a} === "number" ? ${a} | 0 : ${call("lowHalf", a)})`;
    // What a storage holds at an index, which is nothing where it has a hole.
    case "element":
      return `${a}[${b}]`;
    case "isThere":
      return `(${a} !== undefined && ${a} !== null)`;
    case "wordsOf":
      return `(${a}.words ?? ${call("wordsOf", a)})`;
    // Of the storage, the index and the words, which a plain array lacks.
    case "elementHigh":
      return `(${c} !== null ? ${word("HIGH_WORD")} : ${call("highHalf", `${a}[${b}]`)})`;
    case "elementLow":
      return `(${c} !== null ? ${word("LOW_WORD")} : ${call("lowHalf", `${a}[${b}]`)})`;
    // Of those, and then high and low.
    case "putHalves":
      return `(${c} !== null ? (${word("HIGH_WORD")} = ${d}, ${word("LOW_WORD")} = ${e}) : ${a}[${b}] = ${call("joinUnsigned", d, e)})`;
    case "moduloOfHalves":
      return call(operation, ...operands);
    case "joinHalves":
      return call(kindOf(type) === "i64" ? "joinSigned" : "joinUnsigned", a, b);
    case "halvesToFloat":
      return `(${a} * ${2 ** 32} + (${b} >>> 0))`;
    case "shiftRightUnsigned":
      return `(${a} >>> ${b} | 0)`;
    // Of high, low, the count, whether to the left, and whether signed.
    case "shiftedHigh":
    case "shiftedLow":
      return call(operation, a, b, `${d} ? ${c} : 0 - ${c}`, e);
    // Of the high and low halves of one operand, then of the other.
    case "sumHigh":
      return `(${a} + ${c} + (${b} >>> 0 > ~${d} >>> 0) | 0)`;
    case "differenceHigh":
      return `(${a} - ${c} - (${b} >>> 0 < ${d} >>> 0) | 0)`;
    case "productHigh":
      return call("carryOfProduct", a, b);
    case "moduloOfHalvesByAny":
    case "productModulo":
      return call(operation, ...operands, chunk.width(widthOf(type)));
    // The value itself, in a form from which V8 can tell what kind of number it is.
    case "numberHint":
      if (isFloat(type)) return `(+${a})`;
      return kindOf(type) === "u32" ? `(${a} >>> 0)` : `(typeof ${a} === "number" ? +${a} : ${call("keepBig", a)})`;
    case "numberProc":
      return `(${printer.scratch} = ${a}, $.literal = ${b}, $)`;
    case "procNumber":
      return `${a}.literal`;
  }
}
