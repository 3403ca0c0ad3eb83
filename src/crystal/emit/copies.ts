/** Code that copies a mutable struct. */
import { isConcreteStruct } from "../representation/shapes.js";
import { asInstanceOf } from "../types/model/types.js";
import type { Type } from "../types/model/types.js";
import type { Surroundings } from "./printer.js";
import type { Code } from "./statements.js";

export function copyCode(surroundings: Surroundings, code: Code, type: Type): Code {
  const { chunk } = surroundings;
  if (!surroundings.needsCopy(type)) return code;
  if (!isConcreteStruct(type) || asInstanceOf(type, type.program.staticArray)) return `${chunk.support("copy")}(${code})`;
  const helper = chunk.helper(`copy ${type.id}`, `copy_${type}`, () => {
    const fields = chunk.layouts.of(type).fields.map((field) => copyCode(surroundings, `value.${field.property}`, field.type));
    return `return new ${chunk.classOf(type)}(${fields.join(", ")});\n`;
  });
  return `${helper}(${code})`;
}
