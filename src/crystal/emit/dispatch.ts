/**
 * A chain of type tests on one variable, as a virtual call or a `case` gives, asks the object only once.
 *
 * Every prototype is told which of the chain's tests is the first that it passes. With more than a
 * few classes each property load is a hash look-up in V8, so one load in place of several is most of the cost.
 */
import { shapeOf } from "../representation/shapes.js";
import type { Expr } from "../types/ir.js";
import { isSubtype } from "../types/model/hierarchy.js";
import { membersOf } from "../types/model/types.js";
import type { Type } from "../types/model/types.js";
import { passes, tagOf } from "./type-tests.js";
import type { Node, Writer } from "./writer.js";

/** Whether only values with a prototype of ours can be a `target`. */
function holdsOnlyObjects(target: Type): boolean {
  const { nil, bool, symbol, string } = target.program;
  return (
    membersOf(target).every((member) => shapeOf(member) === "object" && member.kind !== "parameter") &&
    ![nil, bool, symbol, string].some((plain) => isSubtype(plain, target))
  );
}

function soleItem(expr: Expr): Expr {
  return expr.op === "cast" ? soleItem(expr.value) : expr.op === "sequence" && expr.items.length === 1 ? soleItem(expr.items[0]) : expr;
}

/** Gives the code of each test in the chain that starts at this `if`, or nothing if there is no chain worth it. */
export function chainTests(writer: Writer, first: Node<"if">): Map<Expr, string> | undefined {
  const { condition } = first;
  if (condition.op !== "isA" || condition.value.op !== "read") return undefined;
  const { variable, type } = condition.value;
  if (!membersOf(type).every((member) => shapeOf(member) === "object" || shapeOf(member) === "nil")) return undefined;
  const tests: Node<"isA">[] = [];
  for (let link: Expr = first; link.op === "if"; link = soleItem(link.else)) {
    const test = link.condition;
    if (test.op !== "isA" || test.value.op !== "read" || test.value.variable !== variable || !holdsOnlyObjects(test.target)) break;
    tests.push(test);
  }
  if (tests.length < 2) return undefined;
  const { layouts } = writer.chunk;
  const key = tests.map(({ target, exact }) => `${target.id}${exact ? "!" : ""}`).join();
  const tag = layouts.tagFor(key, "case", (leaf) => tests.findIndex(({ target, exact }) => passes(leaf, target, exact)));
  const chosen = writer.statements.hold(tagOf(writer.value(condition.value), type, tag));
  return new Map(tests.map((test, index) => [test, `(${chosen} === ${index})`]));
}
