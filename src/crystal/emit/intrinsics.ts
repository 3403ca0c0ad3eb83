/** Prints the library methods that have no Crystal body: natives, inline JavaScript, and primitives that depend on types. */
import { fail } from "../../source/diagnostic.js";
import type { TermOf } from "../passes/terms/term.js";
import { shapeOf } from "../representation/shapes.js";
import { membersOf } from "../types/model/types.js";
import type { Type } from "../types/model/types.js";
import { needsTrace } from "./handlers.js";
import type { Primitives, Printer } from "./printer.js";
import type { Code } from "./statements.js";
import { STORAGE_PRIMITIVES } from "./storage.js";

const PRIMITIVES: Primitives = {
  class: (printer, { args }) => printer.chunk.classOfValue(`${printer.value(args[0])}`, args[0].type),
  needs_trace: (printer, { args }) => needsTrace(printer, printer.atoms(args)[0]),
  suspend: (printer, { args }) => `(yield ${printer.value(args[0])})`,
  shallow_copy: (printer, { args }) => `${printer.chunk.support("shallowCopy")}(${printer.value(args[0])})`,
  ...STORAGE_PRIMITIVES,
};

/** The text of a `@[NativeCode]`, cut at each `$0`, `$1`...: there is one more piece than there are operands. */
interface CodeTemplate {
  pieces: string[];
  operands: number[];
}

const templates = new Map<string, CodeTemplate>();

function templateOf(text: string): CodeTemplate {
  let template = templates.get(text);
  if (!template) {
    const parts = text.split(/\$(\d)/);
    template = { pieces: parts.filter((_, at) => at % 2 === 0), operands: parts.filter((_, at) => at % 2 === 1).map(Number) };
    templates.set(text, template);
  }
  return template;
}

/** A template that names each operand once, in order, has them in place, and so must evaluate them all. */
function expandTemplate(printer: Printer, { pieces, operands }: CodeTemplate, { args, origin }: TermOf<"intrinsic">): string {
  const isInOrder = operands.length === args.length && operands.every((operand, at) => operand === at);
  const codes = isInOrder ? printer.values(args) : printer.atoms(args);
  let code = pieces[0];
  operands.forEach((operand, at) => (code += `${args[operand].op === "number" ? `(${codes[operand]})` : codes[operand]}${pieces[at + 1]}`));
  return `(${printer.mark(origin)}${code})`;
}

/** JavaScript says `undefined` where Crystal says nil. */
function asResult(code: string, type: Type): string {
  if (shapeOf(type) === "nil") return `(${code}, null)`;
  return membersOf(type).includes(type.program.nil) ? `(${code} ?? null)` : code;
}

export function intrinsicValue(printer: Printer, term: TermOf<"intrinsic">): Code {
  const { detail: intrinsic, origin, type } = term;
  if (intrinsic.kind === "code") return asResult(expandTemplate(printer, templateOf(intrinsic.template), term), type);
  if (intrinsic.kind === "primitive")
    return (PRIMITIVES[intrinsic.name] ?? fail(origin?.span, `BUG: unknown primitive '${intrinsic.name}'`))(printer, term);
  const operands = [...(intrinsic.context ? [printer.chunk.context] : []), ...printer.values(term.args)];
  const code = `${printer.mark(origin)}${printer.chunk.native(intrinsic.name)}(${operands.join(", ")})`;
  const { suspends, override } = intrinsic;
  if (override ? printer.surroundings.suspends(override) : suspends) return asResult(`(yield* ${code})`, type);
  return asResult(override ? `${printer.chunk.support("runBlocking")}(${printer.chunk.context}, ${code})` : code, type);
}

/** A proc of a type that can suspend may have a generator, `g`, to run in its place. */
export function procCall(printer: Printer, { args, origin, type }: TermOf<"callProc">): Code {
  const suspends = printer.surroundings.suspends(args[0].type);
  const [callee, ...given] = suspends ? printer.atoms(args) : printer.values(args);
  const list = `(${given.join(", ")})`;
  const waiting = suspends ? `${callee}.g ? yield* ${printer.mark(origin)}${callee}.g${list} : ` : "";
  return `(${waiting}${printer.mark(origin)}${callee}${list}${shapeOf(type) === "nil" ? ", null" : ""})`;
}
