/**
 * The syntax tree. Kinds carry the names that Crystal's macro language gives them.
 *
 * Later phases never change a node: one method body is typed many times, and library trees are shared
 * between programs. Text is ordinary Unicode; a byte that is not valid UTF-8, such as "\xFF", is held
 * as the lone surrogate U+DC00 + byte.
 */
import type { Span } from "../../source/source.js";

interface Base<Kind extends string> extends Span {
  kind: Kind;
}
interface Documented {
  doc?: string;
}

export type IntegerKind = "i8" | "i16" | "i32" | "i64" | "i128" | "u8" | "u16" | "u32" | "u64" | "u128";
export type NumberKind = IntegerKind | "f32" | "f64";
export type Visibility = "public" | "protected" | "private";

// Literals

export type Nop = Base<"Nop">;
export type NilLiteral = Base<"NilLiteral">;
export interface BoolLiteral extends Base<"BoolLiteral"> {
  value: boolean;
}
/** `value` is decimal, with its sign and without underscores or suffix. */
export interface NumberLiteral extends Base<"NumberLiteral"> {
  value: string;
  numberKind: NumberKind;
  suffixed?: boolean;
}
export interface CharLiteral extends Base<"CharLiteral"> {
  value: number;
}
export interface StringLiteral extends Base<"StringLiteral"> {
  value: string;
}
export interface StringInterpolation extends Base<"StringInterpolation"> {
  parts: Node[];
}
export interface SymbolLiteral extends Base<"SymbolLiteral"> {
  value: string;
}
/** `flags` holds any of "imx". */
export interface RegexLiteral extends Base<"RegexLiteral"> {
  value: StringLiteral | StringInterpolation;
  flags: string;
}
/** `name` is the type of `Set{1, 2}`. `%w()` and `%i()` have `of` set. Elements may be Splats. */
export interface ArrayLiteral extends Base<"ArrayLiteral"> {
  elements: Node[];
  of?: Node;
  name?: Node;
}
export interface HashEntry {
  key: Node;
  value: Node;
}
export interface HashLiteral extends Base<"HashLiteral"> {
  entries: HashEntry[];
  of?: HashEntry;
  name?: Node;
}
export interface TupleLiteral extends Base<"TupleLiteral"> {
  elements: Node[];
}
export interface NamedTupleLiteral extends Base<"NamedTupleLiteral"> {
  entries: { key: string; value: Node }[];
}
/** An open end is a Nop. */
export interface RangeLiteral extends Base<"RangeLiteral"> {
  from: Node;
  to: Node;
  exclusive: boolean;
}
/** `->(x : T) : R { }`, held as a def named "->". */
export interface ProcLiteral extends Base<"ProcLiteral"> {
  def: Def;
}
/** `->receiver.name(Types)`. */
export interface ProcPointer extends Base<"ProcPointer"> {
  receiver?: Node;
  name: string;
  args: Node[];
  global?: boolean;
}
/** Only as a parameter's default; elsewhere the parser puts in the value. */
export interface MagicConstant extends Base<"MagicConstant"> {
  name: "__LINE__" | "__END_LINE__" | "__FILE__" | "__DIR__";
}

// Variables and assignment

/** A local that is in scope, `self`, or one of `$~` and `$?`. `$1` is parsed as the call `$~[1]`. */
export interface Var extends Base<"Var"> {
  name: string;
}
/** Names keep their sigils. */
export interface InstanceVar extends Base<"InstanceVar"> {
  name: string;
}
export interface ClassVar extends Base<"ClassVar"> {
  name: string;
}
export interface ReadInstanceVar extends Base<"ReadInstanceVar"> {
  receiver: Node;
  name: string;
}
export type Underscore = Base<"Underscore">;
/** The target is a Var, InstanceVar, ClassVar, Path or Underscore. `a.b = c` and `a[b] = c` are Calls. */
export interface Assign extends Base<"Assign">, Documented {
  target: Node;
  value: Node;
}
/** `op` lacks the "=". The target may be a getter or `[]` Call. */
export interface OpAssign extends Base<"OpAssign"> {
  target: Node;
  op: string;
  value: Node;
}
/** Targets are as for OpAssign, with at most one Splat. */
export interface MultiAssign extends Base<"MultiAssign"> {
  targets: Node[];
  values: Node[];
}
export interface TypeDeclaration extends Base<"TypeDeclaration"> {
  target: Node;
  declaredType: Node;
  value?: Node;
}
export interface UninitializedVar extends Base<"UninitializedVar"> {
  target: Node;
  declaredType: Node;
}

