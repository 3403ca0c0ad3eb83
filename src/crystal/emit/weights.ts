/** How much code inlining a method would add. Weights count nodes of typed code, with those of whatever is inlined in turn. */
import type { Instance } from "../types/ir.js";
import type { Summary } from "./summary.js";

export const TRIVIAL_WEIGHT = 24;
export const SHORT_WEIGHT = 90;
export const LONG_WEIGHT = 200;
const DEEPEST_RAISE = 4;

export class Weights {
  private readonly known = new Map<Instance, number>();
  private readonly visiting = new Set<Instance>();

  constructor(private readonly summaryOf: (instance: Instance) => Summary) {}

  /** Infinite for an instance that must stay a function. */
  of(instance: Instance): number {
    let weight = this.known.get(instance);
    if (weight === undefined) this.known.set(instance, (weight = this.measure(instance)));
    return weight;
  }

  /** The weight of the body alone, if it can be copied at all. */
  ofBody(instance: Instance, limit = SHORT_WEIGHT): number {
    const { size, straight, open } = this.summaryOf(instance);
    return straight && !open && size <= limit ? size : Infinity;
  }

  /** Whether this is `raise`, or one of the program's own short methods that leads to it within a few calls. */
  leadsToRaise(instance: Instance, depth = DEEPEST_RAISE): boolean {
    if (depth < 0 || this.ofBody(instance) > SHORT_WEIGHT) return false;
    if (instance.span?.source.library) return instance.name === "raise";
    return [...this.summaryOf(instance).callees.keys()].some((callee) => this.leadsToRaise(callee, depth - 1));
  }

  private measure(instance: Instance): number {
    const { ensures, callees } = this.summaryOf(instance);
    let weight = this.ofBody(instance);
    if (weight > SHORT_WEIGHT || ensures || instance.type.kind === "noReturn") return Infinity;
    this.visiting.add(instance);
    for (const [callee, calls] of callees) {
      if (this.visiting.has(callee)) weight = Infinity;
      else if (weight <= SHORT_WEIGHT && this.of(callee) <= SHORT_WEIGHT) weight += calls * this.of(callee);
    }
    this.visiting.delete(instance);
    return weight <= SHORT_WEIGHT ? weight : Infinity;
  }
}
