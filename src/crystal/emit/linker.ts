/**
 * Turns typed instances into running functions, a few at a time, for as long as the program lives.
 *
 * Calls are bound directly, which is what lets V8 inline them. So when an instance changes, its
 * callers are written again too, the next time an entry reaches them. The exception is an instance
 * that handles an open set of types: its binding can be replaced in code that already runs.
 */
import { Backtraces } from "../../runtime/backtrace.js";
import type { RuntimeContext, Suspendable } from "../../runtime/context.js";
import { runBlocking } from "../../runtime/fibers/scheduler.js";
import { Globals } from "../../runtime/globals.js";
import { layoutsOf } from "../../runtime/layouts.js";
import type { Instance } from "../types/ir.js";
import type { Program } from "../types/model/program.js";
import type { Type } from "../types/model/types.js";
import { Chunk } from "./chunk.js";
import { fieldName, identifier } from "../../image/escape.js";
import { Mutability } from "./mutability.js";
import { ProcLiterals } from "./procs.js";
import { summarize } from "./summary.js";
import type { Summary } from "./summary.js";
import { Suspension } from "./suspension.js";
import { Weights } from "./weights.js";
import { Writer } from "./writer.js";
import type { Surroundings } from "./writer.js";

type Run = (...args: unknown[]) => unknown;

export interface Linked {
  /** Gives a generator if `suspends`. */
  run: Run;
  suspends: boolean;
}

/** A function, with what its callers assume about it. */
interface Version extends Linked {
  type: Type;
}

interface Unit {
  instance: Instance;
  name: string;
  revision: number;
  summary: Summary;
  callers: Set<Unit>;
  /** Undefined until it is written, and again once that code is out of date. */
  current?: Version;
  /** Some caller has a copy of its body. */
  inlined?: boolean;
  /** The replaceable bindings that earlier code calls it through. */
  bindings: { expected: Version; replace: (run: Run) => void; script: string }[];
  /** The scripts that hold nothing but a version of it, with the units that they have bindings of. */
  ownScripts?: { name: string; bound: Unit[] }[];
}

export class Linker {
  /** Receives each script before it runs. */
  onSource: ((source: string) => void) | undefined;
  private readonly units = new Map<Instance, Unit>();
  /** Out-of-date units whose bindings must be replaced, whether or not an entry reaches them. */
  private readonly toReplace = new Set<Unit>();
  private readonly suspension = new Suspension((instance) => this.invalidate(this.units.get(instance)!));
  private readonly procLiterals = new ProcLiterals();
  private readonly mutability: Mutability;

  constructor(
    private readonly program: Program,
    private readonly context: RuntimeContext,
  ) {
    this.mutability = new Mutability(layoutsOf(program));
  }

  /** Says that procs of this type can come from outside and suspend. Call it before linking the code that calls them. */
  markSuspending(procType: Type): void {
    this.suspension.mark(procType);
  }

  link(entry: Instance): Linked {
    layoutsOf(this.program).refresh();
    const revised = [...this.units.values()].filter((unit) => unit.revision !== unit.instance.revision);
    this.analyze([entry, ...revised.map((unit) => unit.instance)]);
    const unit = this.units.get(entry)!;
    const expected = this.currentVersion(unit);
    let [seen, { run }] = [expected, expected];
    return {
      suspends: expected.suspends,
      run: (...args) => {
        if (unit.current !== seen) run = this.standIn(expected, (seen = this.currentVersion(unit))) ?? run;
        return run(...args);
      },
    };
  }

  /** Forgets an entry that will not run again, unless it made procs, which may. Tells whether it did. */
  unlink(entry: Instance): boolean {
    const unit = this.units.get(entry)!;
    if (unit.summary.makesProcs) return false;
    this.units.delete(entry);
    this.suspension.remove(entry, unit.summary);
    for (const instance of unit.summary.callees.keys()) this.units.get(instance)!.callers.delete(unit);
    for (const { name, bound } of unit.ownScripts ?? []) {
      this.context.state(Backtraces).forget(name);
      for (const callee of bound) callee.bindings = callee.bindings.filter(({ script }) => script !== name);
    }
    return true;
  }

  private currentVersion(unit: Unit): Version {
    this.write([unit, ...this.toReplace]);
    this.toReplace.clear();
    return unit.current!;
  }

