/** Prints what catches exceptions, and `ensure`. */
import { stringLiteral } from "../../image/escape.js";
import type { TermOf } from "../passes/terms/term.js";
import { isSubtype } from "../types/model/hierarchy.js";
import type { Type } from "../types/model/types.js";
import { DISCARD } from "./printer.js";
import type { Destination, Printer } from "./printer.js";
import type { Atom } from "./statements.js";

/** Whether anything could see the backtrace of an exception that is raised now. */
export function needsTrace({ chunk: { backtraces } }: Printer, exception: Atom): string {
  return `(${backtraces}.readByProgram || ${backtraces}.dropped === null || ${exception}[${backtraces}.dropped] !== true)`;
}

export function printGuard(printer: Printer, { args, type }: TermOf<"guard">, destination: Destination): void {
  const { statements, chunk } = printer;
  const body = statements.nested(() => printer.into(args[0], DISCARD));
  const caught = statements.nested(() => printer.deliver(`${chunk.support("rescued")}(${chunk.context}, thrown)`, type, destination));
  statements.add(`try {\n${body}} catch (thrown) {\n${caught}}`);
}

export function printDropping(printer: Printer, { detail: clauses, args }: TermOf<"dropping">, destination: Destination): void {
  const { chunk, statements } = printer;
  const key = clauses.map(({ accepts, drops }) => `${accepts.id} ${drops}`).join();
  const isDropped = (type: Type): boolean => clauses.find(({ accepts }) => isSubtype(type, accepts))?.drops ?? false;
  const tag = clauses.some(({ drops }) => drops) ? stringLiteral(chunk.layouts.tagFor(key, "dropped", isDropped)) : "null";
  const [current, outer] = [`${chunk.backtraces}.dropped`, statements.freshName("outer")];
  const body = statements.nested(() => printer.into(args[0], destination));
  statements.add(`const ${outer} = ${current};\ntry {\n${current} = ${tag};\n${body}} finally {\n${current} = ${outer};\n}`);
}

export function printEnsure(printer: Printer, { args }: TermOf<"ensure">, destination: Destination): void {
  const { statements, chunk } = printer;
  const thrown = statements.freshName("thrown");
  const body = statements.nested(() => printer.into(args[0], destination));
  const cleanup = statements.nested(() => printer.into(args[1], DISCARD));
  const unlessHalted = `if (!(${thrown} instanceof ${chunk.support("Halt")})) {\n${cleanup}}`;
  statements.add(`let ${thrown} = null;\ntry {\n${body}} catch (thrown) {\n${thrown} = thrown;\n} finally {\n${unlessHalted}\n}`);
  statements.add(`if (${thrown} !== null) throw ${thrown};`);
}
