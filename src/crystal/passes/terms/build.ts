/**
 * Makes and rewrites terms, keeping them tidy: sequences are flat, stand outside the first operand of whatever uses their
 * value, and hold nothing that has no effect. So a pass finds the statements of an inlined method among its caller's.
 */
import { shapeOf } from "../../representation/shapes.js";
import type { Label } from "../../types/ir.js";
import type { Program } from "../../types/model/program.js";
import { membersOf } from "../../types/model/types.js";
import type { Type } from "../../types/model/types.js";
import { EFFECT, EXITS, isStable, make, neverEnds, newRegister, ownTraits } from "./term.js";
import type { Details, MachineOperation, Op, Origin, Register, Term } from "./term.js";

export const nil = (program: Program): Term => make("nil", program.nil, undefined);
export const bool = (program: Program, value: boolean): Term => make("bool", program.bool, value);
export const int32 = (program: Program, value: number | bigint): Term => make("number", program.int32, BigInt(value));
export const blank = (type: Type): Term => make("blank", type, undefined);
export const read = (register: Register): Term => make("read", register.type, register);
export const newLabel = (): Label => ({ used: true });

/** Whether control flow of this type drops the values of its branches. */
export const givesNothing = (type: Type): boolean => type === type.program.nil || type === type.program.void || type.kind === "noReturn";

export const lastOf = (term: Term): Term => (term.op === "sequence" ? term.args[term.args.length - 1] : term);

/** The items in order, with the value of the last. There must be at least one. */
export function sequence(items: readonly Term[]): Term {
  const kept: Term[] = [];
  for (let index = 0; index < items.length - 1; index++) addEffects(items[index], kept);
  const last = items[items.length - 1];
  if (kept.length === 0) return last;
  if (last.op === "sequence") for (const item of last.args) kept.push(item);
  else if (last.op !== "nil" || kept[kept.length - 1].type !== last.type) kept.push(last);
  return kept.length === 1 ? kept[0] : make("sequence", kept[kept.length - 1].type, undefined, kept);
}

function addEffects(term: Term, items: Term[]): void {
  if (!(term.traits & EFFECT)) return;
  switch (term.op) {
    case "proc":
      return;
    case "if":
    case "scope":
      items.push(givesNothing(term.type) ? term : mapTails(term, term.type.program.nil, discard));
      return;
    case "and":
    case "or": {
      const [effects, nothing] = [discard(term.args[1]), nil(term.type.program)];
      if (effects.op === "nil") return addEffects(term.args[0], items);
      items.push(
        term.op === "and" ? branch(nothing.type, term.args[0], effects, nothing) : branch(nothing.type, term.args[0], nothing, effects),
      );
      return;
    }
    default:
      if (ownTraits(term) & EFFECT) items.push(term);
      else for (const arg of term.args) addEffects(arg, items);
  }
}

/** The effects of a term, without the work of making its value. */
export function discard(term: Term): Term {
  if (givesNothing(term.type) && term.traits & EFFECT) return term;
  const items: Term[] = [];
  addEffects(term, items);
  if (items.length <= 1) return items[0] ?? nil(term.type.program);
  return make("sequence", items[items.length - 1].type, undefined, items);
}

/** Those whose first operand is a region, or does not run first. */
const ENCLOSING: ReadonlySet<Op> = new Set(["while", "scope", "guard", "dropping", "ensure", "proc", "setGlobal"]);

export const runsFirstOperandFirst = ({ op }: Term): boolean => !ENCLOSING.has(op);

export function build<Name extends Op>(op: Name, type: Type, detail: Details[Name], args: readonly Term[], origin?: Origin): Term {
  const first = args[0];
  if (first?.op !== "sequence" || ENCLOSING.has(op)) return make(op, type, detail, args, origin);
  const items = first.args.slice();
  items.push(make(op, type, detail, args.with(0, items.pop()!), origin));
  return make("sequence", type, undefined, items);
}

export function branch(type: Type, condition: Term, then: Term, otherwise: Term): Term {
  return build("if", type, undefined, givesNothing(type) ? [condition, discard(then), discard(otherwise)] : [condition, then, otherwise]);
}

export const loop = (condition: Term, body: Term): Term => make("while", body.type.program.nil, undefined, [condition, discard(body)]);

export const scope = (type: Type, label: Label, body: Term): Term =>
  make("scope", type, label, [givesNothing(type) ? discard(body) : body]);

export const exit = (label: Label, value: Term): Term => build("exit", value.type.program.noReturn, label, [value]);

export const declare = (register: Register, value: Term): Term => build("let", value.type.program.nil, register, [value]);

export function assign(register: Register, value: Term): Term {
  register.assigned = true;
  return build("set", value.type.program.nil, register, [value]);
}

export const field = (object: Term, property: string, type: Type): Term => build("field", type, property, [object]);

export const setField = (object: Term, property: string, value: Term): Term =>
  build("setField", object.type.program.nil, property, [object, value]);

export const arithmetic = (operator: string, type: Type, left: Term, right: Term): Term =>
  build("arithmetic", type, operator, [left, right]);

