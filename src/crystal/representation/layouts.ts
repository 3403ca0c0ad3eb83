/**
 * The fields of each concrete type that can have objects, and each type's answer to every tag. The running program makes
 * a JavaScript class of each.
 */
import { fieldName, identifier, itemName } from "../../image/escape.js";
import { isBoxable } from "../../image/format.js";
import type { Additions, LateField, LayoutRow, Zero } from "../../image/format.js";
import { fixVariables, instanceVariables, unlessInvalid } from "../types/declare/index.js";
import { ancestorsOf, isSubtype } from "../types/model/hierarchy.js";
import type { Program } from "../types/model/program.js";
import { asInstanceOf, asNamedTuple, asTuple, devirtualize, isNominal, membersOf } from "../types/model/types.js";
import type { NumberArgument, Type } from "../types/model/types.js";
import { headOf, membersBelow } from "./families.js";
import { isConcreteStruct, isWide, shapeOf, typedArrayFor } from "./shapes.js";
import type { TypeRows } from "./type-rows.js";

export interface Field {
  property: string;
  type: Type;
  /** A 64-bit field that is kept as two Int32 properties. `property` is then an accessor. */
  halves?: { high: string; low: string };
}

export interface Layout {
  type: Type;
  fields: readonly Field[];
  /** The layouts of all the classes whose objects have the same shape as this one's, if there are others. */
  family?: readonly Layout[];
}

interface Tag {
  property: string;
  answer(type: Type): unknown;
  usual: unknown;
  unusual: Map<Type, unknown>;
}

function fieldsOf(type: Type): Field[] {
  if (isBoxable(shapeOf(type))) return [{ property: "$value", type }];
  const tuple = asTuple(type) ?? asNamedTuple(type);
  if (tuple) return tuple.args.map((item, index) => ({ property: itemName(index), type: item }));
  if (!isNominal(type)) return [];
  fixVariables(type);
  return [...instanceVariables(type).values()].map((variable) => ({ property: fieldName(variable.name), type: variable.type }));
}

export class Layouts {
  private readonly made = new Map<Type, Layout>();
  /** Those that have or have had a layout. */
  private readonly withObjects = new Set<Type>();
  private readonly tags = new Map<string, Tag>();
  /** The hierarchies that have been looked at for a family. */
  private readonly heads = new Set<Type>();
  /** The types whose first objects had the shape of a family. */
  private readonly members = new Set<Type>();
  /** For each property, those of them that gained it later. */
  private readonly gainedBy = new Map<string, Type[]>();
  private readonly toHalve = new Set<string>();
  /** The static types of values whose class the program asks for as it runs. */
  private readonly askedForClass = new Set<Type>();
  private refreshedVersion = 0;
  private fresh: Layout[] = [];
  private changes: Required<Pick<Additions, "tags" | "tagged" | "lateFields">> = { tags: [], tagged: [], lateFields: [] };

  constructor(
    private readonly program: Program,
    private readonly rows: TypeRows,
  ) {}

  of(type: Type): Layout {
    if (!this.made.has(type)) this.makeFamily(type);
    return this.made.get(type) ?? this.make(type);
  }

  has(type: Type): boolean {
    return this.made.has(type);
  }

  /** Whether a value of this static type can be an object of a family that was made before its type had that property. */
  canPredate(type: Type, property: string): boolean {
    return this.gainedBy.get(property)?.some((member) => isSubtype(member, type)) ?? false;
  }

  /** Asks that a 64-bit field be kept as halves. For a type that already has its layout this comes too late, and changes nothing. */
  halve(type: Type, property: string): void {
    this.toHalve.add(`${type.id} ${property}`);
  }

  /** Gives the type an object that stands for it, and tells the id to find that by. */
  classValue(type: Type): number {
    const base = devirtualize(type);
    this.of(base.metaclass);
    return this.rows.idOf(base);
  }

  /** Does that for every present and future type that a value of this static type can have. */
  classValuesFor(type: Type): void {
    if (this.askedForClass.has(type)) return;
    this.askedForClass.add(type);
    const { nil, bool, symbol, string } = this.program;
    const leaves = [nil, bool, symbol, string, ...this.withObjects].filter((each) => isSubtype(each, type));
    for (const leaf of [...leaves, ...membersOf(type).filter((member) => shapeOf(member) !== "object")]) this.classValue(leaf);
  }

  /** What `uninitialized` gives. A reference, a proc and a union are nil. */
  zeroOf(type: Type): Zero {
    if (isConcreteStruct(type)) return [this.of(type).type.id];
    const shape = shapeOf(type);
    return shape === "number" ? 0 : shape === "bool" ? false : null;
  }

