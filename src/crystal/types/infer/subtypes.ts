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

/** The concrete types of an open type, in the order that they were found. */
interface SubtypeList {
  types: readonly Type[];
  members: Set<Type>;
  /** How many of the declaration's arrivals it takes in. */
  epoch: number;
}

/** Something worked out from a list of subtypes, and those who rely on it. */
interface Finding<Watcher> {
  answer: unknown;
  ask(): unknown;
  watchers: Set<Watcher>;
}

interface WatchedType<Watcher> {
  /** How long its list was when its findings were last checked. */
  checkedLength: number;
  findings: Set<Finding<Watcher>>;
  latest: Map<string, Finding<Watcher>>;
}

export class Subtypes<Watcher> {
  /** For each declaration, those that have come below it. */
  private readonly arrivals = new Map<DeclaredType, DeclaredType[]>();
  private readonly lists = new Map<Type, SubtypeList>();
  private readonly watched = new Map<Type, WatchedType<Watcher>>();
  private readonly reliance = new Map<Watcher, Finding<Watcher>[]>();

  constructor(program: Program) {
    program.onNewSubtype = (ancestor, arrival): void => {
      if (!this.arrivals.get(ancestor)?.push(arrival)) this.arrivals.set(ancestor, [arrival]);
    };
  }

  /** A later list starts with the earlier ones. */
  of(type: Type): readonly Type[] {
    const declaration = declarationOf(type)!;
    const arrivals = this.arrivals.get(declaration) ?? [];
    const epoch = declaration.root ? type.program.types.length : arrivals.length;
    let list = this.lists.get(type);
    if (list?.epoch === epoch) return list.types;
    const found = (list && !declaration.root && plainNewcomers(type, arrivals.slice(list.epoch))) || concreteTypesOf(type);
    if (!list) this.lists.set(type, (list = { types: [], members: new Set(), epoch }));
    const { members } = list;
    list.types = list.types.concat(found.filter((each) => !members.has(each) && members.add(each)));
    list.epoch = epoch;
    return list.types;
  }

  /** Notes that the watcher relies on what `ask` gives now, which a new subtype of `open` may change. `question` identifies `ask`. */
  watch(open: Type, question: string, watcher: Watcher, ask: () => unknown): void {
    let watched = this.watched.get(open);
    if (!watched) this.watched.set(open, (watched = { checkedLength: this.of(open).length, findings: new Set(), latest: new Map() }));
    const answer = ask();
    let finding = watched.latest.get(question);
    if (!finding || finding.answer !== answer) watched.latest.set(question, (finding = { answer, ask, watchers: new Set() }));
    watched.findings.add(finding);
    if (finding.watchers.has(watcher)) return;
    finding.watchers.add(watcher);
    if (!this.reliance.get(watcher)?.push(finding)) this.reliance.set(watcher, [finding]);
  }

  unwatch(watcher: Watcher): void {
    for (const { watchers } of this.reliance.get(watcher) ?? []) watchers.delete(watcher);
    this.reliance.delete(watcher);
  }

  /** Those who rely on something that new subtypes have changed. They stop watching it. */
  outdatedWatchers(): Watcher[] {
    const outdated: Watcher[] = [];
    for (const [open, watched] of this.watched) {
      const { length } = this.of(open);
      if (length === watched.checkedLength) continue;
      for (const finding of watched.findings) {
        if (finding.watchers.size > 0 && finding.ask() === finding.answer) continue;
        watched.findings.delete(finding);
        for (const watcher of finding.watchers) outdated.push(watcher);
      }
      watched.checkedLength = length;
    }
    return outdated;
  }
}

/** What these declarations add to an open type, if each stands for itself alone, so that the hierarchy need not be walked again. */
function plainNewcomers(open: Type, arrivals: DeclaredType[]): Type[] | undefined {
  const isPlain = ({ form, typeParams, children }: DeclaredType): boolean => form !== "module" && !typeParams && children.length === 0;
  if (!arrivals.every(isPlain)) return undefined;
  const types = open.kind === "metaclass" ? arrivals.map(({ metaclass }) => metaclass) : arrivals.filter(({ abstract }) => !abstract);
  const mayBeExtended = isModule(open) && arrivals.some(({ metaclass }) => isSubtype(metaclass, open));
  return mayBeExtended ? undefined : types.filter((type) => isSubtype(type, open));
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
