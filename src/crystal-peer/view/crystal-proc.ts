/** Procs in both directions. One that returns to where it was made is the original again. */
import { blockCall } from "../../image/call-text.js";
import type { Type } from "../../runtime/types.js";
import { Reference, keywordsAsHash, refusal } from "../../exchange/index.js";
import type { CopyDepth, Keywords, Outcome, Value } from "../../exchange/index.js";
import { CrystalMethod } from "./crystal-method.js";
import { COSTS, NEVER } from "./importer.js";
import type { Importer } from "./importer.js";
import type { View } from "./view.js";

// These are properties, since two WeakMaps would double the time of a call that takes a block.
const REFERENCE = Symbol("reference");
const PROCS = Symbol("procs");

/** A proc that has crossed knows its Reference: a foreign callable, or its own. */
type Proc = { [REFERENCE]?: Reference };
/** A foreign callable has one proc of each type, so that a handler can be found again and removed. */
type Callable = Reference & { [PROCS]?: ProcList };
type ProcList = { importer: Importer; type: Type; proc: Proc; rest: ProcList } | undefined;

const callers = new WeakMap<View, Map<Type, CrystalMethod>>();

function callerFor(view: View, type: Type): CrystalMethod {
  let byType = callers.get(view);
  if (!byType) callers.set(view, (byType = new Map()));
  let method = byType.get(type);
  if (!method) {
    method = new CrystalMethod(view, "call", `${type.name}#call`, [view.context.ask("procSignature", type)]);
    byType.set(type, method);
  }
  return method;
}

/** The parameters of a block whose proc takes all its arguments in one Array. A splat does not count towards `arity`. */
interface Packing {
  arity: number;
  hasSplat: boolean;
}

export class CrystalProc extends Reference {
  readonly language = "crystal";
  private readonly arity: number;

  /** A block, unlike a proc, spreads an Array over its parameters, and lets their number differ from the arguments'. */
  constructor(
    readonly view: View,
    readonly value: object,
    readonly crystalType: Type,
    private readonly isBlock = false,
    private readonly packing?: Packing,
  ) {
    super();
    this.arity = packing?.arity ?? crystalType.args.length - 1;
  }

  static for(view: View, proc: Proc, type: Type): Reference {
    const known = proc[REFERENCE];
    if (known && (!(known instanceof CrystalProc) || (known.view === view && known.crystalType === type))) return known;
    return (proc[REFERENCE] = new CrystalProc(view, proc, type));
  }

  get className(): string {
    return this.crystalType.toString();
  }

  override get kind(): "callable" {
    return "callable";
  }

  override get breaks(): boolean {
    return this.packing !== undefined;
  }

  override get takesReferences(): boolean {
    return callerFor(this.view, this.crystalType).copyDepth !== undefined;
  }

  asBlock(packing?: Packing): CrystalProc {
    return new CrystalProc(this.view, this.value, this.crystalType, true, packing);
  }

  override call(args: Value[], _result?: CopyDepth): Outcome {
    const given = this.isBlock ? this.spread(args) : args;
    return callerFor(this.view, this.crystalType).invoke(this, this.packing ? [given] : given, undefined, undefined);
  }

  send(name: string, args: Value[], keywords?: Keywords): Outcome {
    if (name === "arity") return this.arity;
    if (name === "to_s" || name === "inspect") return `#<${this.className}>`;
    if (name !== "call") throw refusal("NoMethodError", `undefined method '${name}' for ${this.className}`);
    return this.call(keywords ? [...args, keywordsAsHash(keywords)] : args);
  }

  private spread(args: Value[]): Value[] {
    const hasSplat = this.packing?.hasSplat ?? false;
    const only = args.length === 1 && this.arity > (hasSplat ? 0 : 1) ? args[0] : null;
    const list = only instanceof Reference && only.kind === "array" ? only.copy(1) : only;
    const given = Array.isArray(list) ? list : args;
    return Array.from({ length: hasSplat ? Math.max(given.length, this.arity) : this.arity }, (_, index) => given[index] ?? null);
  }
}

/** What a proc stands for, if it was made to call a peer. */
export function foreignCallableOf(proc: object): { callable: Reference; type: Type } | undefined {
  const callable: Callable | undefined = (proc as Proc)[REFERENCE];
  for (let known = callable?.[PROCS]; known; known = known.rest) if (known.proc === proc) return { callable: callable!, type: known.type };
  return undefined;
}

export function procImporter(view: View, type: Type): Importer {
  const inputs = type.args.slice(0, -1).map((_, index) => `__item${index}`);
  const params = inputs.map((name, index) => `${name} : Zoisite${index}`).join(", ");
  const items = inputs.length > 0 ? `{${inputs.join(", ")}}` : "nil";
  const { opaque } = view.builtins;
  const code = `->(${params}) { ${blockCall(`Zoisite${inputs.length}`, "__0", "__1", items)} }`;
  // Compiled at once, so that the method which gets the proc knows that calling it may suspend.
  const close = view.snippets.compile(code, { params: [opaque, opaque], types: type.args, result: type, makesProc: true });
  const isOwn = (value: Value): value is CrystalProc => value instanceof CrystalProc && value.crystalType === type;
  const importer: Importer = {
    cost: (value) => (isOwn(value) ? COSTS.exact : value instanceof Reference && value.kind === "callable" ? COSTS.near : NEVER),
    convert(value) {
      if (isOwn(value)) return value.value;
      const callable = value as Callable;
      for (let known = callable[PROCS]; known; known = known.rest) if (known.importer === importer) return known.proc;
      const proc = close.run(view, callable) as Proc;
      proc[REFERENCE] = callable;
      callable[PROCS] = { importer, type, proc, rest: callable[PROCS] };
      return proc;
    },
  };
  return importer;
}
