/**
 * Lowering of loops, in a form that keeps their numbers in registers.
 *
 * V8 boxes a variable on every turn unless it can see that all the values which reach the loop's head are numbers.
 */
import type { Variable } from "../types/ir.js";
import { numberKindOf } from "../types/model/types.js";
import type { Type } from "../types/model/types.js";
import { partsOf } from "./accumulators.js";
import { DISCARD, condition } from "./control.js";
import { is64Bit, isFloat } from "./number-kinds.js";
import type { Node, Writer } from "./writer.js";

const TURNS_BEFORE_REENTRY = 1000;

/** Tells V8 that a variable which may not be a small integer is a number. */
function numberHint({ chunk }: Writer, name: string, type: Type): string {
  if (numberKindOf(type) === "u32") return `${name} >>>= 0;\n`;
  if (isFloat(type)) return `${name} = +${name};\n`;
  return is64Bit(type) ? `${name} = typeof ${name} === "number" ? +${name} : ${chunk.support("keepBig")}(${name});\n` : "";
}

function hintsFor(writer: Writer, variable: Variable): string {
  const parts = partsOf(writer, variable) ?? [{ name: writer.statements.nameOf(variable), type: variable.type }];
  return parts.map(({ name, type }) => numberHint(writer, name, type)).join("");
}

export function writeWhile(writer: Writer, expr: Node<"while">): void {
  const { statements } = writer;
  let [before, test, body] = ["", "", ""];
  const serial = ++writer.loopsWritten;
  writer.loops++;
  const carried = statements.assignedBy(() => {
    before = statements.nested(() => (test = condition(writer, expr.condition)));
    body = statements.nested(() => writer.into(expr.body, DISCARD));
  });
  writer.loops--;
  const hints = carried.map((variable) => hintsFor(writer, variable)).join("");
  const loop = (last: string): string =>
    before ? `for (;;) {\n${before}if (!${test}) break;\n${body}${hints}${last}}` : `while (${test}) {\n${body}${hints}${last}}`;
  if (!hints || writer.loopsWritten !== serial) return statements.add(hints + loop(""));

  // A loop that is optimized while it runs starts from values of unknown type. Entering it afresh reaches a copy that knows them.
  const [again, turns] = [statements.freshName("again"), statements.freshName("turns")];
  const counted = loop(`if ((${turns} = ${turns} - 1 | 0) === 0) continue ${again};\n`);
  statements.add(`${again}: for (;;) {\n${hints}let ${turns} = ${TURNS_BEFORE_REENTRY};\n${counted}\nbreak;\n}`);
}
