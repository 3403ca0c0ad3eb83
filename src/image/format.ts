/**
 * What the compiler hands to the runtime. All of it is plain data, so it can be cached and shipped.
 *
 * An image is a list of steps. Each is one question to the compiler, its answer, and what the program gained by it.
 * The compiler is deterministic, so one that starts late and is asked the same questions arrives at the same ids.
 */
import type { IntegerKind } from "./widths.js";

export type NumberKind = IntegerKind | "f32" | "f64";

/** How a value looks in JavaScript. */
export type Shape = "nil" | "bool" | "symbol" | "string" | "number" | "proc" | "bare" | "object";

export const isBoxable = (shape: Shape): boolean => shape === "number" || shape === "proc" || shape === "bare";

export type TypeKind = "declared" | "instance" | "union" | "virtual" | "metaclass" | "parameter" | "number" | "noReturn";
export type Form = "class" | "struct" | "module" | "enum" | "annotation";

/** One row of the table of types. Other types are named by id. A later row for an id replaces the earlier. */
export interface TypeRow {
  id: number;
  kind: TypeKind;
  name: string;
  /** Left out for "object". */
  shape?: Shape;
  form?: Form;
  /** Of a built-in number, or of an enum's values. */
  numberKind?: NumberKind;
  abstract?: true;
  /** A generic type without its arguments. */
  generic?: true;
  /** The user's files define it. */
  user?: true;
  /** Of the library's own namespace. */
  internal?: true;
  /** The generic type of an instance. */
  declaration?: number;
  args?: number[];
  /** A Tuple or NamedTuple. */
  tuple?: true;
  keys?: readonly string[];
  members?: number[];
  /** The members that a union keeps in boxes. */
  boxed?: number[];
  /** What a metaclass is the type of. */
  instance?: number;
  /** For a virtual type or its metaclass, the same without the subclasses. */
  base?: number;
  /** All above it, nearest first, then the generic types of those. They need have no rows. */
  ancestors?: number[];
}

/** What `uninitialized` gives: a number, false, nil, or a struct of the type with this id. */
export type Zero = 0 | false | null | [struct: number];

/** How the objects of one concrete type are made. */
export interface LayoutRow {
  type: number;
  /** The properties that the constructor takes, with their zeros. */
  fields: [property: string, zero: Zero][];
  /** For a StaticArray. */
  elements?: { count: number; typedArray?: string; zero: Zero };
}

/** A variable that a type gained after it had objects. */
export interface LateField {
  type: number;
  variable: string;
  nilable: boolean;
}

/** A value that a script refers to by name. */
export type Import =
  | [kind: "context" | "backtraces" | "layouts"]
  | [kind: "support" | "native" | "text" | "symbol", name: string]
  | [kind: "width", width: IntegerKind]
  | [kind: "type" | "class" | "classValue" | "function", id: number]
  | [kind: "slot", global: number, zero?: Zero]
  | [kind: "pool", items: Import[]];

/** Where each call in a script was written. */
export interface SiteTable {
  /** They ascend, and each starts a stretch of the script whose calls have the frame at the same index of `innermost`. */
  offsets: number[];
  /** -1 where only the library is running. */
  innermost: number[];
  /** The file and the method are indexes of `names`. `outer` is the frame that this one was inlined in, or -1. */
  frames: [file: number, line: number, column: number, method: number, outer: number][];
  names: string[];
}

/** The source is a function of the imports. It gives the functions that it defines, and the setters of its replaceable bindings. */
export interface Script {
  id: number;
  source: string;
  imports: Import[];
  functions: number[];
  /** Worked out or read only when a backtrace needs it. */
  sites(): SiteTable;
}

/** A function, and whether callers that cannot wait must be made to block in it. */
export type Target = [fn: number, blocks: boolean];

/** What a step changes in the running program, in the order that it is applied. */
export interface Additions {
  /** What macros and warnings printed. */
  output?: [stream: "stdout" | "stderr", text: string][];
  types?: TypeRow[];
  lateFields?: LateField[];
  /** The first script defines their classes. */
  layouts?: LayoutRow[];
  /** A tag is a property by which every object answers one question about its type. */
  tags?: [property: string, usual: unknown][];
  tagged?: [type: number, property: string, answer: unknown][];
  scripts?: Script[];
  rebinds?: [script: number, binding: number, target: Target][];
  /** Where each entry now leads. A stale one must be linked again before it runs; a kept one goes on as it did. */
  entries?: [entry: number, state: Target | "stale" | "kept"][];
  dropped?: { entry: number; scripts: number[] };
  /** Which earlier answers no longer hold. */
  forgets?: "code" | "all";
  /** Some code asks for a backtrace. */
  readsBacktraces?: true;
}

/** One thing that compiling asked of the machine, and what it got. */
export type Read = [method: string, args: unknown[], result: unknown];

export interface Step {
  /** Its name, a space, and its arguments as JSON. */
  question: string;
  /** JSON. Left out if the code did not compile. */
  answer?: string;
  additions: Additions;
  reads: Read[];
}
