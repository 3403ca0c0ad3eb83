/**
 * All that a running program can ask of the compiler. Arguments and answers are JSON in which types may stand: `T` is the
 * compiler's own model of a type on its side, and a row of the table on the other.
 */
import type { Additions, NumberKind } from "./format.js";
import type {
  CallForms,
  CallRequest,
  CallSignature,
  EnumFacts,
  Expectation,
  HandWrapping,
  Member,
  MemberOptions,
  MethodOutline,
  MethodSummary,
  OverridableMethod,
  RecordFacts,
  Surface,
  TypeFacts,
} from "./surface.js";

export interface SourceText {
  path: string;
  text: string;
}

/** Linked code that can be called from outside. */
export interface Entry<T> {
  id: number;
  suspends: boolean;
  type: T;
  /** Set for a call with a block that does nothing but read and yield. */
  onlyReads?: boolean;
}

export interface LoadedEntry<T> extends Entry<T> {
  /** The files added to what the program declares. */
  declares: boolean;
  /** Nothing in its structure bounds the depth of its calls. */
  recurses: boolean;
  /** The program takes Ruby plugins. */
  hostsRuby: boolean;
}

export interface SnippetOptions<T> {
  params?: [name: string, type: T][];
  /** Binds constant names to types. */
  types?: Record<string, T>;
  /** Where other names are looked up. */
  scope?: T;
  /** Counts as part of this file, whose private names it sees. */
  file?: string;
  /** Converts the value. */
  result?: T;
  /** May call private methods. */
  privileged?: boolean;
  /** It makes a proc that calls a peer, after which all that calls procs of that type must be able to wait. */
  makesProc?: boolean;
}

export type BuiltinName =
  | "top"
  | "nil"
  | "void"
  | "bool"
  | "string"
  | "symbol"
  | "int32"
  | "float"
  | "array"
  | "hash"
  | "range"
  | "tuple"
  | "proc"
  | "pointer"
  | "opaque"
  | "exception";

export type Builtins<T> = Record<BuiltinName, T> & { numbers: Record<NumberKind, T> };

/** These change what the program is, or what its entries are, so each is asked anew and none is asked on another run's behalf. */
export interface Loads<T> {
  load(sources: SourceText[]): LoadedEntry<T>;
  /** Declares and types, and writes no code. */
  check(sources: SourceText[]): null;
  /** For a REPL: the entry sees the variables that earlier ones left, if `keepVariables` followed them. */
  loadLine(source: SourceText): LoadedEntry<T>;
  keepVariables(): null;
  /** Has all code from now on let a peer's subclass override the type's methods. Gives its carrier, if it needs one. */
  openToSubclasses(type: T): T | null;
  /** Frees what is kept for running an entry again. */
  release(entry: number): null;
}

export interface CodeQuestions<T> {
  /** Code of our own making, as a function of its parameters. */
  snippet(code: string, options: SnippetOptions<T>): Entry<T>;
  /** A string is why the caller's choice of types does not compile. */
  call(request: CallRequest<T>): Entry<T> | string;
  /** `attempt` tells apart the times that one entry goes stale. */
  relink(entry: number, attempt: number): null;
  /** Has all code from now on wait, and not block, while a peer's override of one of these methods runs. */
  expectOverrides(type: T, names: string[]): null;
  /** Whether the entry is sure to end soon. `revision` tells apart the times that running code has been replaced. */
  isBrief(entry: number, revision: number): boolean;
}

export interface TypeQuestions<T> {
  builtins(): Builtins<T>;
  typeNamed(name: string): T;
  /** Whether the top level has the name, without loading any file for it. */
  isDeclared(name: string): boolean;
  instantiate(generic: T, args: readonly T[]): T;
  /** The type of a variable that holds any of these. */
  merge(types: readonly T[]): T;
  /** Every concrete type that a value of this one can have, among those made so far. */
  concreteTypes(type: T): T[];
  variableType(type: T, variable: string): T;
  /** Makes sure that objects of the type can be made. */
  layout(type: T): null;
  /** Makes sure that there is an object which stands for the type. */
  classValue(type: T): null;
  /** Null for a type that a peer cannot subclass. */
  overridableMethods(type: T): OverridableMethod[] | null;
  enumFacts(type: T): EnumFacts;
}

