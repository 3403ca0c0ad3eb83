/** Prints branches, loops and scopes. */
import { lastOf } from "../passes/terms/build.js";
import type { Op, Term, TermOf } from "../passes/terms/term.js";
import { unboxed } from "./conversions.js";
import { DISCARD } from "./printer.js";
import type { Destination, Printer } from "./printer.js";
import { Atom } from "./statements.js";
import type { Code } from "./statements.js";

const LOADS: ReadonlySet<Op> = new Set(["read", "field", "global", "call", "callProc", "convert"]);

/** Unless V8 can see that a value is a boolean, a bare `if` tries it against each of JavaScript's falsy values. */
export function condition(printer: Printer, term: Term): Code {
  const code = printer.value(term);
  const last = lastOf(term);
  return LOADS.has(last.op) || (last.op === "intrinsic" && last.detail.kind === "native") ? `(${code} === true)` : code;
}

/** The statements that a region needs, and then the code of its value. */
function region(printer: Printer, print: () => Code): { before: string; code: Code } {
  let code: Code = "";
  const before = printer.statements.nested(() => (code = print()));
  return { before, code };
}

export function logicalValue(printer: Printer, { op, args }: TermOf<"and" | "or">): Code {
  const left = condition(printer, args[0]);
  const { before, code } = region(printer, () => condition(printer, args[1]));
  if (!before) return `(${left} ${op === "and" ? "&&" : "||"} ${code})`;
  const result = printer.statements.freshName("test");
  printer.statements.add(`let ${result} = ${left};\nif (${op === "and" ? "" : "!"}${result}) {\n${before}${result} = ${code};\n}`);
  return new Atom(result);
}

/** With `?:` if neither branch needs statements. */
export function ifValue(printer: Printer, { args, type }: TermOf<"if">): Code {
  const test = condition(printer, args[0]);
  const then = region(printer, () => unboxed(printer.value(args[1]), type));
  const otherwise = region(printer, () => unboxed(printer.value(args[2]), type));
  if (!then.before && !otherwise.before) return `(${test} ? ${then.code} : ${otherwise.code})`;
  const result = printer.resultVariable(type);
  printer.statements.add(
    `if (${test}) {\n${then.before}${result} = ${then.code};\n} else {\n${otherwise.before}${result} = ${otherwise.code};\n}`,
  );
  return result;
}

export function printIf(printer: Printer, { args }: TermOf<"if">, destination: Destination): void {
  const { statements } = printer;
  const test = condition(printer, args[0]);
  const then = statements.nested(() => printer.into(args[1], destination));
  const otherwise = statements.nested(() => printer.into(args[2], destination));
  if (!otherwise) statements.add(`if (${test}) {\n${then}}`);
  else statements.add(then ? `if (${test}) {\n${then}} else {\n${otherwise}}` : `if (!${test}) {\n${otherwise}}`);
}

export function printWhile(printer: Printer, { args }: TermOf<"while">): void {
  const { statements } = printer;
  const { before, code } = region(printer, () => condition(printer, args[0]));
  const body = statements.nested(() => printer.into(args[1], DISCARD));
  statements.add(before ? `for (;;) {\n${before}if (!${code}) break;\n${body}}` : `while (${code}) {\n${body}}`);
}

export function printScope(printer: Printer, { detail: label, args }: TermOf<"scope">, destination: Destination): void {
  const { statements } = printer;
  const name = destination.kind === "return" ? undefined : statements.freshName("done");
  printer.exits.set(label, { destination, name });
  if (name) statements.add(`${name}: {\n${statements.nested(() => printer.into(args[0], destination))}}`);
  else printer.into(args[0], destination);
}

export function printExit(printer: Printer, { detail: label, args }: TermOf<"exit">): void {
  const { destination, name } = printer.exits.get(label)!;
  printer.into(args[0], destination);
  if (name) printer.statements.add(`break ${name};`);
}
