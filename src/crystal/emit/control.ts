/** Lowering of branches and scopes. */
import { shapeOf } from "../representation/shapes.js";
import type { Expr } from "../types/ir.js";
import type { Type } from "../types/model/types.js";
import { convert, unboxed } from "./conversions.js";
import { chainTests } from "./dispatch.js";
import { isSimple } from "./statements.js";
import { falseyKinds, truthTest } from "./type-tests.js";
import type { Destination, Node, Writer } from "./writer.js";

export const DISCARD: Destination = { kind: "discard" };

/** Code that is `true` or `false` as the expression is truthy or not. */
export function condition(writer: Writer, expr: Expr): string {
  const { statements } = writer;
  if (expr.op === "and" || expr.op === "or") {
    const left = condition(writer, expr.left);
    if (left === "true" || left === "false") return (left === "true") === (expr.op === "and") ? condition(writer, expr.right) : left;
    let right = "";
    const before = statements.nested(() => (right = condition(writer, expr.right)));
    if (!before) return `(${left} ${expr.op === "and" ? "&&" : "||"} ${right})`;
    const result = statements.freshName("test");
    statements.add(`let ${result} = ${left};\nif (${expr.op === "and" ? "" : "!"}${result}) {\n${before}${result} = ${right};\n}`);
    return result;
  }
  return truth(writer, writer.value(expr), expr.type);
}

/** Unless V8 can see that a value is a boolean, a bare `if` tries it against each of JavaScript's falsy values. */
const isEvidentlyBoolean = (code: string): boolean => code === "true" || code === "false" || code.startsWith("(");

function truth({ chunk, statements }: Writer, code: string, type: Type): string {
  if (type === type.program.bool) return isEvidentlyBoolean(code) ? code : `(${code} === true)`;
  if (type.kind === "noReturn") return code;
  if (shapeOf(type) === "nil") return isSimple(code) ? "false" : `(${code}, false)`;
  const { nil, bool, pointers } = falseyKinds(type);
  return truthTest(chunk, nil !== bool && pointers.length === 0 ? code : statements.hold(code), type);
}

/** Chooses between two values, with `?:` if neither needs statements. */
function choose(writer: Writer, test: string, type: Type, lowerThen: () => string, lowerElse: () => string): string {
  const { statements } = writer;
  let [then, otherwise] = ["", ""];
  const beforeThen = statements.nested(() => (then = unboxed(lowerThen(), type)));
  const beforeElse = statements.nested(() => (otherwise = unboxed(lowerElse(), type)));
  if (!beforeThen && !beforeElse) return `(${test} ? ${then} : ${otherwise})`;
  const result = writer.resultVariable(type);
  statements.add(`if (${test}) {\n${beforeThen}${result} = ${then};\n} else {\n${beforeElse}${result} = ${otherwise};\n}`);
  return result;
}

/** The test of an `if`, which may be one of a chain whose answers were all worked out at its start. */
function testOf(writer: Writer, expr: Node<"if">): string {
  const { chainedTests } = writer;
  if (!chainedTests.has(expr.condition)) chainTests(writer, expr)?.forEach((code, test) => chainedTests.set(test, code));
  const code = chainedTests.get(expr.condition);
  chainedTests.delete(expr.condition);
  return code ?? condition(writer, expr.condition);
}

export function ifValue(writer: Writer, expr: Node<"if">): string {
  const test = testOf(writer, expr);
  if (test === "true" || test === "false") return writer.converted(test === "true" ? expr.then : expr.else, expr.type);
  return choose(
    writer,
    test,
    expr.type,
    () => writer.converted(expr.then, expr.type),
    () => writer.converted(expr.else, expr.type),
  );
}

export function logicalValue(writer: Writer, expr: Node<"and" | "or">): string {
  const { chunk, statements } = writer;
  const { bool } = expr.type.program;
  if (expr.left.type === bool && expr.right.type === bool) return condition(writer, expr);
  const left = statements.hold(writer.value(expr.left));
  const test = truth(writer, left, expr.left.type);
  const right = (): string => writer.converted(expr.right, expr.type);
  if (expr.op === "and") return choose(writer, test, expr.type, right, () => left);
  return choose(writer, test, expr.type, () => convert(chunk, left, expr.left.type, expr.type), right);
}

export function writeLogical(writer: Writer, expr: Node<"and" | "or">): void {
  const test = condition(writer, expr.left);
  const right = writer.statements.nested(() => writer.into(expr.right, DISCARD));
  writer.statements.add(`if (${expr.op === "and" ? "" : "!"}${test}) {\n${right}}`);
}

export function writeIf(writer: Writer, expr: Node<"if">, destination: Destination): void {
  const { statements } = writer;
  const test = testOf(writer, expr);
  if (test === "true" || test === "false") return writer.into(test === "true" ? expr.then : expr.else, destination);
  const then = statements.nested(() => writer.into(expr.then, destination));
  const otherwise = statements.nested(() => writer.into(expr.else, destination));
  if (!otherwise) statements.add(`if (${test}) {\n${then}}`);
  else statements.add(then ? `if (${test}) {\n${then}} else {\n${otherwise}}` : `if (!${test}) {\n${otherwise}}`);
}

export function writeScope(writer: Writer, expr: Node<"scope">, destination: Destination): void {
  const { statements } = writer;
  const writeBody = (): void => writer.inScope(expr, () => writer.into(expr.body, destination));
  if (!expr.label.used) return writeBody();
  const label = destination.kind === "return" ? undefined : statements.freshName("done");
  writer.withExit(expr.label, { destination, label }, () =>
    label ? statements.add(`${label}: {\n${statements.nested(writeBody)}}`) : writeBody(),
  );
}
