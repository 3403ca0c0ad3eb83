/** A `raise` that stands in the same routine as its `rescue`, as inlining often makes it, jumps there. A throw takes about a microsecond. */
import type { Pass } from "./pass.js";
import { convert, exit, mapArgs, newLabel, scope } from "./terms/build.js";
import { GUARDS, RAISES } from "./terms/term.js";
import type { Term } from "./terms/term.js";

type Jump = (exception: Term) => Term;

function visit(term: Term, jump: Jump | undefined): Term {
  if (!(term.traits & RAISES) || (!jump && !(term.traits & GUARDS))) return term;
  if (term.op === "raise" && jump) return jump(visit(term.args[0], jump));
  if (term.op !== "guard") return mapArgs(term, (arg) => visit(arg, term.op === "proc" ? undefined : jump));
  const label = newLabel();
  const guard = mapArgs(term, (body) => visit(body, (exception) => exit(label, convert(exception, term.type))));
  return scope(term.type, label, guard);
}

export const localRaises: Pass = ({ body }) => visit(body, undefined);
