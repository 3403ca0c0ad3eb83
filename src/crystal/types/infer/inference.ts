/**
 * Types code on demand, and keeps the results consistent.
 *
 * A unit is typed from top to bottom, and types what it calls on the way. Two things can make a finished
 * unit wrong: it used the result type of a unit that was still being typed (recursion), or it listed the
 * subtypes of a type that later gained one. Such a unit is typed again, and if its result type changes so
 * are its callers, until nothing changes. Units that call each other are settled together, when the first of them is done.
 */
import { CompileFailure, fail } from "../../../source/diagnostic.js";
import type { Span } from "../../../source/source.js";
import { rethrowExplained } from "../../../source/stack-overflow.js";
import type { Node } from "../../syntax/ast.js";
import { unlessInvalid } from "../declare/type-expressions.js";
import type { Expr, FunctionBody, Global, Instance, Label, Variable } from "../ir.js";
import type { Program } from "../model/program.js";
import type { DeclaredType, Type } from "../model/types.js";
import { merge } from "../model/unions.js";
import { newLabel, unreachable } from "./build.js";
import { countPass } from "./flow.js";
import type { Local } from "./flow.js";
import { wasLookedUp } from "./lookup.js";
import { failIfReached } from "./reachable-code.js";
import type { CaseTable } from "./receivers.js";
import { isOpen, Subtypes } from "./subtypes.js";
import type { Enumerate } from "./subtypes.js";
import { Worklist } from "./worklist.js";
import { writtenSpan } from "../../../source/source.js";

/** Deeper calls wait in the queue, so that a long chain of methods cannot overflow our own stack. */
const MAX_NESTED_UNITS = 60;
const MAX_EXPRESSION_DEPTH = 300;
const MAX_CALL_CHAIN = 10_000;
const MAX_WIDENINGS = 200;
const MAX_EXPRESSIONS = 2_000_000;
/** How many units a member of a cycle may have typed again before the whole cycle is known. */
const EARLY_RETYPINGS = 32;

/** Starts the key of a unit that initializes a global. */
export const ONCE = "once ";

export class Unit implements Instance {
  params: Variable[] = [];
  locals: Variable[] = [];
  label: Label = newLabel();
  body: Expr;
  type: Type;
  hasSelf = false;
  initializes = false;
  revision = 0;
  /** A declared result type that recursive calls may use at once. If one does, it is the result type. */
  promised: Type | undefined;
  promiseUsed = false;
  /** While it is being typed, how many units are, itself among them; otherwise 0. */
  level = 0;
  /** How many expressions it has, with each copy of a block. */
  size = 0;
  private expressionsTyped = 0;
  readonly callers = new Set<Unit>();
  readonly callees = new Set<Unit>();
  /** An error that stands only if the types that caused it turn out to be final. */
  deferredFailure: CompileFailure | undefined;
  /** Locals that a proc or pointer refers to, and the types that an earlier pass found for the changing ones. */
  readonly captures = new Set<Local>();
  readonly sharedTypes = new Map<string, Type>();
  /** Carries `$~` and `$?` to the caller. */
  readonly specials = new Map<string, Global>();
  /** An entry point's are run when all typing has settled. */
  finishers: (() => void)[] = [];
  /** Lists the subtypes of an open type, and has this unit typed again if it gains one. */
  readonly enumerate: Enumerate = (type) => this.inference.enumerate(type, this);

  constructor(
    readonly inference: Inference,
    readonly id: number,
    readonly name: string,
    readonly span: Span | undefined,
    readonly build: (unit: Unit) => FunctionBody,
    /** How many of the calls that first led here made another typing of a method that had one. */
    readonly depth: number,
  ) {
    this.body = unreachable(inference.program);
    this.type = this.body.type;
  }

  startPass(): void {
    if (this.captures.size > 0) this.captures.clear();
    if (this.callees.size > 0) this.callees.clear();
    this.finishers = [];
    this.deferredFailure = undefined;
    this.size = this.expressionsTyped = 0;
  }

  /** Blocks in blocks and loops in loops can double the work at each level. */
  countTyping(node: Span): void {
    if (!node.source.library) this.inference.lastTyped = node;
    this.size++;
    if (++this.expressionsTyped > MAX_EXPRESSIONS) this.failTooLarge(node);
  }

