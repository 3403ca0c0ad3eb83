/**
 * Frees cycles that pass through several VMs.
 *
 * To one VM's collector, another's tables are roots. So each VM of a group traces its heap in turn, and one
 * JavaScript collection then finds all their tables weak. This happens only while none of them is running:
 * a time limit could otherwise strike half way, and take the tables of the others with it.
 */
import { collectJavaScriptHeap } from "../../host/system.js";
import type { Collector, Rooted } from "./collector.js";

export interface Trace {
  collector: Collector;
  rooted: Rooted;
  /** False once the VM has done anything that the marks may not show. */
  isCurrent(): boolean;
}

export interface Member {
  readonly running: boolean;
  /** Nothing if the VM could not do it. */
  trace(): Trace | undefined;
}

const groups = new WeakMap<object, Group>();

export class Group {
  readonly members = new Set<Member>();
  private collecting = false;

  static of(owner: object): Group {
    if (!groups.has(owner)) groups.set(owner, new Group());
    return groups.get(owner)!;
  }

  collect(): void {
    if (this.members.size < 2 || this.collecting) return;
    for (const { running } of this.members) if (running) return;
    this.collecting = true;
    try {
      const traces = [...this.members].flatMap((member) => member.trace() ?? []);
      const restorers = traces.filter((trace) => trace.isCurrent()).map(({ collector, rooted }) => collector.weaken(rooted));
      collectJavaScriptHeap();
      for (const restore of restorers) restore();
      for (const { collector } of traces) collector.schedule.restartGroup();
    } finally {
      this.collecting = false;
    }
  }
}
