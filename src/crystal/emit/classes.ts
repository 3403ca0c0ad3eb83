/** The script that defines the JavaScript classes of new layouts. Each has code of its own, so that V8 sees one kind of object in it. */
import { identifier } from "../../image/escape.js";
import type { Field, Layout } from "../representation/layouts.js";
import { isConcreteStruct, shapeOf } from "../representation/shapes.js";
import { asInstanceOf } from "../types/model/types.js";
import type { DeclaredType, Type } from "../types/model/types.js";
import type { Chunk } from "./chunk.js";

function storeOf(chunk: Chunk, { property, halves }: Field, param: string): string {
  if (!halves) return `this.${property} = ${param};`;
  return `this.${halves.high} = ${chunk.support("highHalf")}(${param}); this.${halves.low} = ${chunk.support("lowHalf")}(${param});`;
}

function accessorOf(chunk: Chunk, field: Field): string {
  const { property, type, halves } = field;
  const join = chunk.support((type as DeclaredType).numberKind === "i64" ? "joinSigned" : "joinUnsigned");
  const read = `${join}(this.${halves!.high}, this.${halves!.low})`;
  return `get ${property}() { return ${read}; }, set ${property}(value) { ${storeOf(chunk, field, "value")} }`;
}

/** A member's constructor gives an object of the family's class, with a blank in each field that only its relatives have. */
function writeMember(chunk: Chunk, layout: Layout, family: readonly Layout[], index: number): void {
  const { type, fields } = layout;
  const shared = new Map(family.flatMap((member) => member.fields.map((field) => [field.property, field.type])));
  const name = `Family$${family[0].type.id}`;
  if (layout === family[0]) {
    const stores = [...shared.keys()].map((property, at) => `this.${property} = f${at};`);
    chunk.add(`function ${name}(id, ${stores.map((_, at) => `f${at}`).join(", ")}) { this.$id = id; ${stores.join(" ")} }\n`);
  }
  const given = [...shared].map(([property, held]) => {
    const at = fields.findIndex((field) => field.property === property);
    return at >= 0 ? `f${at}` : shapeOf(held) === "number" ? "0" : "null";
  });
  const head = `function ${identifier(String(type), type.id)}(${fields.map((_, at) => `f${at}`).join(", ")})`;
  chunk.add(
    `${chunk.runningLayouts}.defineMember(${index}, ${head} { return new ${name}(${[type.id, ...given].join(", ")}); }, ${name});\n`,
  );
}

export function writeClass(chunk: Chunk, layout: Layout, index: number): void {
  const { type, fields, family } = layout;
  if (family) return writeMember(chunk, layout, family, index);
  const params = fields.map((_, at) => `f${at}`);
  const stores = fields.map((field, at) => storeOf(chunk, field, params[at]));
  const accessors = fields.filter((field) => field.halves).map((field) => accessorOf(chunk, field));
  const constructor = `function ${identifier(String(type), type.id)}(${params.join(", ")}) { ${stores.join(" ")} }`;
  chunk.add(`${chunk.runningLayouts}.define(${index}, ${constructor}${accessors.length > 0 ? `, { ${accessors.join(", ")} }` : ""});\n`);
}

/** The expression that copies `this`, a mutable struct of the class `Struct`. */
export function copyCode(chunk: Chunk, { type, fields }: Layout, needsCopy: (type: Type) => boolean): string {
  const element = asInstanceOf(type, type.program.staticArray)?.args[0];
  const copyField = ({ property, type: fieldType }: Field): string => {
    if (element) return `this.${property}${needsCopy(element) ? `.map(${chunk.support("copy")})` : ".slice()"}`;
    if (!needsCopy(fieldType)) return `this.${property}`;
    return isConcreteStruct(fieldType) ? `this.${property}.$copy()` : `${chunk.support("copy")}(this.${property})`;
  };
  return `new Struct(${fields.map(copyField).join(", ")})`;
}

export function writeCopier(chunk: Chunk, type: Type, code: string): void {
  chunk.add(`${chunk.runningLayouts}.copyWith(${type.id}, (Struct) => function $copy() { return ${code}; });\n`);
}