  grow(expressions: number, at: Span): void {
    if ((this.size += expressions) > MAX_EXPRESSIONS) this.failTooLarge(at);
  }

  private failTooLarge(at: Span): never {
    const hint =
      "A method that yields is copied into its caller, and its block into each `yield`. Move some of the code into other methods.";
    return fail(at, `a method or the top level is too large: typing it takes more than ${MAX_EXPRESSIONS} expressions`, hint);
  }

  defer(span: Span, message: string): void {
    this.deferredFailure ??= new CompileFailure({ severity: "error", message, span, trace: [] });
  }
}

export class Inference {
  readonly subtypes: Subtypes<Unit>;
  readonly expansions = new WeakMap<Node, Map<string, Node>>();
  /** Counts uses of a result type that is not known yet, which reads as NoReturn for now. */
  unknownResults = 0;
  /** How many expressions are being typed, one inside another, in all units. */
  expressionDepth = 0;
  /** Where to point if the stack runs out. */
  lastTyped: Span | undefined;
  readonly caseTables = new Map<string, CaseTable>();
  private readonly units = new Map<string, Unit>();
  private readonly globals = new Map<object, Global>();
  private readonly identities = new WeakMap<object, number>();
  private readonly typedDefinitions = new WeakSet<Span>();
  private readonly stale = new Worklist<Unit>();
  /** Those with a deferred failure, which counts only if an entry reaches them. */
  private readonly failing = new Set<Unit>();
  private readonly revised = new Set<Unit>();
  private readonly waiting = new Set<Unit>();
  private undo: (() => void)[] = [];
  private nextId = 0;
  private nesting = 0;
  private open = false;
  /** The lowest level whose unfinished result the unit being typed rests on. */
  private restsOnLevel = Infinity;
  private readonly widenings = new Map<Unit, number>();
  /** Whether this attempt has typed a unit of an earlier one again. */
  private revisedEarlierUnits = false;
  private callsMayDiffer = false;
  /** How this attempt treats the promised types that a method may not fill. */
  private widePromises: "unused" | "used" | "withheld" = "unused";

  constructor(readonly program: Program) {
    this.subtypes = new Subtypes(program);
    program.onChange = (type, name): void => this.noteChange(type, name);
  }

  /** A number for an object, for use in keys. */
  identity(object: object): number {
    let id = this.identities.get(object);
    if (id === undefined) this.identities.set(object, (id = this.nextId++));
    return id;
  }

  /** Types an entry point and all that it reaches. After a failure, nothing of the attempt remains. */
  settle(name: string, span: Span | undefined, build: (unit: Unit) => FunctionBody): Unit {
    const newRoot = (): Unit => new Unit(this, this.nextId++, name, span, build, 0);
    if (this.open) {
      const root = newRoot();
      this.type(root);
      return root;
    }
    this.widePromises = "unused";
    try {
      return this.attempt(newRoot());
    } catch (error) {
      if (!(error instanceof CompileFailure) || this.widePromises === "unused") throw error;
      // Crystal gives a recursive method only the part of its declared type that it can return, and the program may rely on that.
      this.widePromises = "withheld";
      const narrower = unlessInvalid(() => this.attempt(newRoot()));
      if (!narrower) throw error;
      return narrower;
    }
  }

  private attempt(root: Unit): Unit {
    this.open = true;
    this.lastTyped = undefined;
    this.program.firstNewType = Infinity;
    try {
      this.drain(root);
      this.conclude(root);
      return root;
    } catch (error) {
      this.rollBack(root);
      return rethrowExplained(error, this.lastTyped ?? root.span);
    } finally {
      [this.open, this.undo, this.nesting, this.expressionDepth, this.revisedEarlierUnits] = [false, [], 0, 0, false];
      this.widenings.clear();
      this.program.deepTypeCount = 0;
    }
  }

