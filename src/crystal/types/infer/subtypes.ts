/** Lists the run-time types behind a static one, and remembers who relied on each list. */
import { concreteTypesOf, isSubtype, virtualOf } from "../model/hierarchy.js";
import type { Program } from "../model/program.js";
import { declarationOf, isModule, isNominal, isUninstantiated, membersOf } from "../model/types.js";
import type { DeclaredType, Type } from "../model/types.js";
import { merge, unionOf } from "../model/unions.js";

/** Gives the concrete types of an open type, and notes that the asker depends on them. */
export type Enumerate = (type: Type) => readonly Type[];

/** Whether later code can add to the run-time types behind it. */
export function isOpen(type: Type): boolean {
  return type.kind === "virtual" || isModule(type) || (type.kind === "metaclass" && type.instance.kind === "virtual");
}

export class Subtypes<Watcher> {
  private readonly epochs = new Map<DeclaredType, number>();
  private readonly lists = new Map<Type, { epoch: number; types: Type[] }>();
  /** For each open type, how many concrete types each watcher saw. */
  private readonly watchers = new Map<Type, Map<Watcher, number>>();

  constructor(program: Program) {
    program.onNewSubtype = (ancestor): void => void this.epochs.set(ancestor, (this.epochs.get(ancestor) ?? 0) + 1);
  }

  of(type: Type): readonly Type[] {
    const declaration = declarationOf(type)!;
    const epoch = declaration.root ? type.program.types.length : (this.epochs.get(declaration) ?? 0);
    let list = this.lists.get(type);
    if (list?.epoch !== epoch) this.lists.set(type, (list = { epoch, types: concreteTypesOf(type) }));
    return list.types;
  }

  watch(type: Type, watcher: Watcher): readonly Type[] {
    const types = this.of(type);
    let seen = this.watchers.get(type);
    if (!seen) this.watchers.set(type, (seen = new Map()));
    if (!seen.has(watcher)) seen.set(watcher, types.length);
    return types;
  }

  unwatch(watcher: Watcher): void {
    for (const seen of this.watchers.values()) seen.delete(watcher);
  }

  /** Those who saw a list that has grown since. They stop watching it. */
  outdatedWatchers(): Watcher[] {
    const outdated: Watcher[] = [];
    for (const [type, seen] of this.watchers) {
      const count = this.of(type).length;
      for (const [watcher, known] of seen) if (known !== count && seen.delete(watcher)) outdated.push(watcher);
    }
    return outdated;
  }
}

/** The part of `type` that is a `target`; NoReturn if there is none. */
export function intersect(type: Type, target: Type, enumerate: Enumerate): Type {
  if (isSubtype(type, target)) return type;
  const parts = membersOf(type).flatMap((member) => {
    if (isSubtype(member, target)) return [member];
    return isOpen(member) ? membersOf(target).flatMap((wanted) => below(member, wanted, enumerate)) : [];
  });
  return parts.some(isModule) ? merge(type.program, parts) : unionOf(type.program, parts);
}

function below(open: Type, wanted: Type, enumerate: Enumerate): Type[] {
  const named = wanted.kind === "metaclass" ? wanted.instance : wanted;
  const isClass = named.kind === "virtual" || (isNominal(named) && !isModule(named) && !isUninstantiated(named) && !named.declaration.root);
  if (isClass && isSubtype(wanted, open)) return [virtualOf(wanted)];
  const found = enumerate(open).filter((concrete) => isSubtype(concrete, wanted));
  return found.filter((each) => !found.some((other) => other !== each && isSubtype(each, other))).map(virtualOf);
}

/** The part of `type` that may fail to be a `target`. */
export function subtract(type: Type, target: Type): Type {
  return unionOf(
    type.program,
    membersOf(type).filter((member) => !isSubtype(member, target)),
  );
}