// Calls

export interface NamedArgument extends Base<"NamedArgument"> {
  name: string;
  value: Node;
}
export interface Splat extends Base<"Splat"> {
  value: Node;
}
export interface DoubleSplat extends Base<"DoubleSplat"> {
  value: Node;
}
/** Also operators, `super`, `previous_def` and backticks. Unary operators have no arguments. */
export interface Call extends Base<"Call">, Documented {
  receiver?: Node;
  name: string;
  /** Offset of the name, where errors point. */
  nameStart: number;
  /** May hold Splats and DoubleSplats. */
  args: Node[];
  namedArgs?: NamedArgument[];
  /** `&.name` and short blocks arrive here as plain blocks. */
  block?: Block;
  blockArg?: Node;
  hasParentheses?: boolean;
  /** `::name` */
  global?: boolean;
}
export interface Block extends Base<"Block"> {
  /** An ignored parameter is named "_"; an unpacked one has the name "" and an entry in `unpacks`. */
  params: Var[];
  splatIndex?: number;
  unpacks?: Record<number, Unpack>;
  body: Node;
  style?: "do" | "braces" | "short";
}
/** `(a, (b, c), *d)` among a block's parameters. */
export interface Unpack extends Base<"Unpack"> {
  targets: (Var | Underscore | Splat | Unpack)[];
}
export interface Yield extends Base<"Yield"> {
  args: Node[];
  scope?: Node;
}

// Control flow

/** `keyword` records the parentheses or `begin` that were written. */
export interface Expressions extends Base<"Expressions"> {
  items: Node[];
  keyword?: "(" | "begin";
}
/** A missing branch is a Nop. */
export interface If extends Base<"If"> {
  condition: Node;
  then: Node;
  else: Node;
  ternary?: boolean;
}
export interface Unless extends Base<"Unless"> {
  condition: Node;
  then: Node;
  else: Node;
}
export interface While extends Base<"While"> {
  condition: Node;
  body: Node;
}
export interface Until extends Base<"Until"> {
  condition: Node;
  body: Node;
}
/** `a < b < c` arrives as an And whose two sides share the node `b`. */
export interface And extends Base<"And"> {
  left: Node;
  right: Node;
}
export interface Or extends Base<"Or"> {
  left: Node;
  right: Node;
}
export interface Not extends Base<"Not"> {
  value: Node;
}
export interface When extends Base<"When"> {
  conditions: Node[];
  body: Node;
  exhaustive?: boolean;
}
export interface Case extends Base<"Case"> {
  subject?: Node;
  whens: When[];
  else?: Node;
  exhaustive: boolean;
}
/** The receiver of `.even?` in a `when`. */
export type ImplicitObj = Base<"ImplicitObj">;
/** Each `when` has one condition: a Call, or an Assign of one. */
export interface Select extends Base<"Select"> {
  whens: When[];
  else?: Node;
}
/** Several values arrive as one TupleLiteral. */
export interface Return extends Base<"Return"> {
  value?: Node;
}
export interface Break extends Base<"Break"> {
  value?: Node;
}
export interface Next extends Base<"Next"> {
  value?: Node;
}
export interface Rescue extends Base<"Rescue"> {
  name?: string;
  types?: Node[];
  body: Node;
}
export interface ExceptionHandler extends Base<"ExceptionHandler"> {
  body: Node;
  rescues: Rescue[];
  else?: Node;
  ensure?: Node;
  /** Written as `a rescue b`, or as the body of a def or block. */
  form?: "suffix" | "implicit";
}

// Questions about types. Without a receiver, `value` is the Var `self`.

