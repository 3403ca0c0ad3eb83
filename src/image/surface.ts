/** What peers can see of a Crystal program, as data. `T` is how a type is held on one side or the other. */

export type Side = "instance" | "class";

/**
 * What a restriction asks of a value that has no Crystal type yet. Most name one type, and the value is converted to
 * it. The others leave the type open, so the value chooses it, and the method is typed once for each choice.
 */
export type Expectation<T> =
  /** `written` lists a union's members as the source does, which `-D anyolite_legacy` goes by. */
  | { kind: "exact"; type: T; written?: readonly T[] }
  /** `usual` is the type of a default such as `[] of String`, which wins if the value fits it exactly. */
  | { kind: "open"; within?: T; usual?: T }
  | { kind: "generic"; declaration: T; args: Expectation<T>[] }
  | { kind: "either"; options: Expectation<T>[] };

export const ANYTHING: Expectation<never> = { kind: "open" };

export interface CallParameter<T> {
  /** The external name, which is the keyword. Empty for a bare `*`. */
  name: string;
  optional: boolean;
  expectation: Expectation<T>;
}

/** One way to call a method, as much of it as matching a call needs. */
export interface CallSignature<T> {
  /** The compiler knows the rest by this. */
  id: number;
  /** As Crystal would write it, from the end of the name. */
  text: string;
  params: CallParameter<T>[];
  splatIndex?: number;
  /** The splat needs at least one argument. */
  splatRequired?: boolean;
  doubleSplat?: CallParameter<T>;
  /** A scoped block is yielded to `with` an object. A stored one is optional, and is for `Anyolite.obtain_given_rb_block`. */
  block?: "yielded" | "scoped" | "captured" | "stored";
  /** The type of a captured block, if its restriction settles it. As a proc, a peer's block keeps its identity. */
  procType?: T;
  /** Set where the call goes to something other than the receiver; null is the top level. */
  receiver?: T | null;
}

export interface SurfaceOptions {
  instanceExclusions?: readonly string[];
  classExclusions?: readonly string[];
  constantExclusions?: readonly string[];
  ignoreAncestors?: boolean;
  enumMethods?: boolean;
}

/** One side of a type as one view shows it. */
export interface Surface<T> {
  type: T;
  side: Side;
  options: SurfaceOptions;
  /** Without this it has only the methods that are inherited or added. */
  automatic: boolean;
  /** The class methods of the parent, which are listed again so that `self` in them is this class. */
  parent?: Surface<T>;
  /** The methods that were wrapped by hand. */
  added: [name: string, signature: number][];
}

/** A method that is wrapped by hand. Parameters and the block's result are Crystal source. */
export interface HandWrapping<T> {
  type: T;
  /** Where the names in its types are looked up. */
  context: T;
  target: string;
  receiver?: T | null;
  regular: string;
  keywords: string;
  block?: { arity: number; result: string };
  storesBlock: boolean;
  returnsNil: boolean;
}

export interface TypeFacts<T> {
  /** Left out for the top level. */
  metaclass?: T;
  /** Left out where that is the top level. */
  namespace?: T;
  /** The last segment of its name, or what an annotation makes it. */
  shownName: string;
  /** Its superclasses, nearest first, without the roots. */
  parents: T[];
  /** The user's modules that it includes, nearest first. */
  modules: T[];
  ancestorNames: string[];
  /** Its instance variables without their "@", if it is a class or struct of the user's. */
  variables: string[];
  /** Set if it is Enumerable. */
  enumerable: boolean;
  element?: T;
  comparable: boolean;
  /** No annotation hides `dup` or `clone`. */
  copyable: boolean;
  initializes: boolean;
  finalizes: boolean;
  /** The type that defines `rb_ref_id`, whose subclasses share its ids. */
  identifier?: T;
}

/** Of a struct of the user's that has a plain getter for each variable, or of an enum, whose one field is its `value`. */
export interface RecordFacts<T> {
  fields: [name: string, type: T][];
  /** Some `new` does nothing but take the fields, in order and by their names. */
  storable: boolean;
  /** No other `new` takes that many arguments. */
  constructs: boolean;
  /** None of its methods can change a field. */
  immutable: boolean;
  /** It has the usual `==` and `hash`. */
  comparesFields: boolean;
}

export interface EnumFacts {
  flags: boolean;
  /** Values are in decimal. */
  members: [name: string, value: string][];
}

export type Member<T> = { name: string; doc?: string } &
  /** `isHome` says that the type is defined here, and goes by this name. */
  (
    | { kind: "type"; type: T; isHome?: boolean }
    /** `written` is its name in Crystal. */
    | { kind: "constant"; written: string; enumValue?: string }
  );

export interface MemberOptions {
  exclusions?: readonly string[];
  /** Without this, a generic type appears only through aliases of its instances, which name them. */
  generics?: boolean;
}

export interface MethodSummary {
  name: string;
  /** Inherited from Enumerable and its kin, so a peer's own method of that name wins. */
  yielding?: boolean;
  /** All from the standard library. */
  library?: boolean;
  /** Without a block, it can be an enumerator. */
  enumerates?: boolean;
  /** One overload takes nothing. Told only of the user's methods. */
  getter?: boolean;
  /** Left out unless no overload can be called. */
  uncallable?: boolean;
  /** The overloads that cannot be called, each with the reason. */
  obstacles?: [signature: string, reason: string][];
}

/** One call to compile. */
export interface CallRequest<T> {
  signature: number;
  /** Left out at the top level. */
  receiver?: T;
  /** For each argument, the index of its parameter, or its keyword if the double splat takes it. */
  bound: (number | string)[];
  types: readonly T[];
  /** How many of the arguments came by position. */
  count: number;
  /** Names the method in errors. */
  label: string;
}

/** In outlines, a type is left out where only a call could tell it. */
export interface ParameterOutline<T> {
  name: string;
  type?: T;
  optional: boolean;
  wantsHash: boolean;
}

export interface OverloadOutline<T> {
  /** Those that may be given by position. */
  params: ParameterOutline<T>[];
  splat?: ParameterOutline<T>;
  named: ParameterOutline<T>[];
  doubleSplat?: ParameterOutline<T>;
  /** Set if an annotation says how many of `params` to show as positional. */
  positionalCount?: number;
  block?: { optional: boolean; inputs?: (T | null)[]; output?: T };
  result?: T;
}

/** A method with every type worked out, for stubs. */
export interface MethodOutline<T> {
  name: string;
  doc?: string;
  overloads: OverloadOutline<T>[];
  isGetter?: boolean;
  /** Set for what another language has of its own: `dup`, and the methods of Enumerable. */
  isBuiltIn?: boolean;
}

export interface OverloadDescription {
  /** Those that may be given by position. */
  positional: ParameterDescription[];
  splat: boolean;
  /** Those that may be given by name, which in Crystal include the positional ones. */
  named: ParameterDescription[];
  doubleSplat: boolean;
  block: "none" | "optional" | "required";
}

export interface ParameterDescription {
  name: string;
  optional: boolean;
  /** Whether a Hash is a value that it asks for, or merely one that it does not rule out. */
  hash: "wanted" | "allowed" | "refused";
}

/** Empty for a method of Enumerable and its kin. */
export interface CallForms {
  overloads?: OverloadDescription[];
  /** Every overload, or some overload, only gives a variable of its receiver. */
  isGetter?: boolean;
  hasGetter?: boolean;
}

export interface OverridableMethod {
  /** As peers see it, and as Crystal does. */
  name: string;
  target: string;
  isAbstract: boolean;
  /** It yields and does not lend its block, so Crystal's own calls cannot reach an override. */
  yields: boolean;
}
