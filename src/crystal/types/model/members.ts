/** What a type holds: methods, macros, constants and variables. */
import type { Span } from "../../../source/source.js";
import type * as ast from "../../syntax/ast.js";
import type { DeclaredType, Metaclass, Type } from "./types.js";

export interface AnnotationUse {
  type: DeclaredType;
  node: ast.Annotation;
}

/** The type, or for `def self.name` its metaclass, in whose body a member was written. */
export type Owner = DeclaredType | Metaclass;

export interface Method {
  def: ast.Def;
  owner: Owner;
  visibility: ast.Visibility;
  annotations: readonly AnnotationUse[];
}

export interface MacroMethod {
  macro: ast.Macro;
  owner: DeclaredType;
  visibility: ast.Visibility;
  annotations: readonly AnnotationUse[];
}

export interface Constant {
  kind: "constant";
  name: string;
  /** The namespace that holds it. */
  owner: DeclaredType;
  /** The type whose body its value was written in: `A::B = 1` differs from `owner`. */
  scope: DeclaredType;
  value: ast.Node;
  visibility: ast.Visibility;
  span: Span;
  /** Set for a member of the enum `owner`. */
  enumValue?: bigint;
  doc?: string;
}

export interface Alias {
  kind: "alias";
  name: string;
  owner: DeclaredType;
  value: ast.Node;
  visibility: ast.Visibility;
  span: Span;
  resolved?: Type;
  doc?: string;
}

/** Code that gives a variable its first value, with the type (or generic instance) whose body it stands in. */
export interface Initializer {
  value: ast.Node;
  scope: Type;
}

export interface InstanceVariable {
  /** With its "@". */
  name: string;
  type: Type;
  initializer?: Initializer;
  annotations: readonly AnnotationUse[];
  span: Span;
}

/** One object for each type that has the variable: a subclass or an includer has its own copy. */
export interface ClassVariable {
  /** With its "@@". */
  name: string;
  owner: DeclaredType;
  type: Type;
  initializer?: Initializer;
  span: Span;
}

/** The executable part of a file or of a type's body, in order, with declarations taken out and macros expanded. */
export interface Body {
  kind: "body";
  scope: DeclaredType;
  steps: Step[];
  /** A type's body has the locals of the file that it stands in. */
  sharesLocals?: boolean;
}

export type Step =
  | Body
  | { kind: "statement"; node: ast.Node }
  | { kind: "initializeConstant"; constant: Constant }
  | { kind: "initializeClassVariable"; owner: DeclaredType; name: string };

/** Where a name in a type expression is looked up. */
export interface TypeScope {
  /** The type that the code was written in, as seen from the receiver: `Enumerable(Int32)`, not `Enumerable(T)`. */
  owner: Type;
  /** What the type `self` means: an instance type, also inside a class method. */
  self: Type;
  /** `forall` variables, and names that the embedder binds. */
  freeVars?: ReadonlyMap<string, Type>;
  /** Types the operands of `typeof` with the locals in scope. Without it they see no locals. */
  typeOf?: (node: ast.TypeOf) => Type;
}
