/**
 * Turns typed instances into scripts, a few at a time, for as long as the program lives.
 *
 * Calls are bound directly, which is what lets V8 inline them. So when an instance changes, its
 * callers are written again too, the next time an entry reaches them. The exception is an instance
 * that handles an open set of types: its binding can be replaced in code that already runs.
 */
import { identifier, fieldName } from "../../image/escape.js";
import type { Additions, Script, Target } from "../../image/format.js";
import { Layouts } from "../representation/layouts.js";
import type { Layout } from "../representation/layouts.js";
import { isConcreteStruct } from "../representation/shapes.js";
import { TypeRows } from "../representation/type-rows.js";
import type { Instance } from "../types/ir.js";
import type { Program } from "../types/model/program.js";
import type { Type } from "../types/model/types.js";
import { Chunk } from "./chunk.js";
import { copyCode, writeClass, writeCopier } from "./classes.js";
import { Mutability } from "./mutability.js";
import { ProcLiterals } from "./procs.js";
import { summarize } from "./summary.js";
import type { Summary } from "./summary.js";
import { Suspension } from "./suspension.js";
import { Weights } from "./weights.js";
import { Writer } from "./writer.js";
import type { Surroundings } from "./writer.js";

/** The native through which a program reads a backtrace. Without one, raising can often skip capturing it. */
const BACKTRACE_READER = "core.backtraceLines";

/** What the callers of a function assume about it. */
export interface Version {
  suspends: boolean;
  type: Type;
}

/** An instance as the linker keeps it. */
interface Routine {
  instance: Instance;
  name: string;
  revision: number;
  summary: Summary;
  callers: Set<Routine>;
  /** Undefined until it is written, and again once that code is out of date. */
  current?: Version;
  /** For an entry, what those outside assume. */
  entered?: Version;
  /** Some caller has a copy of its body. */
  inlined?: boolean;
  /** The replaceable bindings that earlier code calls it through. */
  bindings: { expected: Version; script: number; index: number }[];
  /** The scripts that hold nothing but a version of it, with the routines that they have bindings of. */
  ownScripts?: { id: number; bound: Routine[] }[];
}

type Changes = Required<Pick<Additions, "scripts" | "rebinds" | "entries">> & Pick<Additions, "dropped">;

const noChanges = (): Changes => ({ scripts: [], rebinds: [], entries: [] });

/** How callers of an older version can use the current one, if they can. */
function standIn(older: Version, { instance, current }: Routine): Target | undefined {
  return older.type === current!.type ? [instance.id, older.suspends !== current!.suspends] : undefined;
}

export class Linker {
  readonly rows: TypeRows;
  readonly layouts: Layouts;
  private readonly routines = new Map<Instance, Routine>();
  private readonly entries = new Map<number, Routine>();
  /** Out-of-date routines whose bindings must be replaced, whether or not an entry reaches them. */
  private readonly toReplace = new Set<Routine>();
  private readonly suspension = new Suspension((instance) => this.invalidate(this.routines.get(instance)!));
  private readonly procLiterals = new ProcLiterals();
  private readonly mutability: Mutability;
  /** The code that copies each struct, for those that have any. */
  private readonly copiers = new Map<Layout, string | undefined>();
  private areCopiersStale = false;
  private changes = noChanges();
  private scriptCount = 0;

  constructor(private readonly program: Program) {
    this.rows = new TypeRows(program);
    this.layouts = new Layouts(program, this.rows);
    this.mutability = new Mutability(this.layouts);
  }

  /** Makes an instance an entry, which the running program can call by its id. */
  link(entry: Instance): Version {
    this.layouts.refresh();
    const revised = [...this.routines.values()].filter((routine) => routine.revision !== routine.instance.revision);
    this.analyze([entry, ...revised.map((routine) => routine.instance)]);
    this.entries.set(entry.id, this.routines.get(entry)!);
    return this.relink(entry.id);
  }

  /** Brings an entry's code up to date. */
  relink(id: number): Version {
    const routine = this.entries.get(id)!;
    this.write([routine, ...this.toReplace]);
    this.toReplace.clear();
    routine.entered ??= routine.current!;
    this.changes.entries.push([id, standIn(routine.entered, routine) ?? "kept"]);
    return routine.entered;
  }

  /** Forgets an entry that will not run again, unless it made procs, which may. Gives its instance if it did. */
  unlink(id: number): Instance | undefined {
    const routine = this.entries.get(id)!;
    const { instance, summary, ownScripts = [] } = routine;
    if (summary.makesProcs) return undefined;
    this.routines.delete(instance);
    this.entries.delete(id);
    this.suspension.remove(instance, summary);
    for (const callee of summary.callees.keys()) this.routines.get(callee)!.callers.delete(routine);
    for (const script of ownScripts)
      for (const callee of script.bound) callee.bindings = callee.bindings.filter((binding) => binding.script !== script.id);
    this.changes.dropped = { entry: id, scripts: ownScripts.map((script) => script.id) };
    return instance;
  }

  /** Whether the calls from an entry can come round to where they began. Through a proc they may. */
  recurses(id: number): boolean {
    const waiting = new Map([[this.entries.get(id)!, 0]]);
    for (const { summary } of waiting.keys()) {
      if (summary.makesProcs) return true;
      for (const callee of this.calleesOf(summary)) waiting.set(callee, (waiting.get(callee) ?? 0) + 1);
    }
    // Taking away, again and again, all that nothing calls leaves only the cycles.
    const free = [this.entries.get(id)!];
    for (const { summary } of free) {
      for (const callee of this.calleesOf(summary)) if (waiting.set(callee, waiting.get(callee)! - 1).get(callee) === 0) free.push(callee);
    }
    return free.length < waiting.size;
  }

