/** Code for constants and class variables, which are initialized on first use. */
import type { Global } from "../types/ir.js";
import { changesForm, convert } from "./conversions.js";
import type { Printer } from "./printer.js";

function initialization({ surroundings, chunk }: Printer, global: Global, slot: string): string {
  const initializer = global.initializer!;
  const conversion = changesForm(initializer.type, global.type)
    ? `, (value) => ${convert(chunk, "value", initializer.type, global.type)}`
    : "";
  const operands = `${slot}, ${surroundings.nameOf(initializer)}${conversion}`;
  if (surroundings.suspends(initializer)) return `(yield* ${chunk.support("initializeSuspending")}(${operands}))`;
  return `${chunk.support("initialize")}(${operands})`;
}

export function readGlobal(printer: Printer, global: Global): string {
  const slot = printer.surroundings.slotOf(global);
  return global.initializer ? `(${slot}.value ?? ${initialization(printer, global, slot)})` : `${slot}.value`;
}

/** The global's slot, once its initializer has run. */
export function readyGlobal(printer: Printer, global: Global): string {
  const slot = printer.surroundings.slotOf(global);
  if (global.initializer) printer.statements.add(`if (${slot}.value === undefined) ${initialization(printer, global, slot)};`);
  return slot;
}
