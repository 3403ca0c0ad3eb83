/**
 * The kinds of type. Every type is interned by its Program, so `===` is type equality.
 *
 * A value's static type is a leaf (a concrete class or struct, or a metaclass), a union, a virtual type
 * (a class and all below it), or a module (all that include it).
 */
import type { Span } from "../../../source/source.js";
import type * as ast from "../../syntax/ast.js";
import type { Alias, AnnotationUse, Constant, MacroMethod } from "./members.js";
import { MethodTable } from "./method-table.js";
import type { Program } from "./program.js";
import { typeName } from "./type-names.js";

export type Type = DeclaredType | GenericInstance | UnionType | VirtualType | Metaclass | TypeParameter | NumberArgument | NoReturnType;

/** A class, struct, module or enum, or one instantiation of a generic one. */
export type NominalType = DeclaredType | GenericInstance;

abstract class TypeBase {
  readonly id: number;
  /** Kept by `hierarchy.ts`. */
  knownAncestors: { version: number; ancestors: readonly Type[] } | undefined;
  private cachedMetaclass: Metaclass | undefined;

  constructor(readonly program: Program) {
    this.id = program.types.push(this as unknown as Type) - 1;
  }

  get metaclass(): Metaclass {
    return (this.cachedMetaclass ??= new Metaclass(this as unknown as Type));
  }

  /** The name that Crystal prints at run time, with no "+" for a virtual type. */
  toString(): string {
    return typeName(this as unknown as Type);
  }
}

export type Form = "class" | "struct" | "module" | "enum" | "annotation";

export class DeclaredType extends TypeBase {
  readonly kind = "declared";
  abstract = false;
  visibility: ast.Visibility = "public";
  /** Set for a generic type. Its parents and variable types are then written in terms of these. */
  typeParams: TypeParameter[] | undefined;
  splatIndex: number | undefined;
  /** Change these three through `hierarchy.ts`, which keeps the reverse links and the caches right. */
  superclass: NominalType | undefined;
  readonly includes: NominalType[] = [];
  readonly extends: NominalType[] = [];
  /** Direct subclasses, or the types that directly include this module, in order of declaration. */
  readonly children: DeclaredType[] = [];
  readonly extenders: DeclaredType[] = [];
  readonly instances = new Map<string, GenericInstance>();
  /** `declare/overloads.ts` puts the methods of one name in order, and drops the redefined ones. */
  readonly methods = new MethodTable();
  readonly classMethods = new MethodTable();
  readonly macros = new Map<string, MacroMethod[]>();
  readonly names = new Map<string, DeclaredType | NoReturnType | Constant | Alias>();
  readonly annotations: AnnotationUse[] = [];
  /** Every place that opens the type; empty for a built-in one that no file has opened. */
  readonly spans: Span[] = [];
  doc: string | undefined;
  /** Set for the built-in numbers, and for an enum to the kind of its base type. */
  numberKind: ast.NumberKind | undefined;
  flags = false;
  /** Set for a `lib`, and for a struct or union in one. */
  foreign: ast.LibDef["form"] | undefined;
  /** Object, Reference, Value, Int and the like: never the type of a value, and never merged into. */
  root = false;

  constructor(
    program: Program,
    readonly form: Form,
    readonly name: string,
    readonly namespace: DeclaredType | undefined,
  ) {
    super(program);
  }

  get declaration(): DeclaredType {
    return this;
  }
}

/** `Array(Int32)`. The arguments of a variadic type are flat: a Proc's are its inputs, then its output. */
export class GenericInstance extends TypeBase {
  readonly kind = "instance";
  /** Mentions a TypeParameter, so it describes a generic declaration and no value has it. */
  readonly unbound: boolean;
  /** Kept by `type-names.ts`. */
  writtenName: string | undefined;

  /** `keys` names the arguments of a NamedTuple. Made only by `instantiate`. */
  constructor(
    readonly declaration: DeclaredType,
    readonly args: readonly Type[],
    readonly keys: readonly string[] | undefined,
    readonly depth: number,
    readonly size: number,
  ) {
    super(declaration.program);
    this.unbound = args.some(isUnbound);
  }
}

