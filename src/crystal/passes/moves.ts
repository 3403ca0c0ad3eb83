/** Leaves out the copy of a mutable struct whose register owns it and is never used again. */
import { shapeOf } from "../representation/shapes.js";
import type { Pass, ProgramFacts } from "./pass.js";
import { isFresh, mapArgs, move, tailsOf } from "./terms/build.js";
import { COPIES, ENSURES } from "./terms/term.js";
import type { Register, Routine, Term } from "./terms/term.js";

interface Holding {
  /** Nothing else has ever had its struct. */
  owns: boolean;
  /** Something may have kept a way to reach its struct. */
  isLent: boolean;
  /** How many loops and procs surround its declaration. */
  repeats: number;
  /** The copy that is its last use so far. */
  lastUse: Term | undefined;
}

/** The register that a term reads, perhaps at a narrower type. */
const sourceOf = (term: Term): Register | undefined =>
  term.op === "convert" ? sourceOf(term.args[0]) : term.op === "read" ? term.detail : undefined;

class Holdings {
  private readonly holdings = new Map<Register, Holding>();
  private repeats = 0;

  constructor(private readonly facts: ProgramFacts) {}

  needlessCopies({ instance, params, body }: Routine): Set<Term> {
    const lent = this.facts.isEntry(instance) ? params.length : instance.hasSelf ? 1 : 0;
    for (const param of params.slice(lent)) this.declare(param);
    this.visit(body);
    const copies = new Set<Term>();
    for (const [register, { owns, isLent, lastUse }] of this.holdings)
      if (owns && !isLent && !register.captured && lastUse) copies.add(lastUse);
    // Whatever was lent has ended once the routine gives its result, unless an `ensure` is still to run.
    for (let tail of body.traits & ENSURES ? [] : tailsOf(body)) {
      if (tail.op === "convert") tail = tail.args[0];
      const source = tail.op === "copy" ? sourceOf(tail.args[0]) : undefined;
      if (source && !source.captured && this.holdings.get(source)?.owns) copies.add(tail);
    }
    return copies;
  }

  private declare(register: Register): void {
    if (this.facts.needsCopy(register.type))
      this.holdings.set(register, { owns: true, isLent: false, repeats: this.repeats, lastUse: undefined });
  }

  private holdingOf(term: Term): Holding | undefined {
    const source = sourceOf(term);
    return source && this.holdings.get(source);
  }

  private visit(term: Term): void {
    const { op, args } = term;
    const holding =
      op === "read" ? this.holdingOf(term) : op === "copy" || op === "field" || op === "setField" ? this.holdingOf(args[0]) : undefined;
    const repeats = op === "while" || op === "proc" ? 1 : 0;
    this.repeats += repeats;
    for (let index = holding ? 1 : 0; index < args.length; index++) this.visit(args[index]);
    this.repeats -= repeats;
    if (holding) {
      holding.lastUse = op === "copy" && holding.repeats === this.repeats ? term : undefined;
      holding.isLent ||= op === "read" || (op === "field" && (this.facts.needsCopy(term.type) || shapeOf(term.type) === "bare"));
    }
    if (term.op === "let") this.declare(term.detail);
    const written = term.op === "let" || term.op === "set" ? this.holdings.get(term.detail) : undefined;
    if (written) written.owns &&= tailsOf(args[0]).every((tail) => isFresh(tail) || !this.mayShare(tail));
  }

  private mayShare(tail: Term): boolean {
    return this.facts.needsCopy(tail.type) && (tail.op !== "convert" || this.mayShare(tail.args[0]));
  }
}

export const moves: Pass = (routine, { facts }) => {
  if (!(routine.body.traits & COPIES)) return routine.body;
  const needless = new Holdings(facts).needlessCopies(routine);
  const visit = (term: Term): Term => (needless.has(term) ? move(term.args[0]) : term.traits & COPIES ? mapArgs(term, visit) : term);
  return needless.size > 0 ? visit(routine.body) : routine.body;
};
