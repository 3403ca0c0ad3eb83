/**
 * Reads an image's steps in the order that a run asks for them.
 *
 * A run need not ask what the one before it did. Steps that it passes over are applied all the same, which only gives the
 * program code that it may never call. A load is never passed over, since it changes what the program is.
 */
import type { Step } from "../image/format.js";
import { LOADS, nameIn } from "../image/questions.js";

export class StepReader {
  /** How many steps have been given out. */
  private given = 0;

  constructor(public steps: Step[]) {}

  /**
   * The index of the step that has this question. If there is none, what the run can no longer reach is cut off.
   * `holds` tells whether a step may still be used, and may be asked twice.
   */
  find(question: string, holds: (step: Step) => boolean): number | undefined {
    const { steps } = this;
    for (let index = this.given; index < steps.length; index++) {
      const step = steps[index];
      const isWanted = step.question === question;
      if ((!isWanted && LOADS.has(nameIn(step.question))) || !holds(step)) steps.length = index;
      else if (isWanted) return index;
    }
    return undefined;
  }

  takeThrough(index: number): Step[] {
    return this.steps.slice(this.given, (this.given = index + 1));
  }

  /** Lets go of the steps that were given out. */
  discardGiven(): void {
    this.steps = this.steps.slice(this.given);
    this.given = 0;
  }
}
