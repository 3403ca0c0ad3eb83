/** Library methods with no Crystal body: natives, inline JavaScript, and primitives that depend on types. */
import { fail } from "../diagnostic.js";
import { shapeOf } from "../representation/shapes.js";
import { membersOf } from "../types/model/types.js";
import type { Type } from "../types/model/types.js";
import { DISCARD } from "./control.js";
import { needsTrace, throwStatement } from "./handlers.js";
import { numberOperation } from "./numbers.js";
import { procCall } from "./procs.js";
import { STORAGE_PRIMITIVES } from "./storage.js";
import { isOpen } from "./type-tests.js";
import type { Node, Writer } from "./writer.js";

export type Call = Node<"intrinsic">;

export type Primitives = Record<string, ((writer: Writer, call: Call) => string) | undefined>;

function classOf(writer: Writer, { args: [value], type }: Call): string {
  const { chunk } = writer;
  if (value.type.kind === "union" || isOpen(value.type)) return chunk.classOfValue(writer.value(value), value.type);
  writer.into(value, DISCARD);
  return chunk.classValue(type.kind === "metaclass" ? type.instance : value.type);
}

const PRIMITIVES: Primitives = {
  number: numberOperation,
  proc_call: procCall,
  class: classOf,
  raise(writer, { args }) {
    writer.statements.add(throwStatement(writer, writer.value(args[0])));
    return "null";
  },
  needs_trace: (writer, { args }) => needsTrace(writer, writer.statements.hold(writer.value(args[0]))),
  suspend: (writer, { args }) => `(yield ${writer.value(args[0])})`,
  shallow_copy: (writer, { args }) => `${writer.chunk.support("shallowCopy")}(${writer.value(args[0])})`,
  ...STORAGE_PRIMITIVES,
};

/** Operands go in place only if the template evaluates each just once, in order, whatever happens. */
function expandTemplate(writer: Writer, template: string, { args, span }: Call): string {
  const uses = [...template.matchAll(/\$(\d)/g)].map((match) => match[1]).join("");
  const inPlace = uses === args.map((_, index) => index).join("") && (args.length < 2 || !/\?|&&|\|\||=>/.test(template));
  const operands = writer.values(args).map((code) => (inPlace ? code : writer.statements.hold(code)));
  const operand = (index: number, next: string): string =>
    next === "." && /^\d/.test(operands[index]) ? `(${operands[index]})` : operands[index];
  const code = template.replace(/\$(\d)/g, (use: string, index: string, at: number) => operand(Number(index), template[at + use.length]));
  return `(${template.includes("(") ? writer.mark(span) : ""}${code})`;
}

/** JavaScript says `undefined` where Crystal says nil. */
function asResult(code: string, type: Type): string {
  if (shapeOf(type) === "nil") return `(${code}, null)`;
  return membersOf(type).includes(type.program.nil) ? `(${code} ?? null)` : code;
}

export function intrinsicValue(writer: Writer, call: Call): string {
  const { intrinsic, span, type } = call;
  if (intrinsic.kind === "code") return asResult(expandTemplate(writer, intrinsic.template, call), type);
  if (intrinsic.kind === "primitive")
    return (PRIMITIVES[intrinsic.name] ?? fail(span, `BUG: unknown primitive '${intrinsic.name}'`))(writer, call);
  const operands = [...(intrinsic.context ? [writer.context] : []), ...writer.values(call.args)];
  const code = `${writer.mark(span)}${writer.chunk.native(intrinsic.name)}(${operands.join(", ")})`;
  return asResult(intrinsic.suspends ? `(yield* ${code})` : code, type);
}
