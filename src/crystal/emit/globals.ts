/** Code for constants and class variables, which are initialized on first use. */
import type { Global } from "../types/ir.js";
import { convert } from "./conversions.js";
import type { Writer } from "./writer.js";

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
