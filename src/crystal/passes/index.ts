/** Optimisations, from typed code to typed code. `docs/generated-code.md` lists them. */
export { Mutability } from "./analysis/mutability.js";
export { ProcLiterals } from "./analysis/proc-literals.js";
export { summarize } from "./analysis/summary.js";
export type { Summary } from "./analysis/summary.js";
export { Suspension } from "./analysis/suspension.js";
export { passesIn } from "./names.js";
export type { PassName } from "./names.js";
export { Optimizer } from "./optimizer.js";
export type { ProgramFacts } from "./pass.js";
