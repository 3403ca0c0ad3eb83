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
import { Mutability, Optimizer, ProcLiterals, Suspension, summarize } from "../passes/index.js";
import type { PassName, ProgramFacts, Summary } from "../passes/index.js";
import type { Instance } from "../types/ir.js";
import type { OverrideKey } from "../types/model/overrides.js";
import type { Program } from "../types/model/program.js";
import type { Type } from "../types/model/types.js";
import { Chunk } from "./chunk.js";
import { copyCode, writeClass, writeCopier } from "./classes.js";
import type { Surroundings } from "./printer.js";
import { printRoutine } from "./routines.js";

/** The native through which a program reads a backtrace. Without one, raising can often skip capturing it. */
const BACKTRACE_READER = "core.backtraceLines";

/** What the callers of a function assume about it. */
export interface Version {
  suspends: boolean;
  type: Type;
}

/** An instance as the linker keeps it. */
interface Linked {
  instance: Instance;
  name: string;
  revision: number;
  summary: Summary;
  callers: Set<Linked>;
  /** Undefined until it is written, and again once that code is out of date. */
  current?: Version;
  /** For an entry, what those outside assume. */
  entered?: Version;
  /** Some caller has a copy of its body. */
  inlined?: boolean;
  /** The replaceable bindings that earlier code calls it through. */
  bindings: { expected: Version; script: number; index: number }[];
  /** The scripts that hold nothing but a version of it, with the instances that they have bindings of. */
  ownScripts?: { id: number; bound: Linked[] }[];
}

type Changes = Required<Pick<Additions, "scripts" | "rebinds" | "entries">> & Pick<Additions, "dropped">;

const noChanges = (): Changes => ({ scripts: [], rebinds: [], entries: [] });

/** How callers of an older version can use the current one, if they can. */
function standIn(older: Version, { instance, current }: Linked): Target | undefined {
  return older.type === current!.type ? [instance.id, older.suspends !== current!.suspends] : undefined;
}

export class Linker {
  readonly rows: TypeRows;
  readonly layouts: Layouts;
  private readonly known = new Map<Instance, Linked>();
  private readonly entries = new Map<number, Linked>();
  /** Out-of-date instances whose bindings must be replaced, whether or not an entry reaches them. */
  private readonly toReplace = new Set<Linked>();
  private readonly suspension = new Suspension((instance) => this.invalidate(this.known.get(instance)!));
  private readonly procLiterals = new ProcLiterals();
  private readonly mutability: Mutability;
  readonly facts: ProgramFacts = {
    procLiterals: this.procLiterals,
    needsCopy: (type) => this.mutability.needsCopy(type),
    fieldsOf: (type) => this.layouts.of(type).fields,
    summaryOf: (instance) => this.known.get(instance)!.summary,
    suspends: (suspender) => this.suspension.suspends(suspender),
    isEntry: (instance) => this.known.get(instance)!.callers.size === 0,
    relyOnBody: (instance) => void (this.known.get(instance)!.inlined = true),
  };
  /** The code that copies each struct, for those that have any. */
  private readonly copiers = new Map<Layout, string | undefined>();
  private areCopiersStale = false;
  private changes = noChanges();
  private scriptCount = 0;

  constructor(
    private readonly program: Program,
    private readonly passes: ReadonlySet<PassName>,
  ) {
    this.rows = new TypeRows(program);
    this.layouts = new Layouts(program, this.rows);
    this.mutability = new Mutability(this.layouts);
  }

  /** Makes an instance an entry, which the running program can call by its id. `revised` have been typed again since the last. */
  link(entry: Instance, revised: readonly Instance[]): Version {
    this.layouts.refresh();
    this.analyze([entry, ...revised.filter((instance) => this.known.has(instance))]);
    this.entries.set(entry.id, this.known.get(entry)!);
    return this.relink(entry.id);
  }

  /** Has the calls of these overrides suspend from now on. Tells whether that is news. */
  expect(overrides: OverrideKey[]): boolean {
    const news = overrides.filter((override) => !this.suspension.suspends(override));
    for (const override of news) this.suspension.mark(override);
    return news.length > 0;
  }

  entryWithId(id: number): Instance {
    return this.entries.get(id)!.instance;
  }

  /** Brings an entry's code up to date. */
  relink(id: number): Version {
    const linked = this.entries.get(id)!;
    this.write([linked, ...this.toReplace]);
    this.toReplace.clear();
    linked.entered ??= linked.current!;
    this.changes.entries.push([id, standIn(linked.entered, linked) ?? "kept"]);
    return linked.entered;
  }

