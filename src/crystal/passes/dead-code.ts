/**
 * Drops the registers that nothing reads, and puts the value of one that is read just once, at once, in the place of that
 * read. V8 counts a function's bytecode against its inlining budget, whatever it could optimize away.
 */
import type { Pass } from "./pass.js";
import { discard, runsFirstOperandFirst, sequence, withArgs } from "./terms/build.js";
import { BINDS, isStable } from "./terms/term.js";
import type { Register, Term } from "./terms/term.js";

/** Chains of registers would otherwise become one expression of any depth. */
const LARGEST_MOVED = 40;

/** The term with the value in the place of the register, if reading that is the first thing of any consequence that it does. */
function withValue(term: Term, register: Register, value: Term): Term | undefined {
  if (term.op === "read") return term.detail === register ? value : undefined;
  if (!runsFirstOperandFirst(term) || term.op === "cell") return undefined;
  const isConditional = term.op === "if" || term.op === "and" || term.op === "or";
  const { args } = term;
  for (let index = 0; index < args.length; index++) {
    const changed = withValue(args[index], register, value);
    if (changed) return withArgs(term, args.with(index, changed));
    if (isConditional || !isStable(args[index]) || value.traits & BINDS) break;
  }
  return undefined;
}

/** Walks backwards, so that all the uses of a register are counted by the time that its `let` is reached. */
class Sweeper {
  private readonly uses = new Map<Register, number>();

  visit(term: Term): Term {
    const { op, args } = term;
    if (op === "read" || op === "set" || op === "cell") this.uses.set(term.detail, (this.uses.get(term.detail) ?? 0) + 1);
    else if (op === "let" && !this.uses.has(term.detail)) return this.visit(discard(args[0]));
    else if (op === "sequence") return this.visitSequence(term);
    let changed: Term[] | undefined;
    for (let index = args.length - 1; index >= 0; index--) {
      const arg = this.visit(args[index]);
      if (arg !== args[index]) (changed ??= args.slice())[index] = arg;
    }
    return changed ? withArgs(term, changed) : term;
  }

  private visitSequence(term: Term): Term {
    const { args } = term;
    const reversed = [this.visit(args[args.length - 1])];
    let isSame = reversed[0] === args[args.length - 1];
    for (let index = args.length - 2; index >= 0; index--) {
      const item = this.visit(args[index]);
      const isOnce = item.op === "let" && !item.detail.assigned && this.uses.get(item.detail) === 1 && item.size <= LARGEST_MOVED;
      const joined =
        isOnce && item.args[0].type === item.detail.type && withValue(reversed[reversed.length - 1], item.detail, item.args[0]);
      if (joined) reversed[reversed.length - 1] = joined;
      else if (item.op !== "nil") reversed.push(item);
      isSame &&= !joined && item === args[index];
    }
    return isSame ? term : sequence(reversed.reverse());
  }
}

export const deadCode: Pass = ({ body }) => (body.traits & BINDS ? new Sweeper().visit(body) : body);
