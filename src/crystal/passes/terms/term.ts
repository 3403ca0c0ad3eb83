/**
 * Typed code in the form that the passes rewrite and the emitter prints: a tree of terms.
 *
 * Unlike what inference gives, nothing here is implicit. Each operand has the type that its place wants, because a
 * `convert` stands wherever types differ, and a mutable struct is shared like any object except where a `copy` stands.
 * An `if`, `scope` or `ensure` of type Nil or NoReturn drops the values of its branches.
 *
 * A `let` makes its register visible from there to the end of its region. A region is a branch of an `if`, the right
 * side of `and` or `or`, a whole `while`, or one operand of a `scope`, `guard`, `ensure` or `proc`.
 */
import { is64Bit, isFloat } from "../../representation/number-kinds.js";
import { isConcreteStruct } from "../../representation/shapes.js";
import type { Span } from "../../../source/source.js";
import type { FunctionBody, Global, Instance, Intrinsic, Label } from "../../types/ir.js";
import type { Type } from "../../types/model/types.js";

/** A variable of one routine. */
export interface Register {
  name: string;
  type: Type;
  /** Some `set` or pointer can change it. */
  assigned: boolean;
  /** A proc or a pointer refers to it, so any call may read it, or change it if it is assigned. */
  captured: boolean;
  /** An `initialize` fills in its object, which therefore changes even if it is an immutable struct. */
  filled: boolean;
}

/** A method instance as terms. */
export interface Routine {
  instance: Instance;
  params: readonly Register[];
  body: Term;
}

/** A call whose callee's body stands in its place, inside the `outer` one. */
export interface Expansion {
  name: string;
  call: Span;
  outer: Expansion | undefined;
}

/** Where a term was written, for backtraces. */
export interface Origin {
  span: Span;
  inlined: Expansion | undefined;
}

/** With `exact`, subclasses do not count. */
export interface TypeTest {
  target: Type;
  exact: boolean;
}

/** A `rescue` clause: the exceptions that it takes, and where it keeps one. */
export interface Handler {
  accepts: Type;
  register: Register | undefined;
}

/** Operations that no Crystal method names. `emit/machine.ts` says what each is. */
export type MachineOperation =
  | "highHalf"
  | "lowHalf"
  | "joinHalves"
  | "halvesToFloat"
  | "shiftRightUnsigned"
  | "shiftedHigh"
  | "shiftedLow"
  | "sumHigh"
  | "differenceHigh"
  | "productHigh"
  | "moduloOfHalves"
  | "moduloOfHalvesByAny"
  | "productModulo"
  | "element"
  | "isThere"
  | "wordsOf"
  | "elementHigh"
  | "elementLow"
  | "putHalves"
  | "numberHint"
  | "numberProc"
  | "procNumber";

/** Each operation, with the `detail` of its terms. The comments list the operands. */
export interface Details {
  nil: undefined;
  bool: boolean;
  /** A number, Char or enum member. Only a float is not a bigint. */
  number: number | bigint;
  string: string;
  symbol: string;
  class: Type;
  /** What a register holds until it is set: nil if its type allows that, and else something that is never read. */
  blank: undefined;
  /** What `uninitialized` gives. */
  zero: undefined;
  /** The Strings to join. */
  concat: undefined;
  /** The fields of a new object, struct or tuple, in the order of its layout. */
  construct: undefined;
  /** The items of a new `Zoisite::Storage`. */
  storage: undefined;

  read: Register;
  /** The first value. */
  let: Register;
  /** The new value. */
  set: Register;
  /** The object. The detail is a property of its layout. */
  field: string;
  /** The object and the value. */
  setField: string;
  /** A `field` of an object that may be missing, as it may where the program would not have read it. */
  peekField: string;
  global: Global;
  /** What a global holds, which is nothing until its initializer has run. */
  peekGlobal: Global;
  setGlobal: Global;
  /** What a pointer to the register points into. The operand reads the register that keeps this cell once it is made. */
  cell: Register;
  fieldCell: string;
  globalCell: Global;

  /** The same value at another type, wider or narrower. */
  convert: undefined;
  copy: undefined;
  /** A `copy` of a struct that nothing else will see again, so that the struct itself will do. */
  move: undefined;
  /** One or two numbers. The detail is the operator, as Crystal spells it. */
  arithmetic: string;
  /** A number of another type. The detail says whether one that does not fit raises. */
  toNumber: boolean;
  machine: MachineOperation;

  /** Whether a value that is not a Bool passes a condition. The conditions of all other terms are Bools. */
  truthy: undefined;
  not: undefined;
  and: undefined;
  or: undefined;
  isA: TypeTest;
  /** The index of the first test that the object passes, or else something that is no index. */
  firstPassed: readonly TypeTest[];

  sequence: undefined;
  /** The condition and both branches. */
  if: undefined;
  /** The condition and the body. */
  while: undefined;
  scope: Label;
  /** The value of the scope that it leaves. */
  exit: Label;
  raise: undefined;
  /** Gives the exception that its body raises. The body ends in no other way than by that or by an exit. */
  guard: readonly Handler[];
  /** Tells `raise`, while the body runs, whether the first of these clauses to take an exception drops it unseen. */
  dropping: readonly { accepts: Type; drops: boolean }[];
  /** The body and the clean-up. */
  ensure: undefined;

