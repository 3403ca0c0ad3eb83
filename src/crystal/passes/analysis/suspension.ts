/**
 * Decides which functions become generators: those that can reach a native that suspends.
 *
 * A call of a proc suspends only if some proc of that type does. Facts only accumulate, so code
 * linked later can make an earlier function suspend, and the linker is told of each such change.
 */
import type { Instance } from "../../types/ir.js";
import type { Suspender, Summary } from "./summary.js";

export class Suspension {
  private readonly suspending = new Set<Suspender>();
  private readonly waiting = new Map<Suspender, { effect: Suspender; within: Instance }[]>();

  /** `onChange` receives each instance that holds a call of something that has begun to suspend. */
  constructor(private readonly onChange: (instance: Instance) => void) {}

  suspends(suspender: Suspender): boolean {
    return this.suspending.has(suspender);
  }

  add(within: Instance, { suspensions }: Summary): void {
    for (const { cause, effect } of suspensions) {
      if (!cause || this.suspending.has(cause)) this.mark(effect);
      else if (!this.waiting.get(cause)?.push({ effect, within })) this.waiting.set(cause, [{ effect, within }]);
    }
  }

  remove(instance: Instance, { suspensions }: Summary): void {
    this.suspending.delete(instance);
    for (const cause of new Set(suspensions.map((each) => each.cause))) {
      const others = cause && this.waiting.get(cause)?.filter(({ within }) => within !== instance);
      if (others) this.waiting.set(cause!, others);
    }
  }

  mark(first: Suspender): void {
    const pending = [first];
    for (let suspender = pending.pop(); suspender; suspender = pending.pop()) {
      this.suspending.add(suspender);
      for (const { effect, within } of this.waiting.get(suspender) ?? []) {
        this.onChange(within);
        pending.push(effect);
      }
      this.waiting.delete(suspender);
    }
  }
}