export const machine = (operation: MachineOperation, type: Type, args: readonly Term[], origin?: Origin): Term =>
  build("machine", type, operation, args, origin);

export function convert(value: Term, type: Type): Term {
  if (value.type === type || neverEnds(value)) return value;
  if (shapeOf(type) === "nil") return sequence([value, make("nil", type, undefined)]);
  const source = value.op === "convert" ? value.args[0] : undefined;
  if (source && (source.type === type || membersOf(type).includes(source.type))) return convert(source, type);
  return build("convert", type, undefined, [value]);
}

/** Whether nothing else refers to the struct that the term gives. */
export function isFresh(term: Term): boolean {
  switch (term.op) {
    case "convert":
    case "sequence":
      return isFresh(term.args[term.args.length - 1]);
    case "construct":
    case "zero":
    case "blank":
    case "nil":
    case "copy":
    case "move":
    case "call":
    case "callProc":
      return true;
    default:
      return neverEnds(term);
  }
}

export const copy = (value: Term): Term => (isFresh(value) ? value : build("copy", value.type, undefined, [value]));

export const move = (value: Term): Term => (isFresh(value) ? value : build("move", value.type, undefined, [value]));

/** The term in the place of one of this type, which it has too unless it never ends or its value is dropped. */
export function asType(term: Term, type: Type): Term {
  if (term.type === type) return term;
  return sequence([term, givesNothing(type) && type.kind !== "noReturn" ? make("nil", type, undefined) : blank(type)]);
}

/** Adds a step that evaluates the value now, and gives a stable way to say it. */
export function hold(value: Term, steps: Term[], name = "t"): Term {
  if (isStable(value)) return value;
  const register = newRegister(name, value.type);
  steps.push(declare(register, value));
  return read(register);
}

export function withArgs(term: Term, args: readonly Term[]): Term {
  switch (term.op) {
    case "sequence":
      return sequence(args);
    case "if":
      return branch(term.type, args[0], args[1], args[2]);
    case "while":
      return loop(args[0], args[1]);
    case "scope":
      return scope(term.type, term.detail, args[0]);
    case "convert":
      return convert(args[0], term.type);
    case "copy":
      return copy(args[0]);
    case "move":
      return move(args[0]);
    default:
      return build(term.op, term.type, term.detail, args, term.origin);
  }
}

/** Changes each operand, in the order in which they run. Gives the same term if none changed. */
export function mapArgs(term: Term, change: (arg: Term) => Term): Term {
  const { args } = term;
  let changed: Term[] | undefined;
  for (let index = 0; index < args.length; index++) {
    const arg = change(args[index]);
    if (arg !== args[index]) (changed ??= args.slice())[index] = arg;
  }
  return changed ? withArgs(term, changed) : term;
}

/** Changes, from the inside out, each term that has one of the traits. */
export function rewrite(body: Term, traits: number, change: (term: Term) => Term): Term {
  const visit = (term: Term): Term => {
    if (!(term.traits & traits)) return term;
    return changeLast(mapArgs(term, visit), term.op, change);
  };
  return visit(body);
}

/** Changes a term that was just built as an `op`, and that tidying may have put at the end of a sequence or done away with. */
export function changeLast(built: Term, op: Op, change: (term: Term) => Term): Term {
  const last = op === "sequence" ? built : lastOf(built);
  const changed = last.op === op ? change(last) : last;
  if (changed === last) return built;
  return last === built ? changed : sequence(built.args.with(-1, changed));
}

/** Changes each of a term's tails, the terms that can give it its value. They then give `type`. */
export function mapTails(term: Term, type: Type, change: (tail: Term) => Term): Term {
  if (neverEnds(term)) return term;
  const { args } = term;
  switch (term.op) {
    case "sequence":
      return sequence(args.with(-1, mapTails(args[args.length - 1], type, change)));
    case "if":
      return branch(type, args[0], mapTails(args[1], type, change), mapTails(args[2], type, change));
    case "scope": {
      const leaves = (inner: Term): Term =>
        inner.op === "exit" && inner.detail === term.detail ? exit(term.detail, mapTails(inner.args[0], type, change)) : inner;
      return scope(type, term.detail, mapTails(rewrite(args[0], EXITS, leaves), type, change));
    }
    default:
      return change(term);
  }
}

export function tailsOf(term: Term, tails: Term[] = []): Term[] {
  if (neverEnds(term)) return tails;
  const { args } = term;
  if (term.op === "sequence") return tailsOf(args[args.length - 1], tails);
  if (term.op === "if") return tailsOf(args[2], tailsOf(args[1], tails));
  if (term.op === "scope") {
    forEachTerm(args[0], EXITS, (inner) => inner.op === "exit" && inner.detail === term.detail && tailsOf(inner.args[0], tails));
    return tailsOf(args[0], tails);
  }
  tails.push(term);
  return tails;
}

/** Visits, from the inside out, each term that has one of the traits. */
export function forEachTerm(term: Term, traits: number, visit: (term: Term) => unknown): void {
  if (!(term.traits & traits)) return;
  for (let index = 0; index < term.args.length; index++) forEachTerm(term.args[index], traits, visit);
  visit(term);
}
