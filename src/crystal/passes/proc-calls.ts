/**
 * V8 inlines a closure only at a call that has seen no other literal's. So where a Proc type has a few literals, each
 * proc says which made it, and a call is written once for each. The copies do the same, so a wrong answer is only slower.
 */
import type { Pass } from "./pass.js";
import { arithmetic, branch, hold, int32, machine, rewrite, sequence, withArgs } from "./terms/build.js";
import { PROCS } from "./terms/term.js";
import type { Term } from "./terms/term.js";

export const procCalls: Pass = ({ body }, { facts }) =>
  rewrite(body, PROCS, (term) => {
    if (term.op !== "proc" && term.op !== "callProc") return term;
    const { program } = term.type;
    const procType = term.op === "proc" ? term.type : term.args[0].type;
    const literals = facts.suspends(procType) ? [] : facts.procLiterals.toldApart(procType);
    if (literals.length === 0) return term;
    if (term.op === "proc") {
      const index = literals.indexOf(term.detail.literal);
      return index < 0 ? term : machine("numberProc", procType, [term, int32(program, index)]);
    }
    const steps: Term[] = [];
    const operands = term.args.map((arg) => hold(arg, steps));
    const number = hold(machine("procNumber", program.int32, [operands[0]]), steps, "literal");
    const call = withArgs(term, operands);
    const isMadeBy = (index: number): Term => arithmetic("==", program.bool, number, int32(program, index));
    return sequence([
      ...steps,
      literals.slice(1).reduceRight((otherwise, _, index) => branch(term.type, isMadeBy(index), call, otherwise), call),
    ]);
  });