  /** A newer version in a form that callers of the older can use, if there is one. */
  private standIn(older: Version, newer: Version): Run | undefined {
    if (older.type !== newer.type) return undefined;
    return older.suspends === newer.suspends ? newer.run : (...args) => runBlocking(this.context, newer.run(...args) as Suspendable);
  }

  /** Summarizes all that is new or revised among these instances and what they call. */
  private analyze(pending: Instance[]): void {
    const analyzed: Unit[] = [];
    for (let instance = pending.pop(); instance; instance = pending.pop()) {
      let unit = this.units.get(instance);
      if (unit?.revision === instance.revision) continue;
      const facts = { revision: instance.revision, summary: summarize(instance) };
      if (unit) this.invalidate(Object.assign(unit, facts));
      else unit = { instance, name: identifier(instance.name, `m${instance.id}`), callers: new Set(), bindings: [], ...facts };
      this.units.set(instance, unit);
      analyzed.push(unit);
      pending.push(...facts.summary.callees.keys());
    }
    for (const unit of analyzed) {
      for (const callee of unit.summary.callees.keys()) this.units.get(callee)!.callers.add(unit);
      this.suspension.add(unit.instance, unit.summary);
      for (const proc of unit.summary.procs) this.procLiterals.add(proc);
      for (const { object, name } of unit.summary.wideStores) layoutsOf(this.program).halve(object.type, fieldName(name));
    }
    if (this.mutability.noteMutated(analyzed.flatMap((unit) => [...unit.summary.mutated]))) {
      for (const unit of this.units.values()) this.invalidate(unit);
    }
  }

  private invalidate(first: Unit): void {
    const pending = [first];
    for (let unit = pending.pop(); unit; unit = pending.pop()) {
      if (unit.inlined) pending.push(...unit.callers);
      unit.inlined = false;
      if (!unit.current) continue;
      const replaceable = unit.bindings.length > 0;
      if (replaceable) this.toReplace.add(unit);
      if (!replaceable || unit.current.type !== unit.instance.type) pending.push(...unit.callers);
      unit.current = undefined;
    }
  }

  /** Writes and evaluates, as one script, every unit without current code that the roots reach. */
  private write(roots: Unit[]): void {
    const chunk = new Chunk(this.context);
    const written = new Set(roots.filter((unit) => !unit.current));
    if (written.size === 0) return;
    const called = new Set<Unit>();
    const surroundings: Surroundings = {
      chunk,
      mutability: this.mutability,
      procLiterals: this.procLiterals,
      weights: new Weights((instance) => this.units.get(instance)!.summary),
      inline: (instance) => Object.assign(this.units.get(instance)!, { inlined: true }).summary,
      isEntry: (instance) => this.units.get(instance)!.callers.size === 0,
      suspends: (suspender) => this.suspension.suspends(suspender),
      slotOf: (global) => chunk.constant(this.context.state(Globals).slotOf(global), global.name),
      nameOf: (instance) => {
        const unit = this.units.get(instance)!;
        called.add(unit);
        if (unit.current) return chunk.importAs(unit.name, unit.current.run);
        written.add(unit);
        return unit.name;
      },
    };
    for (const { instance, summary, name } of written) chunk.add(new Writer(surroundings, instance, summary).declaration(name));

    const open = [...called].filter((unit) => unit.summary.open);
    const replacers = open.map(({ name }) => `(run) => { ${name} = run; }`);
    const exported = `[[${[...written].map(({ name }) => name).join(", ")}], [${replacers.join(", ")}]]`;
    const [runs, replaces] = chunk.evaluate(exported, this.onSource) as [Run[], ((run: Run) => void)[]];
    [...written].forEach((unit, index) => this.publish(unit, runs[index]));
    open.forEach((unit, index) => unit.bindings.push({ expected: unit.current!, replace: replaces[index], script: chunk.name }));
    if (written.size === 1) ([...written][0].ownScripts ??= []).push({ name: chunk.name, bound: open });
  }

  private publish(unit: Unit, run: Run): void {
    const { instance } = unit;
    unit.current = { run, suspends: this.suspension.suspends(instance), type: instance.type };
    for (const { expected, replace } of unit.bindings) {
      const replacement = this.standIn(expected, unit.current);
      if (replacement) replace(replacement);
    }
  }
}