  call: Instance;
  /** A library method that the emitter or the runtime implements. */
  intrinsic: Intrinsic;
  /** The body. */
  proc: { params: readonly Register[]; literal: FunctionBody };
  /** The proc and its arguments. */
  callProc: undefined;
  /** Raises, for a value whose type is newer than the dispatch of this method. */
  unmatched: string;
}

export type Op = keyof Details;

/** Every term has these same properties, which keeps V8's walks over them quick. Only lowering ever changes one. */
interface TermWith<Name extends Op> {
  op: Name;
  type: Type;
  detail: Details[Name];
  args: readonly Term[];
  origin: Origin | undefined;
  /** About how much JavaScript it is, in terms that print as something. */
  size: number;
  /** The traits of it and of all the terms inside it, by which a pass skips what holds nothing for it. */
  traits: number;
}

export type TermOf<Name extends Op> = { [Each in Name]: TermWith<Each> }[Name];

export type Term = TermOf<Op>;

/** It cannot be left out even if its value is not used. */
export const EFFECT = 1 << 0;
export const CALLS = 1 << 1;
export const LOOPS = 1 << 2;
/** It has a `let` or a `set`. */
export const BINDS = 1 << 3;
export const STORES = 1 << 4;
export const BUILDS = 1 << 5;
export const COPIES = 1 << 6;
/** It has a 64-bit integer. */
export const WIDE = 1 << 7;
export const TESTS = 1 << 8;
export const RAISES = 1 << 9;
export const GUARDS = 1 << 10;
export const ENSURES = 1 << 11;
export const EXITS = 1 << 12;
export const PROCS = 1 << 13;
/** It puts a float or a struct in a union. */
export const WIDENS = 1 << 14;

const TRAITS = new Map<Op, number>([
  ["zero", BUILDS],
  ["construct", BUILDS],
  ["let", EFFECT | BINDS],
  ["set", EFFECT | BINDS],
  ["setField", EFFECT | STORES],
  ["global", EFFECT | CALLS],
  ["setGlobal", EFFECT],
  ["globalCell", EFFECT],
  ["copy", BUILDS | COPIES],
  ["move", BUILDS],
  ["isA", TESTS],
  ["while", EFFECT | LOOPS],
  ["exit", EFFECT | EXITS],
  ["raise", EFFECT | RAISES],
  ["guard", EFFECT | GUARDS],
  ["dropping", EFFECT],
  ["ensure", EFFECT | ENSURES],
  ["call", EFFECT | CALLS],
  ["proc", PROCS],
  ["callProc", EFFECT | PROCS],
  ["unmatched", EFFECT],
]);

const CHECKED_OPERATORS = new Set(["+", "-", "*", "//", "%", "tdiv", "remainder"]);
const OPERATIONS_WITH_EFFECTS = new Set<MachineOperation>(["putHalves", "moduloOfHalvesByAny", "productModulo"]);
const PURE_PRIMITIVES = new Set([
  "storage_get",
  "storage_between",
  "storage_size",
  "storage_covers",
  "storage_is_compact",
  "storage_empty",
  "storage_none",
]);

/** The traits that a term has whatever its operands are. */
export function ownTraits(term: Term): number {
  switch (term.op) {
    case "read":
    case "sequence":
      return 0;
    case "convert":
      return term.type.kind === "union" && (isFloat(term.args[0].type) || isConcreteStruct(term.args[0].type)) ? WIDENS : 0;
    case "arithmetic":
      return CHECKED_OPERATORS.has(term.detail) && !isFloat(term.type) ? EFFECT : 0;
    case "toNumber":
      return term.detail ? EFFECT : 0;
    case "machine":
      return OPERATIONS_WITH_EFFECTS.has(term.detail) ? EFFECT : 0;
    case "intrinsic":
      return term.detail.kind === "primitive" && PURE_PRIMITIVES.has(term.detail.name) ? 0 : EFFECT;
    default:
      return TRAITS.get(term.op) ?? 0;
  }
}

const NO_OPERANDS: readonly Term[] = [];

/** A term exactly as given. `build` also tidies it. */
export function make<Name extends Op>(op: Name, type: Type, detail: Details[Name], args = NO_OPERANDS, origin?: Origin): Term {
  const term = { op, type, detail, args, origin, size: 0, traits: 0 } as Term;
  let size = op === "sequence" || op === "convert" || op === "nil" || op === "move" ? 0 : 1;
  let traits = ownTraits(term) | (is64Bit(type) ? WIDE : 0);
  for (let index = 0; index < args.length; index++) {
    size += args[index].size;
    traits |= args[index].traits;
  }
  term.size = size;
  term.traits = traits;
  return term;
}

export const newRegister = (name: string, type: Type): Register => ({ name, type, assigned: false, captured: false, filled: false });

export const isLiteral = ({ op }: Term): boolean => op === "number" || op === "nil" || op === "bool" || op === "symbol" || op === "class";

/** Whether it can be repeated or put off, and still give the same value at no cost. */
export const isStable = (term: Term): boolean => (term.op === "read" ? !term.detail.assigned : isLiteral(term));

export const isPrimitive = (term: Term, name: string): boolean =>
  term.op === "intrinsic" && term.detail.kind === "primitive" && term.detail.name === name;

export const neverEnds = (term: Term): boolean => term.type.kind === "noReturn";
