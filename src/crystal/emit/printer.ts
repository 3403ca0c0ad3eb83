/** What the printing of each kind of term may ask of the printer of its function. */
import type { ProgramFacts } from "../passes/pass.js";
import type { Origin, Term } from "../passes/terms/term.js";
import type { Global, Instance, Label } from "../types/ir.js";
import type { Type } from "../types/model/types.js";
import type { Chunk } from "./chunk.js";
import type { Atom, Code, Statements } from "./statements.js";

/** What a function needs to know about the rest of the program. */
export interface Surroundings extends Pick<ProgramFacts, "needsCopy" | "suspends"> {
  chunk: Chunk;
  nameOf(instance: Instance): string;
  slotOf(global: Global): string;
}

/** Where the value of a statement goes. */
export type Destination = { kind: "discard" } | { kind: "return" } | { kind: "assign"; name: string };

export const DISCARD: Destination = { kind: "discard" };

/** An exit delivers its value, then breaks to the name. With no name it returns. */
export interface ExitTarget {
  destination: Destination;
  name: string | undefined;
}

export interface Printer {
  readonly surroundings: Surroundings;
  readonly chunk: Chunk;
  readonly statements: Statements;
  readonly exits: Map<Label, ExitTarget>;
  /** A variable for use within one expression, with no other code between its write and its reads. */
  readonly scratch: string;
  value(term: Term): Code;
  values(terms: readonly Term[]): Code[];
  /** As `values`, for code that repeats them or may skip some. */
  atoms(terms: readonly Term[]): Atom[];
  into(term: Term, destination: Destination): void;
  /** Hands the code of a value of this type to its destination. */
  deliver(code: Code, type: Type, destination: Destination): void;
  /** Declares a variable for the branches of something to assign. */
  resultVariable(type: Type): Atom;
  /** Text to put just before a call, so that a backtrace can name its place. */
  mark(origin: Origin | undefined): string;
}

/** How to print each `@[Primitive]` of the library, by its name. */
export type Primitives = Record<string, ((printer: Printer, term: Term) => Code) | undefined>;
