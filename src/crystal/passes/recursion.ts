/** Inlines a short method in itself. V8 never does, and each level halves the calls. */
import type { Pass } from "./pass.js";
import { rewrite } from "./terms/build.js";
import { expand } from "./terms/expansion.js";
import { CALLS } from "./terms/term.js";

/** How long a method may be, as it was typed, to be inlined in itself once, and twice. */
const SIZES = [90, 24];
const LONGEST_RESULT = 2000;

export const recursion: Pass = (routine, { facts }) => {
  const { instance } = routine;
  const { size, straight, open, callees } = facts.summaryOf(instance);
  let { body } = routine;
  if (!straight || open || !callees.has(instance)) return body;
  for (const limit of SIZES) {
    if (size > limit) break;
    const longer = rewrite(body, CALLS, (term) => (term.op === "call" && term.detail === instance ? expand(term, routine) : term));
    if (longer.size <= LONGEST_RESULT) body = longer;
  }
  return body;
};
