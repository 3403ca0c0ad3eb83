/** Crystal's types as a running program knows them: rows of its image's table, linked to one another. */
import { isBoxable } from "../image/format.js";
import type { Form, NumberKind, Shape, TypeKind, TypeRow } from "../image/format.js";
import type { TypeMark } from "../image/questions.js";
import type { Layouts } from "./layouts.js";

const NONE: readonly never[] = [];

/** There is one for each id, so `===` is type equality. */
export class Type {
  readonly id: number;
  readonly kind: TypeKind;
  readonly name: string;
  readonly shape: Shape;
  /** Set for a class, struct, module or enum, and for an instance of a generic one. */
  readonly form: Form | undefined;
  /** Set for a built-in number, and not for an enum. */
  readonly numberKind: NumberKind | undefined;
  /** The generic type of an instance, and else the type itself. */
  readonly declaration: Type;
  /** A Proc's are its inputs, then its output. */
  readonly args: readonly Type[];
  /** A union's members, nothing for NoReturn, or the type alone. */
  readonly members: readonly Type[];
  /** What a metaclass is the type of. */
  readonly instance: Type | undefined;
  /** The type without the subclasses that it stands for. */
  readonly base: Type;
  readonly isConcreteStruct: boolean;

  constructor(
    readonly table: TypeTable,
    public row: TypeRow,
    register: (type: Type) => void,
  ) {
    this.id = row.id;
    this.kind = row.kind;
    this.name = row.name;
    this.shape = row.shape ?? "object";
    this.form = row.form;
    this.numberKind = row.form === "struct" ? row.numberKind : undefined;
    this.isConcreteStruct = row.form === "struct" && !row.abstract && this.shape === "object";
    // A recursive alias leads back to itself.
    register(this);
    const withId = (id: number): Type => table.withId(id);
    this.declaration = withId(row.declaration ?? row.id);
    this.args = row.args?.map(withId) ?? NONE;
    this.members = row.members?.map(withId) ?? (row.kind === "noReturn" ? NONE : [this]);
    this.instance = row.instance === undefined ? undefined : withId(row.instance);
    this.base = withId(row.base ?? row.id);
  }

  /** The names of a NamedTuple's items. */
  get keys(): readonly string[] | undefined {
    return this.row.keys;
  }

  get isAbstract(): boolean {
    return this.row.abstract === true;
  }

  /** A generic type without its arguments. */
  get isGeneric(): boolean {
    return this.row.generic === true;
  }

  /** Whether the user's files define it, or the generic type that it is an instance of. */
  get isUsers(): boolean {
    return this.declaration.row.user === true;
  }

  /** How many steps lead up to an ancestor; -1 for any other type. */
  stepsTo(ancestor: Type): number {
    if (this.base === ancestor) return 0;
    const index = this.base.row.ancestors?.indexOf(ancestor.id) ?? -1;
    return index < 0 ? -1 : index + 1;
  }

  /** Whether every value of this type is a `target`, as `is_a?` sees it. */
  isA(target: Type): boolean {
    if (this === target) return true;
    if (this.kind === "union" || this.kind === "noReturn") return this.members.every((member) => member.isA(target));
    if (target.kind === "union") return target.members.some((member) => this.isA(member));
    if (target.instance) return this.instance?.isA(target.instance) ?? false;
    return this.stepsTo(target.base) >= 0 || this.isTupleWithin(target);
  }

  /** Whether a value of this concrete type is boxed while its static type is `holder`. */
  isBoxedIn(holder: Type): boolean {
    if (this === holder || !isBoxable(this.shape)) return false;
    return holder.row.boxed?.includes(this.id) || holder.members.some(({ form }) => form === "module");
  }

  toString(): string {
    return this.name;
  }

  toJSON(): TypeMark {
    return { $type: this.id };
  }

  private isTupleWithin({ declaration, args, keys }: Type): boolean {
    const isTuple = declaration === this.declaration && this.row.tuple === true;
    const counterpart = (index: number): Type | undefined => args[keys ? keys.indexOf(this.keys![index]) : index];
    return isTuple && args.length === this.args.length && this.args.every((arg, at) => counterpart(at) && arg.isA(counterpart(at)!));
  }
}

export class TypeTable {
  /** Set by the context that owns both. */
  layouts!: Layouts;
  private readonly rows: (TypeRow | undefined)[] = [];
  private readonly made: (Type | undefined)[] = [];
  private readonly byShape: Partial<Record<Shape, number>> = {};

  add(row: TypeRow): void {
    this.rows[row.id] = row;
    if (row.shape) this.byShape[row.shape] ??= row.id;
    const known = this.made[row.id];
    if (known) known.row = row;
  }

  withId(id: number): Type {
    return this.made[id] ?? new Type(this, this.rows[id]!, (type) => (this.made[id] = type));
  }

  /** The type of the values that need no object to say what they are. Every image starts with these four. */
  shaped(shape: "nil" | "bool" | "symbol" | "string"): Type {
    return this.withId(this.byShape[shape]!);
  }
}