/** `x.nil?` is an IsA of `::Nil` with `nilCheck` set. */
export interface IsA extends Base<"IsA"> {
  value: Node;
  target: Node;
  nilCheck?: boolean;
}
export interface RespondsTo extends Base<"RespondsTo"> {
  value: Node;
  name: string;
}
export interface Cast extends Base<"Cast"> {
  value: Node;
  target: Node;
}
export interface NilableCast extends Base<"NilableCast"> {
  value: Node;
  target: Node;
}
export interface TypeOf extends Base<"TypeOf"> {
  values: Node[];
}
export interface PointerOf extends Base<"PointerOf"> {
  value: Node;
}
export interface SizeOf extends Base<"SizeOf" | "InstanceSizeOf" | "AlignOf" | "InstanceAlignOf"> {
  target: Node;
}
export interface OffsetOf extends Base<"OffsetOf"> {
  target: Node;
  member: Node;
}

// Type expressions, which also use Underscore, Splat, TypeOf, SizeOf and NumberLiteral

export interface Path extends Base<"Path"> {
  names: string[];
  global: boolean;
}
/**
 * Also the sugar: `T*` is `::Pointer(T)`, `T[3]` is `::StaticArray(T, 3)`, `{A, B}` is `::Tuple(A, B)`,
 * `{a: A}` is `::NamedTuple(a: A)`. `T?` is a Union with `::Nil` in a type and `::Union(T, ::Nil)` in an expression.
 */
export interface Generic extends Base<"Generic"> {
  name: Path;
  args: Node[];
  namedArgs?: NamedArgument[];
  suffix?: "?" | "*" | "[]";
}
export interface Union extends Base<"Union"> {
  types: Node[];
}
export interface ProcNotation extends Base<"ProcNotation"> {
  inputs: Node[];
  output?: Node;
}
export interface Metaclass extends Base<"Metaclass"> {
  instance: Node;
}
export type Self = Base<"Self">;

// Definitions

/**
 * A parameter. For `@x` and `@@x` the name is "x", `assigns` is the variable, and the parser puts the
 * assignment first in the body. A bare `*` or `&` has the name "".
 */
export interface Arg extends Base<"Arg">, Documented {
  name: string;
  externalName: string;
  restriction?: Node;
  defaultValue?: Node;
  assigns?: string;
  annotations?: Annotation[];
}
/** In the library, `body` is a getter that reads it on first use, as is a Macro's. */
export interface Def extends Base<"Def">, Documented {
  name: string;
  /** The Var `self` or a Path. */
  receiver?: Node;
  abstract: boolean;
  params: Arg[];
  splatIndex?: number;
  doubleSplat?: Arg;
  blockParam?: Arg;
  returnType?: Node;
  freeVars?: string[];
  body: Node;
  /** The most values that any `yield` gives; undefined if the body has no `yield`. */
  yieldArity?: number;
  /** The body names `blockParam`, so the block is captured as a proc. */
  capturesBlock?: boolean;
  /** The body's macro code mentions `@type`, so each subclass types it afresh. */
  macroDef?: boolean;
  /** The body assigns `$~` or `$?`, which sets them for the caller. */
  assignsSpecialVar?: boolean;
  /** It stands for a C function. */
  foreign?: boolean;
}
export interface Macro extends Base<"Macro">, Documented {
  name: string;
  params: Arg[];
  splatIndex?: number;
  doubleSplat?: Arg;
  blockParam?: Arg;
  body: Node;
}
interface TypeDefinition extends Documented {
  name: Path;
  body: Node;
  typeParams?: string[];
  splatIndex?: number;
}
export interface ClassDef extends Base<"ClassDef">, TypeDefinition {
  superclass?: Node;
  abstract: boolean;
  struct: boolean;
}
export interface ModuleDef extends Base<"ModuleDef">, TypeDefinition {}
/** A member is an Arg whose `defaultValue` is its value; defs, macros and class variables stand among them. */
export interface EnumDef extends Base<"EnumDef">, Documented {
  name: Path;
  baseType?: Node;
  members: Node[];
}
export interface AnnotationDef extends Base<"AnnotationDef">, Documented {
  name: Path;
}
/** A statement of its own, which applies to the next one. */
export interface Annotation extends Base<"Annotation">, Documented {
  path: Path;
  args: Node[];
  namedArgs?: NamedArgument[];
}
export interface Alias extends Base<"Alias">, Documented {
  name: Path;
  value: Node;
}
export interface Include extends Base<"Include"> {
  name: Node;
}
export interface Extend extends Base<"Extend"> {
  name: Node;
}
export interface Require extends Base<"Require"> {
  path: string;
  /** In the library, the files that it names, which the build has looked up. */
  libraryFiles?: string[];
  /** In the library, the names in its `@[Autoload]`. The files wait until one of them is looked up. */
  autoloads?: string[];
}
/** In the library, a run of defs that are read when their name is first asked for. See `library/format.ts`. */
export interface MethodIndex extends Base<"MethodIndex"> {
  methods: string;
  classMethods: string;
}
export interface VisibilityModifier extends Base<"VisibilityModifier">, Documented {
  visibility: Visibility;
  value: Node;
}

