/** What a peer needs to know to give a foreign type a native face. `ruby/lib/zoisite/definer.rb` reads it. */
import type { OverloadDescription } from "../image/surface.js";
import type { TypeReference } from "./references.js";
import type { Value } from "./values.js";

export interface TypeDescription {
  /** The full name to show, such as `Zoo::Animal` or `Deque(Int32)`. Where the type is bound is the definer's business. */
  name: string;
  kind: "class" | "struct" | "enum" | "module";
  /** The parent, if it is exposed too. */
  superclass: TypeReference | null;
  /** The exposed modules that it includes, nearest first. Their methods are listed as its own. */
  modules?: TypeReference[];
  /** Include Ruby's Enumerable, on top of `each`. */
  enumerable: boolean;
  /** Include Ruby's Comparable, on top of `<=>`. */
  comparable: boolean;
  /** Getters that pattern matching may call, in order. */
  fields: string[];
  /** Whether `dup` and `clone` work. They call the instance method `dup`, which need not be listed. */
  copyable: boolean;
  /** With `==` and `hash` both listed, `eql?` follows `==`. */
  instanceMethods: MethodDescription[];
  /** What it has from Crystal's Enumerable and its kin. Ruby has its own, so `instanceMethods` may lack these. */
  enumerableMethods?: string[];
  /** Whether it is a value that its `fields` wholly make up. */
  isRecord?: boolean;
  /** With `new` listed, Ruby's `initialize` calls it; without, `new` gives an empty object. */
  classMethods: MethodDescription[];
  /** In order of definition. A TypeReference here is a nested type, or an alias. */
  constants: Map<string, Value>;
}

export interface MethodDescription {
  name: string;
  /** One per overload, as the owner's language writes it. */
  signatures: string[];
  /** Without a block, give a Ruby Enumerator instead of calling. */
  enumerates: boolean;
  /** Left out where the parameters are not known. */
  overloads?: OverloadDescription[];
  /** Whether it only gives a variable of its receiver. */
  isGetter?: boolean;
}

export type { OverloadDescription, ParameterDescription } from "../image/surface.js";

/** What a type is to a Ruby programmer. `ruby/lib/zoisite/habits.rb` reads it. */
export interface TypeTraits {
  /** A `record` is a struct that its fields wholly make up, and it is `storable` if `new` takes exactly those. */
  habit?: "record" | "storable" | "enum" | "flags" | "span" | "exact" | "document";
  /** Of an enum: each member's name and value. */
  members?: [string, number | bigint][];
  /** Of an exception class that the program shows: the nearest of Ruby's. */
  rubyClass?: string;
}

export type RubyParameter = [kind: "opt" | "rest" | "key" | "keyreq" | "keyrest" | "block", name: string];

/** Names the class method through which a peer subclasses a type, and the keyword by which `new` learns of the subclass. */
export const SUBCLASSING = "(subclassing)";
