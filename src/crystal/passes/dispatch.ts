/**
 * A chain of type tests on one register, as a virtual call or a `case` gives, asks the object only once.
 *
 * Every prototype is told which of the chain's tests is the first that it passes. With more than a few classes each
 * property load is a hash look-up in V8, so one load in place of several is most of the cost.
 */
import { shapeOf } from "../representation/shapes.js";
import { isSubtype } from "../types/model/hierarchy.js";
import { membersOf } from "../types/model/types.js";
import type { Type } from "../types/model/types.js";
import type { Pass } from "./pass.js";
import { arithmetic, branch, hold, int32, mapArgs, sequence } from "./terms/build.js";
import { TESTS, make } from "./terms/term.js";
import type { Register, Term, TermOf } from "./terms/term.js";

/** Whether only values with a prototype of ours can be a `target`. */
function holdsOnlyObjects(target: Type): boolean {
  const { nil, bool, symbol, string } = target.program;
  return (
    membersOf(target).every((member) => shapeOf(member) === "object" && member.kind !== "parameter") &&
    ![nil, bool, symbol, string].some((plain) => isSubtype(plain, target))
  );
}

/** The register whose class an `if` asks about. */
function subjectOf(term: Term): Register | undefined {
  const test = term.op === "if" ? term.args[0] : undefined;
  if (test?.op !== "isA" || !holdsOnlyObjects(test.detail.target)) return undefined;
  const value = test.args[0].op === "convert" ? test.args[0].args[0] : test.args[0];
  return value.op === "read" ? value.detail : undefined;
}

function visit(term: Term): Term {
  if (!(term.traits & TESTS)) return term;
  const register = subjectOf(term);
  if (!register || subjectOf(term.args[2]) !== register) return mapArgs(term, visit);
  const subject = term.args[0].args[0];
  if (!membersOf(subject.type).every((member) => shapeOf(member) === "object" || shapeOf(member) === "nil")) return mapArgs(term, visit);
  const links: Term[] = [];
  let rest = term;
  for (; subjectOf(rest) === register; rest = rest.args[2]) links.push(rest);
  const { program } = term.type;
  const tests = links.map(({ args }) => (args[0] as TermOf<"isA">).detail);
  const steps: Term[] = [];
  const chosen = hold(make("firstPassed", program.int32, tests, [subject]), steps, "case");
  const chain = links.reduceRight(
    (otherwise, { type, args }, index) =>
      branch(type, arithmetic("==", program.bool, chosen, int32(program, index)), visit(args[1]), otherwise),
    visit(rest),
  );
  return sequence([...steps, chain]);
}

export const dispatch: Pass = ({ body }) => visit(body);