  /** A property by which every object, of a present or future type, gives its type's answer to the question that `key` names. */
  tagFor(key: string, hint: string, answer: (type: Type) => unknown): string {
    const known = this.tags.get(key);
    if (known) return known.property;
    // Void is below no type of interest, so most others answer as it does.
    const tag = { property: `$${identifier(hint, this.tags.size)}`, answer, usual: answer(this.program.void), unusual: new Map() };
    this.tags.set(key, tag);
    this.changes.tags.push([tag.property, tag.usual]);
    for (const type of this.withObjects) this.setTag(tag, type);
    return tag.property;
  }

  /** Code loaded later can give a module or a variable to a type that already has objects. */
  refresh(): void {
    if (this.refreshedVersion === this.program.knownTypesVersion) return;
    this.refreshedVersion = this.program.knownTypesVersion;
    for (const type of this.withObjects) for (const tag of this.tags.values()) this.setTag(tag, type);
    for (const layout of [...this.made.values()]) this.allowForNewVariables(layout);
  }

  /** All that is new since the last call. */
  take(): Pick<Additions, "tags" | "tagged" | "lateFields"> & { layouts: LayoutRow[]; fresh: Layout[] } {
    const layouts: LayoutRow[] = [];
    // The zero of a field can add to the list.
    for (const layout of this.fresh) layouts.push(this.rowOf(layout));
    const taken = { ...this.changes, layouts, fresh: this.fresh };
    [this.fresh, this.changes] = [[], { tags: [], tagged: [], lateFields: [] }];
    return taken;
  }

  private rowOf({ type, fields }: Layout): LayoutRow {
    const row: LayoutRow = { type: this.rows.idOf(type), fields: fields.map((field) => [field.property, this.zeroOf(field.type)]) };
    const [element, count] = asInstanceOf(type, this.program.staticArray)?.args ?? [];
    if (element)
      row.elements = { count: Number((count as NumberArgument).value), typedArray: typedArrayFor(element), zero: this.zeroOf(element) };
    return row;
  }

  private allowForNewVariables({ type, fields }: Layout): void {
    const variables = isNominal(type) ? unlessInvalid(() => instanceVariables(type)) : undefined;
    if (!variables || variables.size <= fields.length) return;
    const late = [...variables.values()].filter(({ name }) => !fields.some(({ property }) => property === fieldName(name)));
    const lateField = (variable: string, of: Type): LateField => ({ type: type.id, variable, nilable: isSubtype(this.program.nil, of) });
    this.changes.lateFields.push(...late.map((variable) => lateField(variable.name, variable.type)));
    if (this.members.has(type))
      for (const property of late.map(({ name }) => fieldName(name)))
        this.gainedBy.set(property, [...(this.gainedBy.get(property) ?? []), type]);
    this.make(type);
  }

  private setTag({ property, answer, usual, unusual }: Tag, type: Type, again = false): void {
    const given = answer(type);
    if (given === (again ? usual : (unusual.get(type) ?? usual))) return;
    unusual.set(type, given);
    this.changes.tagged.push([type.id, property, given]);
  }

  /** A class that comes later than its family has a shape of its own. */
  private makeFamily(type: Type): void {
    const head = headOf(type);
    if (!head || this.heads.has(head)) return;
    this.heads.add(head);
    const layouts = membersBelow(head).map((member) => this.make(member));
    const family = layouts.filter(({ fields }) => !fields.some((field) => field.halves));
    for (const layout of family) {
      layout.family = family;
      this.members.add(layout.type);
    }
  }

  private make(type: Type): Layout {
    const fields = fieldsOf(type);
    for (const field of fields) {
      // A subclass follows suit, since code that was written before it existed can meet its objects.
      if (isWide(field.type) && ancestorsOf(type).some(({ id }) => this.toHalve.has(`${id} ${field.property}`)))
        field.halves = { high: `${field.property}$high`, low: `${field.property}$low` };
    }
    const layout = { type, fields };
    this.made.set(type, layout);
    this.withObjects.add(type);
    this.fresh.push(layout);
    for (const tag of this.tags.values()) this.setTag(tag, type, true);
    const isClassOfClass = type.kind === "metaclass" && type.instance.kind === "metaclass";
    for (const holder of isClassOfClass ? [] : this.askedForClass) if (isSubtype(type, holder)) this.classValue(type);
    return layout;
  }
}
