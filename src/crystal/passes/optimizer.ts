/**
 * Runs the passes, in order.
 *
 * The early ones simplify a routine, and what they give is also what is inlined in its callers. The late ones fit it to V8,
 * once all inlining is over. Any of them can be left out, and the program still does the same.
 */
import type { Instance } from "../types/ir.js";
import { constructors } from "./constructors.js";
import { deadCode } from "./dead-code.js";
import { dispatch } from "./dispatch.js";
import { droppedTraces } from "./dropped-traces.js";
import { elementStores } from "./element-stores.js";
import { halves } from "./halves.js";
import { hoisting } from "./hoisting.js";
import { inlining } from "./inlining.js";
import { localRaises } from "./local-raises.js";
import { moves } from "./moves.js";
import type { PassName } from "./names.js";
import { numberLoops } from "./number-loops.js";
import { optionals } from "./optionals.js";
import type { Pass, PassContext, ProgramFacts } from "./pass.js";
import { procCalls } from "./proc-calls.js";
import { propagation } from "./propagation.js";
import { recursion } from "./recursion.js";
import { splitting } from "./splitting.js";
import { lower } from "./terms/lower.js";
import type { Routine } from "./terms/term.js";
import { wideProducts } from "./wide-products.js";

const PASSES: Record<PassName, Pass> = {
  "dropped-traces": droppedTraces,
  inlining,
  propagation,
  constructors,
  moves,
  optionals,
  splitting,
  "dead-code": deadCode,
  recursion,
  "element-stores": elementStores,
  "wide-products": wideProducts,
  halves,
  hoisting,
  dispatch,
  "local-raises": localRaises,
  "proc-calls": procCalls,
  "number-loops": numberLoops,
};

/** Each round of splitting takes apart one more level of structs in structs. */
const MOST_SPLITS = 4;

/** Simplifying a routine simplifies its callees first, on the compiler's own stack. */
const LONGEST_CHAIN = 24;

/** Serves one batch of instances, during which the facts about the program stay as they are. */
export class Optimizer implements PassContext {
  readonly hot = new Set<Instance>();
  private readonly routines = new Map<Instance, Routine | undefined>();
  private chain = 0;

  constructor(
    readonly facts: ProgramFacts,
    private readonly chosen: ReadonlySet<PassName>,
  ) {}

  optimized(instance: Instance): Routine {
    const routine = { ...this.simplified(instance)! };
    if (this.run("recursion", routine)) this.tidy(routine);
    this.run("element-stores", routine);
    this.run("wide-products", routine);
    if (this.run("halves", routine)) this.tidy(routine);
    // Both versions of a loop declare the same registers, which `tidy` could not tell apart.
    this.run("hoisting", routine);
    this.run("dispatch", routine);
    this.run("local-raises", routine);
    this.run("proc-calls", routine);
    this.run("number-loops", routine);
    return routine;
  }

  simplified(instance: Instance): Routine | undefined {
    if (this.routines.has(instance) || this.chain >= LONGEST_CHAIN) return this.routines.get(instance);
    this.routines.set(instance, undefined);
    this.chain++;
    const routine = lower(instance, this.facts);
    this.run("dropped-traces", routine);
    this.run("inlining", routine);
    this.tidy(routine);
    this.chain--;
    this.routines.set(instance, routine);
    return routine;
  }

  private tidy(routine: Routine): void {
    this.run("propagation", routine);
    this.run("constructors", routine);
    this.run("moves", routine);
    if (this.run("optionals", routine)) this.run("propagation", routine);
    for (let round = 0; round < MOST_SPLITS && this.run("splitting", routine); round++) this.run("propagation", routine);
    this.run("dead-code", routine);
  }

  /** Tells whether the pass changed anything. */
  private run(name: PassName, routine: Routine): boolean {
    const { body } = routine;
    if (this.chosen.has(name)) routine.body = PASSES[name](routine, this);
    return routine.body !== body;
  }
}
