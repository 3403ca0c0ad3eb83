/**
 * The JavaScript class behind each concrete type: objects, structs, tuples, class values and boxes.
 *
 * The classes do not inherit from one another. Each prototype carries its type, and a tag for each
 * question that code asks about types, so a test is one load and stays right as subtypes appear.
 */
import vm from "node:vm";
import { fieldName, identifier, itemName } from "../image/escape.js";
import { fixVariables, instanceVariables, unlessInvalid } from "../crystal/types/declare/index.js";
import { ancestorsOf, isSubtype } from "../crystal/types/model/hierarchy.js";
import type { InstanceVariable } from "../crystal/types/model/members.js";
import type { Program } from "../crystal/types/model/program.js";
import { asNamedTuple, asTuple, devirtualize, isNominal } from "../crystal/types/model/types.js";
import type { DeclaredType, Type } from "../crystal/types/model/types.js";
import { Fault } from "./fault.js";
import { highHalf, joinSigned, joinUnsigned, lowHalf } from "./numbers/halves.js";
import { isBoxable, isWide, shapeOf } from "../crystal/representation/shapes.js";

export abstract class CrystalObject {
  [property: string]: unknown;
  /** The value's run-time type. For a class value that is a metaclass. */
  declare readonly $type: Type;
  declare readonly $id: number;

  /** A mutable struct overrides this. */
  $copy(): CrystalObject {
    return this;
  }
}

/** A number, proc or bare object inside a union that could not otherwise tell its type. */
export abstract class Box extends CrystalObject {
  declare readonly $value: unknown;
}

export interface Field {
  property: string;
  type: Type;
  /** A 64-bit field that is kept as two Int32 properties. `property` is then an accessor. */
  halves?: { high: string; low: string };
}

export interface Layout {
  type: Type;
  fields: readonly Field[];
  /** Takes the fields in order. */
  construct: (new (...fields: unknown[]) => CrystalObject) & { prototype: CrystalObject };
}

function fieldsOf(type: Type): Field[] {
  if (isBoxable(shapeOf(type))) return [{ property: "$value", type }];
  const tuple = asTuple(type) ?? asNamedTuple(type);
  if (tuple) return tuple.args.map((item, index) => ({ property: itemName(index), type: item }));
  if (!isNominal(type)) return [];
  fixVariables(type);
  return [...instanceVariables(type).values()].map((variable) => ({ property: fieldName(variable.name), type: variable.type }));
}

/** What the objects of an outgrown layout have in place of a variable that came later. */
function lateField(owner: Type, { name, type }: InstanceVariable): PropertyDescriptor {
  return {
    configurable: true,
    get(): null {
      if (isSubtype(type.program.nil, type)) return null;
      throw new Fault("Exception", `this ${owner.toString()} has no ${name}: it was made before that variable was added to its type`);
    },
    set(this: object, value: unknown): void {
      Object.defineProperty(this, fieldName(name), { value, writable: true, enumerable: true });
    },
  };
}

function storeOf({ property, halves }: Field, param: string): string {
  return halves ? `this.${halves.high} = highHalf(${param}); this.${halves.low} = lowHalf(${param});` : `this.${property} = ${param};`;
}

function accessorOf(field: Field): string {
  const { property, type, halves } = field;
  const join = (type as DeclaredType).numberKind === "i64" ? "joinSigned" : "joinUnsigned";
  const read = `${join}(this.${halves!.high}, this.${halves!.low})`;
  return `get ${property}() { return ${read}; }, set ${property}(value) { ${storeOf(field, "value")} }`;
}

/** Each class has code of its own, so that V8 sees one kind of object in it. */
function defineClass(type: Type, fields: readonly Field[]): Layout["construct"] {
  const params = fields.map((_, index) => `f${index}`);
  const stores = fields.map((field, index) => storeOf(field, params[index]));
  const accessors = fields.filter((field) => field.halves).map(accessorOf);
  const constructor = `function ${identifier(String(type), type.id)}(${params.join(", ")}) { ${stores.join(" ")} }`;
  const imports = { highHalf, lowHalf, joinSigned, joinUnsigned };
  const define = vm.compileFunction(`return [${constructor}, { ${accessors.join(", ")} }]`, Object.keys(imports));
  const [construct, members] = define(...Object.values(imports)) as [Layout["construct"], object];
  const parent = isBoxable(shapeOf(type)) ? Box : CrystalObject;
  const prototype = Object.create(parent.prototype, Object.getOwnPropertyDescriptors(members)) as CrystalObject;
  construct.prototype = Object.assign(prototype, { $type: type, $id: type.id });
  return construct;
}

