/**
 * Objects that stay with their owner. Each peer subclasses Reference for its own objects, and makes one
 * Reference per object, so `===` is identity. Holding the Reference is what keeps the object alive.
 */
import type { Outcome } from "./conversation.js";
import type { RubyParameter, TypeDescription, TypeTraits } from "./descriptions.js";
import type { Likeness } from "./likeness.js";
import type { RecordForm } from "./records.js";
import { unpacked, type Value } from "./values.js";

export type Language = "crystal" | "ruby" | "javascript";

/** Keyword arguments in the order given. Never empty: a call without any has `undefined`. */
export type Keywords = ReadonlyMap<string, Value>;

/**
 * How many levels of a value the receiver wants copied; below that, strings and containers keep their
 * identity and arrive as References. `RbRef` wants 0, `Array(RbRef)` 1. Hash keys are always copied.
 * It is a wish: a peer that can only copy, as over JSON, does.
 */
export type CopyDepth = number;
export const BY_REFERENCE: CopyDepth = 0;
export const BY_COPY: CopyDepth = 2 ** 29;
/** The result is not looked at, so it need not cross. */
export const UNUSED: CopyDepth = -1;

/** What a Reference stands for, as far as it matters to conversion. */
export type ReferenceKind = "object" | "type" | "callable" | "string" | "array" | "hash";

/** Notes that the wills of one collection share, by object. They are dropped before anything is collected. */
export type Estate = Map<object, unknown>;

export abstract class Reference {
  abstract readonly language: Language;
  /** The name of the object's class, for messages. */
  abstract readonly className: string;

  get kind(): ReferenceKind {
    return "object";
  }

  /** Whether this is a JavaScript iterable, which a guest sees as Enumerable. `src/node/pull.ts` says how it is walked. */
  get isIterable(): boolean {
    return false;
  }

  /** Whether this is a block that may end the call that it is given to, by throwing a Jump. */
  get breaks(): boolean {
    return false;
  }

  /** Whether this is a callable that wants strings and containers to keep their identity. It can copy them itself. */
  get takesReferences(): boolean {
    return false;
  }

  /** The type that a proxy of this object should have. Without one, the proxy forwards every method by name. */
  get type(): TypeReference | undefined {
    return undefined;
  }

  /** Calls a method by name. A block is a callable Reference. */
  abstract send(name: string, args: Value[], keywords?: Keywords, block?: Reference, result?: CopyDepth): Outcome;

  /** As `send`, for a guest that is not trusted. An owner whose objects have more methods than it would hand out overrides this. */
  sendOffered(name: string, args: Value[], keywords?: Keywords, block?: Reference, result?: CopyDepth): Outcome {
    return this.send(name, args, keywords, block, result);
  }

  /** Calls a block, proc or function. */
  call(args: Value[], result?: CopyDepth): Outcome {
    return this.send("call", args, undefined, undefined, result);
  }

  /** If present, calls a block for `with scope yield`, so that its calls with no receiver may reach `scope`. */
  callWithin?(scope: Value, args: Value[], result: CopyDepth): Outcome;

  /** If present, gives the one request that `call` would yield. Yielding it directly spares a loop a generator per turn. */
  callRequest?(args: Value[], result: CopyDepth): unknown;

  /** The data that this stands for, if it is a string or container that was passed by reference; otherwise itself. */
  copy(depth?: CopyDepth): Value;
  copy(): Value {
    return this;
  }

  /** What it is like as data, if anything. This may call its owner. `offered` is as for `sendOffered`. */
  likeness(offered: boolean): Likeness | undefined;
  likeness(): Likeness | undefined {
    return undefined;
  }

  /** Lets go before collection would. Later use throws StaleHandleError. */
  release(): void {}

  /** If present, called after a peer has collected its proxy of this object, or has closed. */
  proxyDropped?(): Outcome;

  /**
   * Without this, a Reference that has `proxyDropped` must outlive its proxy, and so must any cycle that it is in. It gives
   * a function that holds neither this nor its object, and makes a stand-in to take that call once this has been collected.
   */
  will?(estate: Estate): (() => Reference) | undefined;
}

/** The data that a value is, or that it stands for if it was passed by reference. A packed array becomes a plain one. */
export const dataOf = (value: Value, depth?: CopyDepth): Value => unpacked(value instanceof Reference ? value.copy(depth) : value);

/** Keywords as Ruby passes them to a method that has none. */
export const keywordsAsHash = (keywords: Keywords): Map<Value, Value> =>
  new Map(Array.from(keywords, ([name, value]) => [Symbol.for(name), value]));

/** One method name of one type, with all its overloads. Callers keep it, so it is the place for an inline cache. */
export interface Method {
  /** May keep `args`. The result is never a `CopyDepth` matter: the callee gives what it has. */
  invoke(receiver: Reference, args: Value[], keywords: Keywords | undefined, block: Reference | undefined): Outcome;
  /** Left out when every argument is wanted by copy, which is the fast path. */
  readonly copyDepth?: (parameter: number | string) => CopyDepth;
  /** True if the block is never used after the call has ended, so that the caller need make no handle for it. */
  readonly borrowsBlock?: boolean;
  /** Whether this call, with no keywords or block, is sure to end soon. It runs none of the program's code. */
  isBrief?(receiver: Reference, args: Value[]): boolean;
}

/** A class or module. `send` on it calls a class method. */
export abstract class TypeReference extends Reference {
  override get kind(): ReferenceKind {
    return "type";
  }

  /** Present if its instances can cross by value. */
  get recordForm(): RecordForm | undefined {
    return undefined;
  }

  get traits(): TypeTraits | undefined {
    return undefined;
  }

  /** What Ruby's `Method#parameters` should say of a method, if that is known. */
  parametersOf?(side: "instance" | "class", name: string): RubyParameter[] | undefined;

  abstract describe(): TypeDescription;
  /** Asked at the first call of a described method, and again after the type is defined again. */
  abstract instanceMethod(name: string): Method;
  /** As `instanceMethod`; the receiver will be this type. `new` is the constructor, and must give a Reference. */
  abstract classMethod(name: string): Method;
}
