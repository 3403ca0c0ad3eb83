/** Turns the exits of a short scope, as the `return`s of an inlined method are, into branches that end with their values. */
import type { Label } from "../types/ir.js";
import type { Type } from "../types/model/types.js";
import { asType, branch, forEachTerm, scope, sequence } from "./terms/build.js";
import { EXITS, neverEnds } from "./terms/term.js";
import type { Term, TermOf } from "./terms/term.js";

/** Each exit nests what follows it one level deeper. */
const LARGEST_SCOPE = 300;

function leaves(term: Term, label: Label): boolean {
  let found = false;
  forEachTerm(term, EXITS, (inner) => (found ||= inner.op === "exit" && inner.detail === label));
  return found;
}

function ended(term: Term, label: Label, type: Type): Term {
  if (!(term.traits & EXITS)) return term;
  const { args } = term;
  if (term.op === "exit") return term.detail === label ? args[0] : term;
  if (term.op === "if") return branch(type, args[0], ended(args[1], label, type), ended(args[2], label, type));
  if (term.op !== "sequence") return term;
  const parts = (item: Term): boolean => item.op === "if" && (neverEnds(item.args[1]) || neverEnds(item.args[2])) && leaves(item, label);
  const at = args.findIndex((item, index) => index === args.length - 1 || item.op === "exit" || parts(item));
  let last = args[at];
  if (at < args.length - 1 && last.op === "if") {
    const goOn = (side: Term): Term => (neverEnds(side) ? side : sequence([side, ...args.slice(at + 1)]));
    last = branch(type, last.args[0], goOn(last.args[1]), goOn(last.args[2]));
  }
  return sequence([...args.slice(0, at), ended(last, label, type)]);
}

export function withoutTailExits(term: TermOf<"scope">): Term {
  const { detail: label, type } = term;
  if (term.size > LARGEST_SCOPE || neverEnds(term)) return term;
  const body = ended(term.args[0], label, type);
  return leaves(body, label) ? scope(type, label, body) : asType(body, type);
}
