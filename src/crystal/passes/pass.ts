/** What a pass is, and what it may ask about the program around its routine. */
import { isConcreteStruct } from "../representation/shapes.js";
import type { Instance } from "../types/ir.js";
import type { Type } from "../types/model/types.js";
import type { ProcLiterals } from "./analysis/proc-literals.js";
import type { Summary, Suspender } from "./analysis/summary.js";
import type { Shapes } from "./terms/lower.js";
import type { Routine, Term } from "./terms/term.js";

export interface ProgramFacts extends Shapes {
  procLiterals: ProcLiterals;
  summaryOf(instance: Instance): Summary;
  suspends(suspender: Suspender): boolean;
  /** Whether it is called from outside, where nothing copies its arguments. */
  isEntry(instance: Instance): boolean;
  /** Records that its callers rest on its body, and so must be written again when that changes. */
  relyOnBody(instance: Instance): void;
}

export interface PassContext {
  facts: ProgramFacts;
  /** The program's own methods that have been found to run in a loop, through any number of calls. */
  hot: Set<Instance>;
  /** The instance after the early passes. Undefined while those are at work on it. */
  simplified(instance: Instance): Routine | undefined;
}

/** Gives a body that does what the routine's does: the very same one if it finds nothing to improve. */
export type Pass = (routine: Routine, context: PassContext) => Term;

/** Whether values of the type are structs or tuples that never change, so that nothing can tell one from its copy. */
export const isImmutable = (type: Type, shapes: Shapes): boolean => isConcreteStruct(type) && !shapes.needsCopy(type);
