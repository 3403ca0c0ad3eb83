/**
 * Keeps a small struct of numbers that is folded into itself, as by `sum += step`, in one variable for each field.
 * As an object it would be allocated on every turn of a loop, with one more allocation for each float.
 */
import { isWide, shapeOf } from "../representation/shapes.js";
import type { Variable } from "../types/ir.js";
import { unboxed } from "./conversions.js";
import type { Part } from "./statements.js";
import type { Writer } from "./writer.js";

const MOST_FIELDS = 6;

/** The parts of a variable that is kept this way. */
export function partsOf({ usage, constructions, chunk, statements }: Writer, variable: Variable): Part[] | undefined {
  if (!usage.accumulating.has(variable) || !constructions.isImmutable(variable.type)) return undefined;
  const { fields } = chunk.layouts.of(variable.type);
  const fits = fields.length <= MOST_FIELDS && fields.every(({ type }) => shapeOf(type) === "number" && !isWide(type));
  return fits && fields.length > 0 ? statements.partsOf(variable, fields) : undefined;
}

export function readParts({ constructions, statements }: Writer, variable: Variable, parts: readonly Part[]): string {
  return constructions.addSealed(variable.type, new Map(parts.map(({ property, name }) => [property, statements.snapshot(name)]))).name;
}

export function writeParts({ constructions, statements }: Writer, variable: Variable, parts: readonly Part[], code: string): void {
  const struct = statements.hold(code);
  statements.noteAssigned(variable);
  for (const { property, name, type } of parts) statements.add(`${name} = ${unboxed(constructions.fieldOf(struct, property), type)};`);
}
