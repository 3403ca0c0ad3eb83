/**
 * Typed code: what inference hands to the emitter. Blocks, macros, overloads and sugar are gone.
 *
 * Conversions are implicit. Where a value flows into a place of another type (a variable, field,
 * parameter, branch result or exit), the emitter converts its representation and copies a mutable struct.
 * An expression of type NoReturn never completes, and what follows it may be missing.
 *
 * Code is a graph, not a tree: a block's body appears once for each `yield`, so one `scope`, with its
 * variables and label, may be entered at several places and even inside itself.
 */
import type { Span } from "../../source/source.js";
import type { OverrideKey } from "./model/overrides.js";
import type { GenericInstance, NominalType, Type } from "./model/types.js";

export interface Variable {
  name: string;
  /** The union of all that it ever holds. A `read` may have a narrower type. */
  type: Type;
  /** How many `write`s name it. With one, it can be an alias of its value. */
  writes: number;
  /** A proc or a pointer refers to it. */
  captured: boolean;
}

/** The end of a `scope`, or of a function. */
export interface Label {
  /** Whether any `exit` names it. */
  used: boolean;
}

/** What a method instance and a proc have in common. */
export interface FunctionBody {
  /** For a method with a receiver, `self` comes first. A mutable struct `self` is passed uncopied. */
  params: Variable[];
  /** Each holds nil until written, if its type allows nil. */
  locals: Variable[];
  /** An exit to this label returns. */
  label: Label;
  body: Expr;
  /** The result type. For a result of Nil, the body's value is dropped. */
  type: Type;
}

/** A method typed for one receiver type and one list of argument types; also a top level or an initializer. */
export interface Instance extends FunctionBody {
  id: number;
  /** For backtraces: "Array(Int32)#push". */
  name: string;
  span: Span | undefined;
  hasSelf: boolean;
  /** It gives an object's fields their first values: an `initialize`, or the initializers in a type's body. */
  initializes: boolean;
  /** Grows each time the instance is typed again, which later code can cause by adding a subtype. */
  revision: number;
}

/** A constant, a class variable or a cached literal. Its initializer runs once, before the first read or write. */
export interface Global {
  id: number;
  name: string;
  type: Type;
  initializer: Instance | undefined;
  /** It keeps the value of its initializer. */
  isConstant?: boolean;
}

/** A library method that the runtime or the emitter implements. */
export type Intrinsic =
  | { kind: "primitive"; name: string; method: string }
  /** With `override`, it is a generator that is run to its end on the spot until some peer has that override. */
  | { kind: "native"; name: string; suspends: boolean; context: boolean; override?: OverrideKey }
  | { kind: "code"; template: string };

export interface RescueClause {
  /** The exception classes that it takes. */
  accepts: Type;
  variable: Variable | undefined;
  body: Expr;
}

export type Place = Extract<Expr, { op: "read" | "field" | "global" }>;

export type Expr = { type: Type } & (
  | { op: "nil" }
  | { op: "bool"; value: boolean }
  /** A number, Char or enum member. Integers are bigints here, whatever their width. */
  | { op: "number"; value: number | bigint }
  /** Text as in the syntax tree. */
  | { op: "string"; value: string }
  | { op: "symbol"; value: string }
  /** The class `value` as an object. */
  | { op: "class"; value: Type }
  /** The zero of its type, for `uninitialized`. */
  | { op: "zero" }
  /** Joins Strings. */
  | { op: "concat"; parts: Expr[] }
  /** A Tuple or NamedTuple, with items in the order of its type. */
  | { op: "tuple"; items: Expr[] }
  | { op: "element"; tuple: Expr; index: number }
  /** A `Zoisite::Storage` of these items, as a plain array. */
  | { op: "storage"; items: Expr[] }
  /** A `Zoisite::Storage` of one element, which reads and writes the place. */
  | { op: "cell"; place: Place }
  /** An object with every field zero or nil. Inference adds the initializers. */
  | { op: "allocate"; type: NominalType }
  | { op: "read"; variable: Variable }
  /** `alias` binds a struct without copying it: the `self` of an inlined method, or a temporary. */
  | { op: "write"; variable: Variable; value: Expr; alias?: boolean }
  /** `name` has its "@". The object is nominal or virtual, and the field's type is the expression's. */
  | { op: "field"; object: Expr; name: string }
  /** `initializing` is true inside `initialize`, where a write does not make a struct mutable. */
  | { op: "setField"; object: Expr; name: string; fieldType: Type; value: Expr; initializing: boolean }
  | { op: "global"; global: Global }
  | { op: "setGlobal"; global: Global; value: Expr }
  | { op: "sequence"; items: Expr[] }
  /** Conditions go by truthiness: nil, false and a null Pointer fail. */
  | { op: "if"; condition: Expr; then: Expr; else: Expr }
  | { op: "and" | "or"; left: Expr; right: Expr }
  | { op: "not"; value: Expr }
  /** Repeats while the condition holds, then gives nil. `break` and `next` are exits from scopes around and inside it. */
  | { op: "while"; condition: Expr; body: Expr }
  /** Fresh locals on each entry. `inlined` names the method or block that the body came from, for backtraces. */
  | { op: "scope"; locals: Variable[]; label: Label; body: Expr; inlined?: { name: string; call: Span } }
  | { op: "exit"; label: Label; value: Expr }
  /** `else` runs after a body that raised nothing, outside the rescues. Jumps that are not exceptions run only `ensure`. */
  | { op: "try"; body: Expr; rescues: RescueClause[]; else: Expr | undefined; ensure: Expr | undefined }
  | { op: "call"; target: Instance; args: Expr[]; span: Span }
  /** Arguments are in the order of the parameters, after the receiver of an instance method. */
  | { op: "intrinsic"; intrinsic: Intrinsic; args: Expr[]; span: Span }
  | { op: "proc"; type: GenericInstance; function: FunctionBody; span: Span }
  /** Whether the value's run-time type is a subtype of `target`. With `exact`, subclasses do not count. */
  | { op: "isA"; value: Expr; target: Type; exact?: boolean }
  /** The same value at another type, wider or narrower; inference has made sure that it fits. A proc may drop its result. */
  | { op: "cast"; value: Expr }
  /** Follows the last case of a dispatch: `value` has a type that was made after this code was typed. */
  | { op: "unmatched"; value: Expr; method: string; span: Span }
);

/** The expressions directly inside one. The body of a proc is a function of its own. */
export function operandsOf(expr: Expr): readonly Expr[] {
  switch (expr.op) {
    case "concat":
      return expr.parts;
    case "tuple":
    case "storage":
    case "sequence":
      return expr.items;
    case "call":
    case "intrinsic":
      return expr.args;
    case "element":
      return [expr.tuple];
    case "cell":
      return [expr.place];
    case "field":
      return [expr.object];
    case "setField":
      return [expr.object, expr.value];
    case "write":
    case "setGlobal":
    case "not":
    case "exit":
    case "isA":
    case "cast":
    case "unmatched":
      return [expr.value];
    case "if":
      return [expr.condition, expr.then, expr.else];
    case "and":
    case "or":
      return [expr.left, expr.right];
    case "while":
      return [expr.condition, expr.body];
    case "scope":
      return [expr.body];
    case "try":
      return [expr.body, ...expr.rescues.map(({ body }) => body), expr.else, expr.ensure].filter((part) => part !== undefined);
    default:
      return [];
  }
}