export class UnionType extends TypeBase {
  readonly kind = "union";
  /** A recursive alias is its union, made before its members are known. It alone may have a single member. */
  aliasName: string | undefined;
  /** A module that holds the class methods defined on that alias. */
  aliasMethods: DeclaredType | undefined;
  /** The version of the hierarchy in which no two members were found to join. Kept by `unions.ts`. */
  unrelatedIn = -1;

  /** Members are never unions, and are ordered by id. Made only by `unions.ts`. */
  constructor(
    program: Program,
    public members: readonly Type[],
  ) {
    super(program);
  }
}

export class VirtualType extends TypeBase {
  readonly kind = "virtual";

  constructor(readonly base: NominalType) {
    super(base.program);
  }
}

/** The type of a type. That of a virtual type holds any class at or below its base. */
export class Metaclass extends TypeBase {
  readonly kind = "metaclass";

  constructor(readonly instance: Type) {
    super(instance.program);
  }
}

export class TypeParameter extends TypeBase {
  readonly kind = "parameter";
  private cachedSplat: TypeParameter | undefined;

  constructor(
    readonly owner: DeclaredType,
    readonly name: string,
    readonly isSplat = false,
  ) {
    super(owner.program);
  }

  /** `*T` among type arguments or union members: substitution spreads the tuple that T stands for. */
  get splat(): TypeParameter {
    return (this.cachedSplat ??= new TypeParameter(this.owner, this.name, true));
  }
}

/** The 3 of `StaticArray(Int32, 3)`. */
export class NumberArgument extends TypeBase {
  readonly kind = "number";

  constructor(
    program: Program,
    readonly value: bigint,
    readonly numberKind: ast.NumberKind,
  ) {
    super(program);
  }
}

export class NoReturnType extends TypeBase {
  readonly kind = "noReturn";
}

export function isUnbound(type: Type): boolean {
  switch (type.kind) {
    case "parameter":
      return true;
    case "instance":
      return type.unbound;
    case "union":
      return type.aliasName === undefined && type.members.some(isUnbound);
    case "virtual":
      return isUnbound(type.base);
    case "metaclass":
      return isUnbound(type.instance);
    default:
      return false;
  }
}

export const isNominal = (type: Type): type is NominalType => type.kind === "declared" || type.kind === "instance";
export const isModule = (type: Type): boolean => isNominal(type) && type.declaration.form === "module";
export const isEnum = (type: Type): boolean => type.kind === "declared" && type.form === "enum";
export const isUninstantiated = (type: Type): boolean => type.kind === "declared" && type.typeParams !== undefined;

/** The type as an instance of the generic, or undefined. */
export function asInstanceOf(type: Type, generic: DeclaredType): GenericInstance | undefined {
  return type.kind === "instance" && type.declaration === generic ? type : undefined;
}

export const asTuple = (type: Type): GenericInstance | undefined => asInstanceOf(type, type.program.tuple);
export const asNamedTuple = (type: Type): GenericInstance | undefined => asInstanceOf(type, type.program.namedTuple);
export const asProc = (type: Type): GenericInstance | undefined => asInstanceOf(type, type.program.proc);

/** The kind of a built-in number type; undefined for anything else, enums included. */
export function numberKindOf(type: Type): ast.NumberKind | undefined {
  return type.kind === "declared" && type.form === "struct" ? type.numberKind : undefined;
}

/** A union's members, nothing for NoReturn, or the type alone. */
export function membersOf(type: Type): readonly Type[] {
  return type.kind === "union" ? type.members : type.kind === "noReturn" ? [] : [type];
}

export function devirtualize(type: Type): Type {
  if (type.kind === "virtual") return type.base;
  return type.kind === "metaclass" && type.instance.kind === "virtual" ? type.instance.base.metaclass : type;
}

/** The declaration behind a type, its virtual type or its metaclass. */
export function declarationOf(type: Type): DeclaredType | undefined {
  if (type.kind === "metaclass") return declarationOf(type.instance);
  if (type.kind === "virtual") return type.base.declaration;
  return isNominal(type) ? type.declaration : undefined;
}

/** What the type's own declaration defines: for a metaclass, the class methods. */
export function methodsOf(type: Type): MethodTable | undefined {
  return type.kind === "metaclass" ? declarationOf(type)?.classMethods : declarationOf(type)?.methods;
}
