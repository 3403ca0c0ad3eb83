/** A choice among any number of branches, in code that stays shallow: whatever reads typed code recurses, and so does V8. */
import type { Expr } from "../ir.js";
import type { Type } from "../model/types.js";
import { cast, nil, sequence, staticTruth } from "./build.js";

export interface Branch {
  condition: Expr;
  then: Expr;
}

export const LONGEST_CHAIN = 64;

function chain(branches: readonly Branch[], otherwise: Expr, type: Type): Expr {
  return branches.reduceRight((rest: Expr, { condition, then }): Expr => {
    const known = staticTruth(condition);
    if (known === undefined) return { op: "if", type, condition, then, else: rest };
    return cast(sequence([condition, known ? then : rest]), type);
  }, otherwise);
}

/** Runs the first branch whose condition holds. A long chain is cut into short ones, each of which leaves or goes on to the next. */
export function firstOf(branches: readonly Branch[], otherwise: Expr, type: Type): Expr {
  if (branches.length <= LONGEST_CHAIN) return chain(branches, otherwise, type);
  const { program } = type;
  const label = { used: true };
  const leaving = branches.map(({ condition, then }): Branch => {
    return { condition, then: then.type.kind === "noReturn" ? then : { op: "exit", type: program.noReturn, label, value: then } };
  });
  const steps: Expr[] = [];
  for (let from = 0; from < leaving.length; from += LONGEST_CHAIN) {
    steps.push(chain(leaving.slice(from, from + LONGEST_CHAIN), nil(program), program.nil));
  }
  return { op: "scope", type, locals: [], label, body: sequence([...steps, otherwise]) };
}