  /** All that the running program has not been given yet. */
  take(): Additions {
    const { changes } = this;
    this.changes = noChanges();
    const { fresh, ...layouts } = this.layouts.take();
    const classes = this.classScript(fresh);
    const imports = changes.scripts.flatMap((script) => script.imports);
    const readsBacktraces = imports.some(([kind, name]) => kind === "native" && name === BACKTRACE_READER) || undefined;
    return { types: this.rows.take(), ...layouts, ...changes, scripts: [...classes, ...changes.scripts], readsBacktraces };
  }

  private calleesOf({ callees }: Summary): Routine[] {
    return Array.from(callees.keys(), (instance) => this.routines.get(instance)!);
  }

  private newChunk(): Chunk {
    return new Chunk(this.program, this.layouts, this.rows);
  }

  private classScript(fresh: Layout[]): Script[] {
    const chunk = this.newChunk();
    fresh.forEach((layout, index) => writeClass(chunk, layout, index));
    const needsCopy = (type: Type): boolean => this.mutability.needsCopy(type);
    for (const layout of [...(this.areCopiersStale ? this.copiers.keys() : []), ...fresh]) {
      if (!isConcreteStruct(layout.type) || this.layouts.of(layout.type) !== layout) continue;
      const code = needsCopy(layout.type) ? copyCode(chunk, layout, needsCopy) : undefined;
      if (code && code !== this.copiers.get(layout)) writeCopier(chunk, layout.type, code);
      this.copiers.set(layout, code);
    }
    this.areCopiersStale = false;
    return chunk.isEmpty ? [] : [chunk.finish(this.scriptCount++)];
  }

  /** Summarizes all that is new or revised among these instances and what they call. */
  private analyze(pending: Instance[]): void {
    const analyzed: Routine[] = [];
    for (let instance = pending.pop(); instance; instance = pending.pop()) {
      let routine = this.routines.get(instance);
      if (routine?.revision === instance.revision) continue;
      const facts = { revision: instance.revision, summary: summarize(instance) };
      if (routine) this.invalidate(Object.assign(routine, facts));
      else routine = { instance, name: identifier(instance.name, `m${instance.id}`), callers: new Set(), bindings: [], ...facts };
      this.routines.set(instance, routine);
      analyzed.push(routine);
      for (const callee of facts.summary.callees.keys()) pending.push(callee);
    }
    for (const routine of analyzed) {
      for (const callee of this.calleesOf(routine.summary)) callee.callers.add(routine);
      this.suspension.add(routine.instance, routine.summary);
      for (const proc of routine.summary.procs) this.procLiterals.add(proc);
      for (const { object, name } of routine.summary.wideStores) this.layouts.halve(object.type, fieldName(name));
    }
    if (this.mutability.noteMutated(analyzed.flatMap((routine) => [...routine.summary.mutated]))) {
      this.areCopiersStale = true;
      for (const routine of this.routines.values()) this.invalidate(routine);
    }
  }

  private invalidate(first: Routine): void {
    const pending = [first];
    for (let routine = pending.pop(); routine; routine = pending.pop()) {
      if (routine.inlined) pending.push(...routine.callers);
      routine.inlined = false;
      if (!routine.current) continue;
      const replaceable = routine.bindings.length > 0;
      if (replaceable) this.toReplace.add(routine);
      if (!replaceable || routine.current.type !== routine.instance.type) pending.push(...routine.callers);
      if (routine.entered) this.changes.entries.push([routine.instance.id, "stale"]);
      routine.current = undefined;
    }
  }

  /** Writes, as one script, every routine without current code that the roots reach. */
  private write(roots: Routine[]): void {
    const written = new Set(roots.filter((routine) => !routine.current));
    if (written.size === 0) return;
    const chunk = this.newChunk();
    const called = new Set<Routine>();
    const surroundings: Surroundings = {
      chunk,
      mutability: this.mutability,
      procLiterals: this.procLiterals,
      weights: new Weights((instance) => this.routines.get(instance)!.summary),
      inline: (instance) => Object.assign(this.routines.get(instance)!, { inlined: true }).summary,
      isEntry: (instance) => this.routines.get(instance)!.callers.size === 0,
      suspends: (suspender) => this.suspension.suspends(suspender),
      slotOf: (global) => chunk.slot(global),
      nameOf: (instance) => {
        const routine = this.routines.get(instance)!;
        called.add(routine);
        if (routine.current) return chunk.function(instance.id, routine.name);
        written.add(routine);
        return routine.name;
      },
    };
    for (const { instance, summary, name } of written) chunk.add(new Writer(surroundings, instance, summary).declaration(name));

    const [defined, open] = [[...written], [...called].filter((routine) => routine.summary.open)];
    const setters = open.map(({ name }) => `(run) => { ${name} = run; }`);
    chunk.add(`return [[${defined.map(({ name }) => name).join(", ")}], [${setters.join(", ")}]];\n`);
    const script = chunk.finish(
      this.scriptCount++,
      defined.map(({ instance }) => instance.id),
    );
    this.changes.scripts.push(script);
    for (const routine of defined) this.publish(routine);
    open.forEach((routine, index) => routine.bindings.push({ expected: routine.current!, script: script.id, index }));
    if (defined.length === 1) (defined[0].ownScripts ??= []).push({ id: script.id, bound: open });
  }

  private publish(routine: Routine): void {
    const { instance } = routine;
    routine.current = { suspends: this.suspension.suspends(instance), type: instance.type };
    for (const { expected, script, index } of routine.bindings) {
      const target = standIn(expected, routine);
      if (target) this.changes.rebinds.push([script, index, target]);
    }
  }
}
