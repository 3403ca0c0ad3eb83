/** Splits a receiver's static type into the cases that need their own method lookup. */
import { isSubtype, superclassOf, virtualOf } from "../model/hierarchy.js";
import { devirtualize, isModule, isNominal, isUnbound, membersOf } from "../model/types.js";
import type { Type } from "../model/types.js";
import type { Inference, Unit } from "./inference.js";
import { candidatesFor, sameMethods } from "./lookup.js";
import type { Candidate } from "./lookup.js";
import { isOpen } from "./subtypes.js";

export interface ReceiverCase {
  /** The type of `self` in the method. */
  type: Type;
  /** The case is for this very class, not its subclasses. */
  exact: boolean;
  candidates: Candidate[];
}

/** In the order to test them. The unit is typed again if a new subtype needs one more. */
export function receiverCases(unit: Unit, type: Type, name: string): readonly ReceiverCase[] {
  if (type.kind === "union" || type.kind === "noReturn") return membersOf(type).flatMap((member) => receiverCases(unit, member, name));
  if (!isOpen(type)) return [{ type, exact: false, candidates: candidatesFor(type, name) }];
  const { inference } = unit;
  inference.subtypes.watch(type, `cases ${name}`, unit, () => caseTable(inference, type, name).cases.at(-1));
  return caseTable(inference, type, name).inTestOrder();
}

export function caseTable(inference: Inference, open: Type, name: string): CaseTable {
  const key = `${open.id} ${name}`;
  let table = inference.caseTables.get(key);
  if (!table) inference.caseTables.set(key, (table = new CaseTable(open, name)));
  table.catchUp(inference.subtypes.of(open));
  return table;
}

/** The case of each concrete type behind an open one, for one method name. A new subtype adds to it and changes nothing. */
export class CaseTable {
  /** In the order that they were found. */
  readonly cases: ReceiverCase[] = [];
  /** Ordered by the id of the concrete type. */
  readonly rows: { concrete: Type; case: ReceiverCase }[] = [];
  /** For each kind of call that has asked to share a dispatch, how many of the cases are known to allow it. */
  readonly casesAllowingSharing = new Map<string, number>();
  private readonly inherited = new Map<Type, ReceiverCase>();
  private ordered: ReceiverCase[] = [];

  constructor(
    readonly open: Type,
    private readonly name: string,
  ) {}

  catchUp(concretes: readonly Type[]): void {
    const { rows } = this;
    let inOrder = true;
    while (rows.length < concretes.length) {
      const concrete = concretes[rows.length];
      inOrder &&= rows.length === 0 || rows[rows.length - 1].concrete.id < concrete.id;
      rows.push({ concrete, case: this.caseOf(concrete) });
    }
    if (!inOrder) rows.sort((a, b) => a.concrete.id - b.concrete.id);
  }

  /** Subclasses come before the classes whose methods they override. */
  inTestOrder(): readonly ReceiverCase[] {
    if (this.ordered.length === this.cases.length) return this.ordered;
    const inherited = [...this.inherited].map(([owner, each]) => ({ each, depth: depthOf(owner) })).sort((a, b) => b.depth - a.depth);
    return (this.ordered = [...this.cases.filter(({ exact }) => exact), ...inherited.map(({ each }) => each)]);
  }

  /** Subclasses that inherit a method share one typing of it, under the highest class that has the same methods. */
  private caseOf(concrete: Type): ReceiverCase {
    const { name } = this;
    const candidates = candidatesFor(concrete, name);
    const base = this.hierarchyOf(concrete);
    const perClass =
      candidates.length === 0 || name === "allocate" || candidates.some(({ method, constructs }) => constructs || method.def.macroDef);
    if (!base || perClass) return this.added({ type: concrete, exact: true, candidates });
    let highest = concrete;
    for (let above = parentOf(highest); highest !== base && above && !isUnbound(above); above = parentOf(above)) {
      if (!sameMethods(candidatesFor(above, name), candidates)) break;
      highest = above;
    }
    let shared = this.inherited.get(highest);
    shared ??= this.added({ type: virtualOf(highest), exact: false, candidates: candidatesFor(highest, name) });
    this.inherited.set(highest, shared);
    return shared;
  }

  /** The top of the hierarchy that the type is in. Includers of a module are in none, but a class that extends it brings its subclasses. */
  private hierarchyOf(concrete: Type): Type | undefined {
    if (!isModule(this.open)) return devirtualize(this.open);
    if (concrete.kind !== "metaclass") return undefined;
    let top: Type = concrete;
    for (let above = parentOf(top); above && isSubtype(above, this.open); above = parentOf(above)) top = above;
    return virtualOf(top) === top ? undefined : top;
  }

  private added(receiverCase: ReceiverCase): ReceiverCase {
    this.cases.push(receiverCase);
    return receiverCase;
  }
}

function parentOf(type: Type): Type | undefined {
  if (type.kind === "metaclass") return parentOf(type.instance)?.metaclass;
  return isNominal(type) ? superclassOf(type) : undefined;
}

const depthOf = (type: Type | undefined): number => (type ? 1 + depthOf(parentOf(type)) : 0);
