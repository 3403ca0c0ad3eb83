/**
 * Replaces calls by the callee's body.
 *
 * V8 inlines too, but only up to a budget for each function, and Crystal code spends that on getters, constructors and
 * indexing before the calls that matter get any. So trivial methods are always inlined here, and longer ones where a call
 * costs most: in a loop, and where it would take an allocation, a generator or a JavaScript throw.
 */
import { is64Bit, isFloat } from "../representation/number-kinds.js";
import { isConcreteStruct, shapeOf } from "../representation/shapes.js";
import type { Instance } from "../types/ir.js";
import type { Type } from "../types/model/types.js";
import type { Pass, PassContext } from "./pass.js";
import { changeLast, mapArgs } from "./terms/build.js";
import { expand } from "./terms/expansion.js";
import { CALLS, ENSURES, neverEnds } from "./terms/term.js";
import type { Register, Term, TermOf } from "./terms/term.js";

/** Sizes of bodies, in terms. */
const TRIVIAL = 24;
const SHORT = 100;
const LONG = 600;

/** How much one function takes in, past what is trivial. V8 does not optimize very long functions. */
const BUDGET = 2000;
const DEEPEST_RAISE = 4;
/** A chain of trivial methods costs no budget, and each link takes some of the compiler's stack. */
const DEEPEST_EXPANSION = 16;

const isInLibrary = (instance: Instance): boolean => instance.span?.source.library === true;

class Inliner {
  private budget = BUDGET;
  /** Whether the term being visited is likely to run many times. */
  private isHot: boolean;
  private isGuarded = false;
  private readonly expanding: Instance[];
  /** Registers whose struct was built here, and need not be if no call takes it. */
  private readonly built = new Set<Register>();

  constructor(
    instance: Instance,
    private readonly context: PassContext,
  ) {
    this.expanding = [instance];
    this.isHot = context.hot.has(instance);
  }

  readonly visit = (term: Term): Term => {
    if (!(term.traits & CALLS)) return this.noteBuilt(term);
    if (term.op === "global") return this.constantValue(term);
    const { isHot, isGuarded } = this;
    if (term.op === "while") this.isHot = true;
    // What an inlined method of the library does only sometimes is mostly its slow path.
    else if (term.op === "if" && this.expanding.length > 1 && isInLibrary(this.expanding.at(-1)!)) this.isHot = false;
    else if (term.op === "guard" || term.op === "proc") this.isGuarded = term.op === "guard";
    const visited = mapArgs(term, this.visit);
    this.isHot = isHot;
    this.isGuarded = isGuarded;
    return term.op === "call" ? changeLast(visited, "call", this.inline) : this.noteBuilt(visited);
  };

  /** A constant whose initializer comes to a number is that number. */
  private constantValue(term: TermOf<"global">): Term {
    const { isConstant, initializer } = term.detail;
    const { facts } = this.context;
    if (!isConstant || shapeOf(term.type) !== "number" || facts.summaryOf(initializer!).size > SHORT) return term;
    const value = this.context.simplified(initializer!)?.body;
    if (value?.op !== "number" || value.type !== term.type) return term;
    facts.relyOnBody(initializer!);
    return value;
  }

  private noteBuilt(term: Term): Term {
    const last = term.op === "sequence" ? term.args[term.args.length - 1] : term;
    if (last.op === "let" && this.isBuilt(last.args[0])) this.built.add(last.detail);
    return term;
  }

  private isBuilt(term: Term): boolean {
    if (term.op === "sequence" || term.op === "copy") return this.isBuilt(term.args[term.args.length - 1]);
    return term.op === "read" ? this.built.has(term.detail) : term.op === "construct" && isConcreteStruct(term.type);
  }

  private readonly inline = (term: Term): Term => {
    const call = term as TermOf<"call">;
    const target = call.detail;
    const { facts } = this.context;
    if (this.isHot && !isInLibrary(target)) this.context.hot.add(target);
    const { size, straight, open } = facts.summaryOf(target);
    if (!straight || open || size > LONG || this.expanding.includes(target)) return term;
    if (this.expanding.length > DEEPEST_EXPANSION) return term;
    const unwinds = this.isGuarded && this.leadsToRaise(target, DEEPEST_RAISE);
    if (neverEnds(term) && !unwinds) return term;
    const limit = Math.max(TRIVIAL, Math.min(this.budget, unwinds ? LONG : this.worthOf(call)));
    // Getters and the like shrink a body as they are inlined into it, though not by more than this.
    const callee = size <= limit * 2 ? this.context.simplified(target) : undefined;
    if (!callee || callee.body.size > limit || (callee.body.traits & ENSURES && !unwinds)) return term;
    if (callee.body.size > TRIVIAL) this.budget -= callee.body.size;
    facts.relyOnBody(target);
    const expansion = expand(call, callee);
    if (!(callee.body.traits & CALLS)) return expansion;
    this.expanding.push(target);
    const visited = this.visit(expansion);
    this.expanding.pop();
    return visited;
  };

  /** The size of the largest body that would pay in the place of this call. */
  private worthOf({ detail: target, args, type }: TermOf<"call">): number {
    const { facts } = this.context;
    const passesAllBits = facts.summaryOf(target).mixesBits && (is64Bit(type) || args.some((arg) => is64Bit(arg.type)));
    const passesNumbers = this.isNumbers(type) || args.some((arg) => this.isBuilt(arg) && this.isNumbers(arg.type));
    // V8 allocates each float that it passes to a function, or gets back.
    const passesFloats = this.isHot && !isInLibrary(target) && (isFloat(type) || args.some((arg) => isFloat(arg.type)));
    if (passesAllBits || passesNumbers || passesFloats) return LONG;
    const builds = target.initializes || isConcreteStruct(type) || args.some((arg) => this.isBuilt(arg));
    return builds || this.isHot || facts.suspends(target) ? SHORT : TRIVIAL;
  }

  /** Whether it is a struct of nothing but numbers, each of which V8 may allocate with it. */
  private isNumbers(type: Type): boolean {
    if (!isConcreteStruct(type)) return false;
    const fields = this.context.facts.fieldsOf(type);
    return fields.length > 0 && fields.every((each) => shapeOf(each.type) === "number" || this.isNumbers(each.type));
  }

  /** The library's methods count only if raising is all that they do. */
  private leadsToRaise(instance: Instance, depth: number): boolean {
    const { raises, callees, straight, size } = this.context.facts.summaryOf(instance);
    if (depth < 0 || !straight || size > SHORT) return false;
    if (isInLibrary(instance) && instance.type.kind !== "noReturn") return false;
    return raises || [...callees].some((callee) => this.leadsToRaise(callee, depth - 1));
  }
}

export const inlining: Pass = ({ instance, body }, context) => (body.traits & CALLS ? new Inliner(instance, context).visit(body) : body);
