/** The types of one Crystal program, starting with those that the compiler itself knows. */
import type { Source, SourceLoader, Span } from "../../../source/source.js";
import type { NumberKind, TypeOf } from "../../syntax/ast.js";
import { numberTypeName } from "../../syntax/number-kinds.js";
import type { MacroExpander } from "./macro-expander.js";
import type { TypeScope } from "./members.js";
import { DeclaredType, NoReturnType, TypeParameter } from "./types.js";
import type { Form, NominalType, NumberArgument, Type, UnionType, VirtualType } from "./types.js";

export interface ProgramOptions {
  loader: SourceLoader;
  flags: ReadonlySet<string>;
  macros: MacroExpander;
  /** Receives what macros print. */
  print(text: string): void;
  /** May be told the same thing many times, since a method is typed for each kind of call. */
  warn(span: Span, message: string): void;
  /** Compiles and runs a program of its own, for the macro `run`. */
  run(source: Source, args: string[]): { status: number; stdout: string; stderr: string };
}

const NUMBER_KINDS: readonly NumberKind[] = ["i8", "u8", "i16", "u16", "i32", "u32", "i64", "u64", "i128", "u128", "f32", "f64"];

export class Program {
  /** Every type, by id. */
  readonly types: Type[] = [];
  readonly unions = new Map<string, UnionType>();
  readonly virtuals = new Map<NominalType, VirtualType>();
  readonly numberArguments = new Map<string, NumberArgument>();
  /** Counts changes to superclasses and includes, so that cached ancestors can tell they are stale. */
  hierarchyVersion = 0;
  /** While files are being declared, types from this id on are theirs, and no typed code knows them. */
  firstNewType = Infinity;
  /** Counts changes to types that typed code may know. Files that only add types of their own leave it alone. */
  knownTypesVersion = 0;
  /** How many methods have been defined. */
  methodCount = 0;
  /** How many deeply nested types have been made since inference last finished. */
  deepTypeCount = 0;
  /** Set by inference: told when a declaration gains a subtype, by inheritance, inclusion or instantiation. */
  onNewSubtype: (ancestor: DeclaredType, arrival: DeclaredType) => void = () => {};
  /** Set by inference: told when a declaration gains what can change the meaning of code that uses it, such as the method `name`. */
  onChange: (type: DeclaredType, name?: string) => void = () => {};
  readonly macros: MacroExpander;
  /** Set by inference: the type of a `typeof` that stands outside any method. */
  typeOfExpression!: (node: TypeOf, scope: TypeScope) => Type;

  /** The top level, which holds global methods, macros and names. */
  readonly top = new DeclaredType(this, "module", "main", undefined);
  readonly noReturn = new NoReturnType(this);
  readonly object = this.root("class", "Object", undefined);
  readonly reference = this.root("class", "Reference", this.object);
  readonly value = this.root("struct", "Value", this.object);
  readonly struct = this.root("struct", "Struct", this.value);
  readonly number = this.root("struct", "Number", this.value);
  readonly int = this.root("struct", "Int", this.number);
  readonly float = this.root("struct", "Float", this.number);
  readonly enum = this.root("struct", "Enum", this.value);
  readonly class = this.root("struct", "Class", this.value);
  readonly nil = this.builtin("struct", "Nil", this.value);
  readonly void = this.builtin("struct", "Void", this.value);
  readonly bool = this.builtin("struct", "Bool", this.value);
  readonly char = this.builtin("struct", "Char", this.value);
  readonly symbol = this.builtin("struct", "Symbol", this.value);
  readonly numbers = Object.fromEntries(NUMBER_KINDS.map((kind) => [kind, this.numberType(kind)])) as Record<NumberKind, DeclaredType>;
  readonly int32 = this.numbers.i32;
  readonly string = this.builtin("class", "String", this.reference);
  readonly exception = this.builtin("class", "Exception", this.reference);
  readonly array = this.generic("class", "Array", this.reference, ["T"]);
  readonly hash = this.generic("class", "Hash", this.reference, ["K", "V"]);
  readonly range = this.generic("struct", "Range", this.struct, ["B", "E"]);
  readonly tuple = this.generic("struct", "Tuple", this.value, ["T"], 0);
  readonly namedTuple = this.generic("struct", "NamedTuple", this.value, ["T"]);
  readonly proc = this.generic("struct", "Proc", this.value, ["T", "R"], 0);
  readonly union = this.generic("struct", "Union", this.value, ["T"], 0);
  readonly pointer = this.generic("struct", "Pointer", this.value, ["T"]);
  readonly staticArray = this.generic("struct", "StaticArray", this.value, ["T", "N"]);
  /** The library's own namespace. */
  readonly internals = this.builtin("module", "Zoisite", undefined);
  /** A bare JavaScript array or typed array. */
  readonly storage = this.generic("struct", "Storage", this.value, ["T"], undefined, this.internals);
  /** A JavaScript object that only natives look into. */
  readonly opaque = this.builtin("struct", "Opaque", this.value, this.internals);

  constructor(readonly options: ProgramOptions) {
    this.macros = options.macros;
    this.top.names.set("NoReturn", this.noReturn);
    this.reference.abstract = false;
  }

  private builtin(form: Form, name: string, superclass: DeclaredType | undefined, namespace = this.top): DeclaredType {
    const type = new DeclaredType(this, form, name, namespace);
    type.superclass = superclass;
    superclass?.children.push(type);
    namespace.names.set(name, type);
    return type;
  }

  private root(form: Form, name: string, superclass: DeclaredType | undefined): DeclaredType {
    return Object.assign(this.builtin(form, name, superclass), { abstract: true, root: true });
  }

  private numberType(numberKind: NumberKind): DeclaredType {
    const name = numberTypeName(numberKind);
    return Object.assign(this.builtin("struct", name, numberKind[0] === "f" ? this.float : this.int), { numberKind });
  }

  private generic(
    form: Form,
    name: string,
    superclass: DeclaredType,
    params: string[],
    splatIndex?: number,
    namespace = this.top,
  ): DeclaredType {
    const type = this.builtin(form, name, superclass, namespace);
    type.typeParams = params.map((param) => new TypeParameter(type, param));
    type.splatIndex = splatIndex;
    return type;
  }
}
