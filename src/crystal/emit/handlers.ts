/**
 * Lowering of `raise`, `rescue` and `ensure`.
 *
 * A JavaScript throw takes about a microsecond. A raise that stands in the same function as its `rescue`, as inlining
 * often makes it, jumps there instead.
 */
import type { RescueClause } from "../types/ir.js";
import { isSubtype, virtualOf } from "../types/model/hierarchy.js";
import type { Type } from "../types/model/types.js";
import { DISCARD } from "./control.js";
import { stringLiteral } from "../../image/escape.js";
import { typeTest } from "./type-tests.js";
import type { Destination, Node, Writer } from "./writer.js";

/** How code reaches the innermost `rescue` of its function: it puts the exception in the variable, and breaks to the label. */
export interface Catcher {
  variable: string;
  label: string;
}

export function throwStatement({ catcher }: Writer, value: string): string {
  return catcher ? `{ ${catcher.variable} = ${value}; break ${catcher.label}; }` : `throw ${value};`;
}

/** Capturing a backtrace is most of what raising costs, so it is skipped for an exception whose backtrace nobody can see. */
export function needsTrace({ chunk }: Writer, exception: string): string {
  const { backtraces } = chunk;
  return `(${backtraces}.readByProgram || ${backtraces}.dropped === null || ${exception}[${backtraces}.dropped] !== true)`;
}

function rescueChain(writer: Writer, rescues: readonly RescueClause[], error: string, destination: Destination): string {
  const { statements, chunk } = writer;
  const { exception } = chunk.program;
  let chain = "";
  for (const { accepts, variable, body } of rescues) {
    const handler = statements.nested(() => {
      if (variable) statements.write(variable, error);
      writer.into(body, destination);
    });
    const test = typeTest(chunk, error, virtualOf(exception), accepts);
    if (test === "true" || accepts === exception) return `${chain}{\n${handler}}\n`;
    chain += `if (${test}) {\n${handler}} else `;
  }
  return `${chain}${throwStatement(writer, error)}\n`;
}

/** A `try` that tells `raise`, for as long as its body runs, which exceptions will be dropped with their backtraces unseen. */
function announced(writer: Writer, rescues: readonly RescueClause[], body: string, catchClause: string): string {
  const { chunk, statements } = writer;
  const drops = rescues.map((clause) => writer.drops(clause));
  const key = rescues.map(({ accepts }, index) => `${accepts.id} ${drops[index]}`).join();
  const isDropped = (type: Type): boolean => drops[rescues.findIndex(({ accepts }) => isSubtype(type, accepts))] ?? false;
  const tag = drops.includes(true) ? stringLiteral(chunk.layouts.tagFor(key, "dropped", isDropped)) : "null";
  const [current, outer] = [`${chunk.backtraces}.dropped`, statements.freshName("outer")];
  return `const ${outer} = ${current};\ntry {\n${current} = ${tag};\n${body}} ${catchClause} finally {\n${current} = ${outer};\n}`;
}

function writeRescues(writer: Writer, expr: Node<"try">, destination: Destination): void {
  const { statements, catcher: outer } = writer;
  const writeBody = (): string => statements.nested(() => writer.into(expr.body, expr.else ? DISCARD : destination));
  const writeElse = (): string => statements.nested(() => expr.else && writer.into(expr.else, destination));
  if (expr.rescues.length === 0) return statements.add(`{\n${writeBody()}${writeElse()}}`);

  const [variable, label, passed, done] = ["error", "raised", "passed", "rescued"].map((hint) => statements.freshName(hint));
  writer.catcher = { variable, label };
  const body = `${writeBody()}break ${passed};\n`;
  writer.catcher = outer;
  const catchClause = `catch (thrown) {\n${variable} = ${writer.chunk.support("rescued")}(${writer.context}, thrown);\n}`;
  const guarded = writer.suspends ? `try {\n${body}} ${catchClause}` : announced(writer, expr.rescues, body, catchClause);
  const handled = `let ${variable};\n${label}: {\n${guarded}\n}\n${rescueChain(writer, expr.rescues, variable, destination)}`;
  statements.add(expr.else ? `${done}: {\n${passed}: {\n${handled}break ${done};\n}\n${writeElse()}}` : `${passed}: {\n${handled}}`);
}

export function writeTry(writer: Writer, expr: Node<"try">, destination: Destination): void {
  const { statements, chunk } = writer;
  const { ensure } = expr;
  if (!ensure) return writeRescues(writer, expr, destination);
  const thrown = statements.freshName("thrown");
  const body = statements.nested(() => writeRescues(writer, expr, destination));
  const cleanup = statements.nested(() => writer.into(ensure, DISCARD));
  const unlessHalted = `if (!(${thrown} instanceof ${chunk.support("Halt")})) {\n${cleanup}}`;
  statements.add(`let ${thrown} = null;\ntry {\n${body}} catch (thrown) {\n${thrown} = thrown;\n} finally {\n${unlessHalted}\n}`);
  statements.add(`if (${thrown} !== null) throw ${thrown};`);
}