export class Layouts {
  /** Set by the linker, which gives mutable structs their `$copy`. */
  onLayout: (layout: Layout) => void = () => {};
  readonly made = new Map<Type, Layout>();
  private readonly classValues = new Map<Type, CrystalObject>();
  private readonly tags = new Map<string, { property: string; answer: (type: Type) => unknown }>();
  private readonly toHalve = new Set<string>();
  private readonly outgrown: Layout[] = [];
  private refreshedVersion = 0;

  constructor(private readonly program: Program) {}

  of(type: Type): Layout {
    return this.made.get(type) ?? this.make(type);
  }

  /** Asks that a 64-bit field be kept as halves. For a type that already has its layout this comes too late, and changes nothing. */
  halve(type: Type, property: string): void {
    this.toHalve.add(`${type.id} ${property}`);
  }

  /** The one object that stands for a type. */
  classValue(type: Type): CrystalObject {
    const metaclass = devirtualize(type).metaclass;
    let value = this.classValues.get(metaclass);
    if (!value) this.classValues.set(metaclass, (value = new (this.of(metaclass).construct)()));
    return value;
  }

  /** A property by which every object, of a present or future type, gives its type's answer to the question that `key` names. */
  tagFor(key: string, hint: string, answer: (type: Type) => unknown): string {
    const known = this.tags.get(key);
    if (known) return known.property;
    const property = `$${identifier(hint, this.tags.size)}`;
    this.tags.set(key, { property, answer });
    for (const { type, construct } of this.all()) construct.prototype[property] = answer(type);
    return property;
  }

  /** Code loaded later can give a module or a variable to a type that already has objects. */
  refresh(): void {
    if (this.refreshedVersion === this.program.hierarchyVersion) return;
    this.refreshedVersion = this.program.hierarchyVersion;
    for (const layout of this.all()) {
      this.setTags(layout);
      this.allowForNewVariables(layout);
    }
  }

  private all(): Layout[] {
    return [...this.made.values(), ...this.outgrown];
  }

  private allowForNewVariables(layout: Layout): void {
    const { type, fields, construct } = layout;
    const variables = isNominal(type) ? unlessInvalid(() => instanceVariables(type)) : undefined;
    if (!variables || variables.size <= fields.length) return;
    for (const variable of variables.values()) {
      const property = fieldName(variable.name);
      if (!fields.some((field) => field.property === property))
        Object.defineProperty(construct.prototype, property, lateField(type, variable));
    }
    if (this.made.get(type) !== layout) return;
    this.made.delete(type);
    this.outgrown.push(layout);
  }

  private setTags({ type, construct }: Layout): void {
    for (const { property, answer } of this.tags.values()) construct.prototype[property] = answer(type);
  }

  private make(type: Type): Layout {
    const fields = fieldsOf(type);
    for (const field of fields) {
      // A subclass follows suit, since code that was written before it existed can meet its objects.
      if (isWide(field.type) && ancestorsOf(type).some(({ id }) => this.toHalve.has(`${id} ${field.property}`)))
        field.halves = { high: `${field.property}$high`, low: `${field.property}$low` };
    }
    const layout = { type, fields, construct: defineClass(type, fields) };
    this.made.set(type, layout);
    this.setTags(layout);
    this.onLayout(layout);
    return layout;
  }
}

const layoutsByProgram = new WeakMap<Program, Layouts>();

export function layoutsOf(program: Program): Layouts {
  let layouts = layoutsByProgram.get(program);
  if (!layouts) layoutsByProgram.set(program, (layouts = new Layouts(program)));
  return layouts;
}