// C

/** A `lib`, or a struct or union in one. The fields of those are TypeDeclarations, and a `type` is an Alias. */
export interface LibDef extends Base<"LibDef"> {
  form: "lib" | "struct" | "union";
  name: Path;
  body: Node;
}
/** A `fun` or a `$variable` in a lib. */
export interface FunDef extends Base<"FunDef"> {
  name: string;
  returnType?: Node;
  variable?: boolean;
}
export interface Out extends Base<"Out"> {
  value: Var | InstanceVar | ClassVar;
}
export type Asm = Base<"Asm">;

// Macro code

export interface MacroLiteral extends Base<"MacroLiteral"> {
  value: string;
}
/** `{{ value }}` when `output`, else `{% value %}`. */
export interface MacroExpression extends Base<"MacroExpression"> {
  value: Node;
  output: boolean;
}
/** `{% begin %}` is a MacroIf on `true`; `{% unless %}` swaps the branches. */
export interface MacroIf extends Base<"MacroIf"> {
  condition: Node;
  then: Node;
  else: Node;
  unless?: boolean;
}
export interface MacroFor extends Base<"MacroFor"> {
  vars: Var[];
  iterable: Node;
  body: Node;
}
/** `%name` or `%name{keys}`. */
export interface MacroVar extends Base<"MacroVar"> {
  name: string;
  keys?: Node[];
}
export interface MacroVerbatim extends Base<"MacroVerbatim"> {
  body: Node;
}
/** A value that exists only while a macro runs. It is pasted as `text`. */
export interface MacroValue extends Base<"MacroId" | "TypeNode" | "MetaVar"> {
  readonly text: string;
}

export type Node =
  | Nop
  | NilLiteral
  | BoolLiteral
  | NumberLiteral
  | CharLiteral
  | StringLiteral
  | StringInterpolation
  | SymbolLiteral
  | RegexLiteral
  | ArrayLiteral
  | HashLiteral
  | TupleLiteral
  | NamedTupleLiteral
  | RangeLiteral
  | ProcLiteral
  | ProcPointer
  | MagicConstant
  | Var
  | InstanceVar
  | ClassVar
  | ReadInstanceVar
  | Underscore
  | Assign
  | OpAssign
  | MultiAssign
  | TypeDeclaration
  | UninitializedVar
  | NamedArgument
  | Splat
  | DoubleSplat
  | Call
  | Block
  | Unpack
  | Yield
  | Expressions
  | If
  | Unless
  | While
  | Until
  | And
  | Or
  | Not
  | When
  | Case
  | ImplicitObj
  | Select
  | Return
  | Break
  | Next
  | Rescue
  | ExceptionHandler
  | IsA
  | RespondsTo
  | Cast
  | NilableCast
  | TypeOf
  | PointerOf
  | SizeOf
  | OffsetOf
  | Path
  | Generic
  | Union
  | ProcNotation
  | Metaclass
  | Self
  | Arg
  | Def
  | Macro
  | ClassDef
  | ModuleDef
  | EnumDef
  | AnnotationDef
  | Annotation
  | Alias
  | Include
  | Extend
  | Require
  | LibDef
  | FunDef
  | Out
  | Asm
  | MethodIndex
  | VisibilityModifier
  | MacroLiteral
  | MacroExpression
  | MacroIf
  | MacroFor
  | MacroVar
  | MacroVerbatim
  | MacroValue;
