/** Code for constants and class variables, which are initialized on first use. */
import type { Expr, Global } from "../types/ir.js";
import { convert } from "./conversions.js";
import type { Writer } from "./writer.js";

function literalOf(expr: Expr): Expr | undefined {
  if (expr.op === "sequence" && expr.items.length === 1) return literalOf(expr.items[0]);
  if (expr.op === "global") return foldedConstant(expr.global);
  return expr.op === "number" || expr.op === "bool" || expr.op === "symbol" || expr.op === "nil" ? expr : undefined;
}

/** The literal that a constant stands for, if it is no more than that. */
export function foldedConstant({ name, initializer }: Global): Expr | undefined {
  return initializer && !name.includes("@@") ? literalOf(initializer.body) : undefined;
}

function initialization({ surroundings, chunk }: Writer, global: Global, slot: string): string {
  const initializer = global.initializer!;
  const conversion = convert(chunk, "value", initializer.type, global.type);
  const operands = `${slot}, ${surroundings.nameOf(initializer)}${conversion === "value" ? "" : `, (value) => ${conversion}`}`;
  if (surroundings.suspends(initializer)) return `(yield* ${chunk.support("initializeSuspending")}(${operands}))`;
  return `${chunk.support("initialize")}(${operands})`;
}

export function readGlobal(writer: Writer, global: Global): string {
  const slot = writer.surroundings.slotOf(global);
  return global.initializer ? `(${slot}.value ?? ${initialization(writer, global, slot)})` : `${slot}.value`;
}

/** The global's slot, once its initializer has run. */
export function readyGlobal(writer: Writer, global: Global): string {
  const slot = writer.surroundings.slotOf(global);
  if (global.initializer) writer.statements.add(`if (${slot}.value === undefined) ${initialization(writer, global, slot)};`);
  return slot;
}