  /** The unit for a key, typed if it is new. The caller is typed again whenever the unit's result type changes. */
  unit(caller: Unit, key: string, describe: () => { name: string; span: Span | undefined }, build: (unit: Unit) => FunctionBody): Unit {
    let unit = this.units.get(key);
    if (!unit) {
      const { name, span } = describe();
      const isRepeat = !span || this.typedDefinitions.has(span);
      if (span) this.typedDefinitions.add(span);
      const created = (unit = new Unit(this, this.nextId++, name, span, build, caller.depth + Number(isRepeat)));
      if (unit.depth > MAX_CALL_CHAIN) fail(span, `endless instantiation: each call of '${name}' needs another with new types`);
      this.units.set(key, unit);
      this.undo.push(() => {
        this.units.delete(key);
        this.forget(created);
      });
      if (this.nesting < MAX_NESTED_UNITS && this.expressionDepth < MAX_EXPRESSION_DEPTH) this.typeWithCycle(unit);
      else this.waiting.add(unit);
    }
    if (unit.level > 0 || unit.revision === 0) this.restsOnLevel = Math.min(this.restsOnLevel, unit.level);
    unit.callers.add(caller);
    caller.callees.add(unit);
    if (unit.level > 0 && unit.promised && !unit.promiseUsed && unit.revision === 0) this.usePromise(unit, unit.promised);
    if (unit.revision === 0 && !unit.promiseUsed) this.unknownResults++;
    return unit;
  }

  private usePromise(unit: Unit, promised: Type): void {
    if ((promised.kind === "union" || isOpen(promised)) && !unit.span?.source.library) {
      if (this.widePromises === "withheld") return;
      this.widePromises = "used";
    }
    [unit.promiseUsed, unit.type] = [true, promised];
  }

  enumerate(open: Type, asker: Unit): readonly Type[] {
    this.subtypes.watch(open, "count", asker, () => this.subtypes.of(open).length);
    return this.subtypes.of(open);
  }

  private noteChange(type: DeclaredType, name: string | undefined): void {
    const { program } = this;
    if (type === program.top && name !== undefined ? !wasLookedUp(type, name) : type.id >= program.firstNewType) return;
    program.knownTypesVersion++;
    this.callsMayDiffer ||= !this.open;
    if (this.caseTables.size > 0) this.caseTables.clear();
  }

  /**
   * If later files have changed something that typed code may have looked at, a call is typed anew from now on, since it
   * may mean another method. Code that is running keeps the units it has.
   */
  forgetCalls(): void {
    if (!this.callsMayDiffer) return;
    this.callsMayDiffer = false;
    for (const key of this.units.keys()) if (!key.startsWith(ONCE)) this.units.delete(key);
  }

  /** The units that have been typed again since the last call. */
  takeRevised(): Unit[] {
    const revised = [...this.revised];
    this.revised.clear();
    return revised;
  }

  /** Has the user's methods, and all that calls them, typed anew from now on. */
  forgetUserCode(): void {
    const outdated = new Set([...this.units.values()].filter(({ span }) => span && !writtenSpan(span).source.library));
    for (const unit of outdated) for (const caller of unit.callers) outdated.add(caller);
    for (const [key, unit] of this.units) if (outdated.has(unit) && !key.startsWith(ONCE)) this.units.delete(key);
  }

  findGlobal(key: object): Global | undefined {
    return this.globals.get(key);
  }

  global(key: object, name: string, type: Type): Global {
    let global = this.globals.get(key);
    if (!global) {
      this.globals.set(key, (global = this.newGlobal(name, type)));
      this.undo.push(() => this.globals.delete(key));
    }
    return global;
  }

  newGlobal(name: string, type: Type): Global {
    return { id: this.nextId++, name, type, initializer: undefined };
  }

  /** Types a new unit. If it was called back meanwhile, those callers are typed again, so that its own caller sees a fuller result. */
  private typeWithCycle(unit: Unit): void {
    const outer = this.restsOnLevel;
    this.restsOnLevel = Infinity;
    this.type(unit);
    if (unit.callers.size > 0 && !looksFinal(unit)) {
      // Settling a whole cycle at each of its members would be quadratic, so that is left to the first.
      let retypings = 0;
      for (const next of this.stale.sweep(unit.id)) {
        this.type(next);
        if (++retypings >= EARLY_RETYPINGS && this.restsOnLevel <= this.nesting) break;
      }
    }
    this.restsOnLevel = Math.min(outer, this.restsOnLevel);
  }

