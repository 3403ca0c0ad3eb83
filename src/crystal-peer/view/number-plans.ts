/**
 * Remembers the plans of a method's calls that pass only a few numbers, so that the next such call matches nothing.
 *
 * A call's shape says how many numbers it has, and which of them are integers that fit an Int32. That decides the
 * overload, unless one takes a type that only some such numbers fit.
 */
import { isInteger, type Value } from "../../exchange/index.js";
import type { Expectation } from "../../image/surface.js";
import type { Type } from "../../runtime/types.js";
import { dataKindOf } from "./data-kinds.js";
import type { Overload, Plan } from "./overload.js";

const MOST_NUMBERS = 4;
export const NO_SHAPE = 0;

/** JavaScript's numbers are these types' own form, so they need no conversion. */
const isWide = ({ numberKind }: Type): boolean => numberKind === "i32" || numberKind === "i64" || numberKind === "f64";

function goesByShape(expectation: Expectation<Type>): boolean {
  if (expectation.kind !== "exact") return expectation.kind !== "either";
  const { type } = expectation;
  return (type.kind === "union" ? type.members : [type]).every(
    (member) => isWide(member) || !["integer", "float"].includes(dataKindOf(member)),
  );
}

export function shapeOf(args: readonly Value[]): number {
  if (args.length > MOST_NUMBERS) return NO_SHAPE;
  let shape = 1;
  for (let index = 0; index < args.length; index++) {
    const value = args[index];
    if (typeof value !== "number") return NO_SHAPE;
    if ((value | 0) === value && (value !== 0 || 1 / value > 0)) shape *= 2;
    else if (isInteger(value)) return NO_SHAPE;
    else shape = shape * 2 + 1;
  }
  return shape;
}

export class NumberPlans {
  /** Null for a shape whose calls must be matched each time. */
  private plans: (Plan | null | undefined)[] = [];
  private epoch = 0;

  find(shape: number, receiver: Type | undefined, epoch: number): Plan | undefined {
    const plan = this.plans[shape];
    return plan && plan.receiver === receiver && this.epoch === epoch ? plan : undefined;
  }

  /** `overloads` are all that the call could have gone to. */
  remember(shape: number, plan: Plan, overloads: readonly Overload[], epoch: number): void {
    if (this.epoch !== epoch) [this.plans, this.epoch] = [[], epoch];
    if (this.plans[shape] !== undefined) return;
    const isDirect = !plan.compiled.suspends && !plan.signature.block && plan.types.every(isWide);
    this.plans[shape] = isDirect && overloads.every(({ expectations }) => expectations.every(goesByShape)) ? plan : null;
  }
}
