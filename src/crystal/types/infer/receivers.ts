/** Splits a receiver's static type into the cases that need their own method lookup. */
import { superclassOf, virtualOf } from "../model/hierarchy.js";
import { devirtualize, isModule, isNominal, isUnbound, membersOf } from "../model/types.js";
import type { Type } from "../model/types.js";
import { candidatesFor, sameMethods } from "./lookup.js";
import type { Candidate } from "./lookup.js";
import { isOpen } from "./subtypes.js";
import type { Enumerate } from "./subtypes.js";

export interface ReceiverCase {
  /** The type of `self` in the method. */
  type: Type;
  /** The case is for this very class, not its subclasses. */
  exact: boolean;
  candidates: Candidate[];
}

/** In the order to test them: subclasses before the classes whose methods they override. */
export function receiverCases(type: Type, name: string, enumerate: Enumerate): ReceiverCase[] {
  if (type.kind === "union" || type.kind === "noReturn") return membersOf(type).flatMap((member) => receiverCases(member, name, enumerate));
  if (!isOpen(type)) return [{ type, exact: false, candidates: candidatesFor(type, name) }];
  const concrete = enumerate(type);
  if (!isModule(type)) return hierarchyCases(type, concrete, name);
  // A class that extends the module stands for its subclasses too.
  return concrete.flatMap((each) => {
    if (each.kind === "metaclass" && concrete.includes(parentOf(each)!)) return [];
    const family = each.kind === "metaclass" ? virtualOf(each) : each;
    return family === each ? [{ type: each, exact: true, candidates: candidatesFor(each, name) }] : receiverCases(family, name, enumerate);
  });
}

function parentOf(type: Type): Type | undefined {
  if (type.kind === "metaclass") return parentOf(type.instance)?.metaclass;
  return isNominal(type) ? superclassOf(type) : undefined;
}

const depthOf = (type: Type | undefined): number => (type ? 1 + depthOf(parentOf(type)) : 0);

/** Subclasses that inherit a method share one typing of it, under the highest class that has the same methods. */
function hierarchyCases(virtual: Type, concrete: readonly Type[], name: string): ReceiverCase[] {
  const base = devirtualize(virtual);
  const lookUp = (type: Type): Candidate[] => candidatesFor(type, name);
  const exact: ReceiverCase[] = [];
  const shared = new Set<Type>();
  for (const type of concrete) {
    const candidates = lookUp(type);
    const perClass =
      candidates.length === 0 || name === "allocate" || candidates.some(({ method, constructs }) => constructs || method.def.macroDef);
    if (perClass) {
      exact.push({ type, exact: true, candidates });
      continue;
    }
    let highest = type;
    for (
      let above = parentOf(type);
      highest !== base && above && !isUnbound(above) && sameMethods(lookUp(above), candidates);
      above = parentOf(above)
    ) {
      highest = above;
    }
    shared.add(highest);
  }
  const groups = [...shared].sort((a, b) => depthOf(b) - depthOf(a));
  return [...exact, ...groups.map((type) => ({ type: virtualOf(type), exact: false, candidates: lookUp(type) }))];
}