  private drain(root: Unit): void {
    this.waiting.add(root);
    while (this.waiting.size > 0) {
      // The waiting units go first, so that a caller of many of them is typed again once, not after each.
      this.typeWaiting();
      for (const unit of this.stale.sweep()) {
        this.type(unit);
        this.typeWaiting();
      }
      for (const unit of this.subtypes.outdatedWatchers()) {
        this.revisedEarlierUnits ||= unit.id < root.id;
        this.waiting.add(unit);
      }
    }
  }

  private typeWaiting(): void {
    for (const unit of this.waiting) this.type(unit);
  }

  private type(unit: Unit): void {
    this.stale.delete(unit);
    this.waiting.delete(unit);
    this.subtypes.unwatch(unit);
    const before = unit.type;
    unit.level = ++this.nesting;
    try {
      unit.sharedTypes.clear();
      let result: FunctionBody;
      let passes = 0;
      do {
        passes = countPass(passes, unit.span);
        unit.startPass();
        result = unit.build(unit);
      } while (learnSharedTypes(unit));
      const kept = unit.promiseUsed && unit.revision === 0;
      if (unit.deferredFailure) this.failing.add(unit);
      else this.failing.delete(unit);
      unit.params = result.params;
      unit.locals = result.locals;
      unit.label = result.label;
      unit.body = result.body;
      unit.type = result.type;
      if (unit.promiseUsed) unit.type = unit.promised!;
      // Callers of a first typing saw NoReturn in place of an unknown result, even if NoReturn is the answer.
      if (!kept && (unit.type !== before || unit.revision === 0)) for (const caller of unit.callers) this.stale.add(caller);
      if (unit.revision++ === 0) return;
      this.revised.add(unit);
      if (unit.type !== before) this.countWidening(unit);
    } finally {
      unit.level = 0;
      this.nesting--;
    }
  }

  private countWidening(unit: Unit): void {
    const count = (this.widenings.get(unit) ?? 0) + 1;
    if (count > MAX_WIDENINGS) fail(unit.span, `can't infer the type of '${unit.name}': it grows with every recursive call`);
    this.widenings.set(unit, count);
  }

  private conclude(root: Unit): void {
    if (this.failing.size > 0) failIfReached(root, (part) => (part instanceof Unit ? part.deferredFailure?.diagnostic : undefined));
    for (const finish of root.finishers) finish();
  }

  private rollBack(root: Unit): void {
    for (const step of this.undo) step();
    this.forget(root);
    // Those units may be half revised, or call units that are gone.
    this.callsMayDiffer ||= this.revisedEarlierUnits;
    this.forgetCalls();
    this.stale.clear();
    this.waiting.clear();
  }

  /** The unit is no longer kept up to date. */
  forget(unit: Unit): void {
    this.subtypes.unwatch(unit);
    this.failing.delete(unit);
    for (const callee of unit.callees) callee.callers.delete(unit);
  }
}

/** Predicates, methods that fill their declared type, and those that hand back a hasher or an IO. A wrong guess costs one more typing. */
function looksFinal({ type, promised, params, hasSelf }: Unit): boolean {
  if (type === type.program.bool || type === promised) return true;
  return params.slice(hasSelf ? 1 : 0).some((param) => param.type === type && (param.name === "hasher" || param.name === "io"));
}

/** A local that a proc shares and that changes has one type everywhere. Tells whether this pass assumed another. */
function learnSharedTypes(unit: Unit): boolean {
  let learned = false;
  for (const local of unit.captures) {
    const { type } = local.variable;
    const changes = local.changesLate || local.shared;
    const uniform = type.kind === "declared" ? type.form !== "module" : type.kind === "instance" && type.declaration.form === "class";
    if (!changes || uniform) continue;
    const known = unit.sharedTypes.get(local.key());
    const full = known ? merge(type.program, [known, type]) : type;
    unit.sharedTypes.set(local.key(), full);
    learned ||= full !== known;
  }
  return learned;
}