export interface SurfaceQuestions<T> {
  typeFacts(type: T): TypeFacts<T>;
  /** Given the two sides of one type. */
  recordFacts(instance: Surface<T>, classSide: Surface<T>): RecordFacts<T> | null;
  /** In order of definition. */
  members(namespace: T, options: MemberOptions): Member<T>[];
  expectation(type: T): Expectation<T>;
  methodNames(surface: Surface<T>): string[];
  methodSummaries(surface: Surface<T>): MethodSummary[];
  /** For each of `methodNames`, its overloads as Crystal would write them. */
  signatureTexts(surface: Surface<T>): string[][];
  /** Those that can be called. */
  signatures(surface: Surface<T>, name: string): CallSignature<T>[];
  copySignature(type: T): CallSignature<T>;
  procSignature(type: T): CallSignature<T>;
  /** Gives the id of a new signature. `serial` tells apart two that are alike. */
  wrapByHand(wrapping: HandWrapping<T>, serial: number): number;
  callForms(surface: Surface<T>): [name: string, forms: CallForms][];
  methodOutlines(surface: Surface<T>, withBuiltIns: boolean): MethodOutline<T>[];
  /** Types the user's fully restricted methods. `owner` starts their names in errors. */
  checkMethods(surface: Surface<T>, owner: string): null;
  /** The types that `Anyolite.wrap` is given without exclusions. */
  wrappedWhole(): T[];
}

/** A type, in words that hold in any process with the same program. */
export type PortableType =
  | [kind: "declared", name: string, rank: number]
  | [kind: "alias", name: string]
  | [kind: "instance", generic: PortableType, args: PortableType[], keys: readonly string[] | null]
  | [kind: "union", members: PortableType[]]
  | [kind: "virtual" | "metaclass" | "carrier", of: PortableType]
  | [kind: "number", digits: string, numberKind: NumberKind];

/** For copying objects to another process. */
export interface PortingQuestions<T> {
  portableType(type: T): PortableType;
  typeAt(path: PortableType): T | null;
  /** Null for a global that is neither a constant nor a class variable. */
  globalNames(ids: number[]): ({ owner: PortableType; name: string; file?: string; isUsers: boolean } | null)[];
  /** Null until some code has named it. */
  globalId(owner: T, name: string): number | null;
}

export type Questions<T> = Loads<T> & PortingQuestions<T> & CodeQuestions<T> & TypeQuestions<T> & SurfaceQuestions<T>;
export type QuestionName = keyof Questions<unknown>;

export const LOADS: ReadonlySet<string> = new Set<keyof Loads<unknown>>([
  "load",
  "check",
  "loadLine",
  "keepVariables",
  "release",
  "openToSubclasses",
]);
export const CODE_QUESTIONS: ReadonlySet<string> = new Set<keyof CodeQuestions<unknown>>(["snippet", "call", "relink"]);

/** How a type stands in JSON. */
export interface TypeMark {
  $type: number;
}

/** Parses a question or an answer. */
export function withTypes(json: string, typeWithId: (id: number) => unknown): unknown {
  const revive = (value: unknown): unknown => {
    if (typeof value !== "object" || value === null) return value;
    if ("$type" in value) return typeWithId((value as TypeMark).$type);
    const parts = value as Record<string, unknown>;
    for (const key of Object.keys(parts)) parts[key] = revive(parts[key]);
    return value;
  };
  return revive(JSON.parse(json));
}

/** What one question came to. Code that does not compile gives a `failure`, and may still have added to the program. */
export interface Reply {
  answer?: string;
  failure?: Error;
  additions: Additions;
}

export interface Compiler {
  reply(question: string): Reply;
}

export const questionText = (name: QuestionName, args: unknown[]): string => `${name} ${JSON.stringify(args)}`;

export const nameIn = (question: string): QuestionName => question.slice(0, question.indexOf(" ")) as QuestionName;