  /** Forgets an entry that will not run again, unless it made procs, which may. Gives its instance if it did. */
  unlink(id: number): Instance | undefined {
    const linked = this.entries.get(id)!;
    const { instance, summary, ownScripts = [] } = linked;
    if (summary.makesProcs) return undefined;
    this.known.delete(instance);
    this.entries.delete(id);
    this.suspension.remove(instance, summary);
    for (const callee of summary.callees) this.known.get(callee)!.callers.delete(linked);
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

  private calleesOf({ callees }: Summary): Linked[] {
    return Array.from(callees, (instance) => this.known.get(instance)!);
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
    const analyzed: Linked[] = [];
    for (let instance = pending.pop(); instance; instance = pending.pop()) {
      let linked = this.known.get(instance);
      if (linked?.revision === instance.revision) continue;
      const facts = { revision: instance.revision, summary: summarize(instance) };
      if (linked) this.invalidate(Object.assign(linked, facts));
      else linked = { instance, name: identifier(instance.name, `m${instance.id}`), callers: new Set(), bindings: [], ...facts };
      this.known.set(instance, linked);
      analyzed.push(linked);
      for (const callee of facts.summary.callees) pending.push(callee);
    }
    for (const linked of analyzed) {
      for (const callee of this.calleesOf(linked.summary)) callee.callers.add(linked);
      this.suspension.add(linked.instance, linked.summary);
      for (const proc of linked.summary.procs) this.procLiterals.add(proc);
      if (this.passes.has("halves"))
        for (const { object, name } of linked.summary.wideStores) this.layouts.halve(object.type, fieldName(name));
    }
    if (this.mutability.noteMutated(analyzed.flatMap((linked) => [...linked.summary.mutated]))) {
      this.areCopiersStale = true;
      for (const linked of this.known.values()) this.invalidate(linked);
    }
  }

  private invalidate(first: Linked): void {
    const pending = [first];
    for (let linked = pending.pop(); linked; linked = pending.pop()) {
      if (linked.inlined) pending.push(...linked.callers);
      linked.inlined = false;
      if (!linked.current) continue;
      const replaceable = linked.bindings.length > 0;
      if (replaceable) this.toReplace.add(linked);
      if (!replaceable || linked.current.type !== linked.instance.type) pending.push(...linked.callers);
      if (linked.entered) this.changes.entries.push([linked.instance.id, "stale"]);
      linked.current = undefined;
    }
  }

  /** Writes, as one script, every instance without current code that the roots reach. */
  private write(roots: Linked[]): void {
    const written = new Set(roots.filter((linked) => !linked.current));
    if (written.size === 0) return;
    const chunk = this.newChunk();
    const called = new Set<Linked>();
    const optimizer = new Optimizer(this.facts, this.passes);
    const surroundings: Surroundings = {
      chunk,
      needsCopy: this.facts.needsCopy,
      suspends: this.facts.suspends,
      slotOf: (global) => chunk.slot(global),
      nameOf: (instance) => {
        const linked = this.known.get(instance)!;
        called.add(linked);
        if (linked.current) return chunk.function(instance.id, linked.name);
        written.add(linked);
        return linked.name;
      },
    };
    for (const { instance, name } of written) chunk.add(printRoutine(surroundings, optimizer.optimized(instance), name));

    const [defined, open] = [[...written], [...called].filter((linked) => linked.summary.open)];
    const setters = open.map(({ name }) => `(run) => { ${name} = run; }`);
    chunk.add(`return [[${defined.map(({ name }) => name).join(", ")}], [${setters.join(", ")}]];\n`);
    const script = chunk.finish(
      this.scriptCount++,
      defined.map(({ instance }) => instance.id),
    );
    this.changes.scripts.push(script);
    for (const linked of defined) this.publish(linked);
    open.forEach((linked, index) => linked.bindings.push({ expected: linked.current!, script: script.id, index }));
    if (defined.length === 1) (defined[0].ownScripts ??= []).push({ id: script.id, bound: open });
  }

  private publish(linked: Linked): void {
    const { instance } = linked;
    linked.current = { suspends: this.suspension.suspends(instance), type: instance.type };
    for (const { expected, script, index } of linked.bindings) {
      const target = standIn(expected, linked);
      if (target) this.changes.rebinds.push([script, index, target]);
    }
  }
}
