/**
 * The JavaScript class behind each concrete type: objects, structs, tuples, class values and boxes.
 *
 * The classes do not inherit from one another. Each prototype carries its type, and its answer to each tag, so a
 * test of a type is one load and stays right as subtypes appear.
 */
import { fieldName } from "../image/escape.js";
import { isBoxable } from "../image/format.js";
import type { LateField, LayoutRow, Zero } from "../image/format.js";
import { Fault } from "./fault.js";
import type { Type, TypeTable } from "./types.js";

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

/** Takes the fields in order. */
type Constructor = (new (...fields: unknown[]) => CrystalObject) & { prototype: CrystalObject };

export interface Layout extends Omit<LayoutRow, "type"> {
  construct: Constructor;
}

type TypedArrays = Record<string, new (size: number) => ArrayLike<number>>;

/** What the objects of an outgrown layout have in place of a variable that came later. */
function lateField(owner: Type, { variable, nilable }: LateField): PropertyDescriptor {
  return {
    configurable: true,
    get(): null {
      if (nilable) return null;
      throw new Fault("Exception", `this ${owner.name} has no ${variable}: it was made before that variable was added to its type`);
    },
    set(this: object, value: unknown): void {
      Object.defineProperty(this, fieldName(variable), { value, writable: true, enumerable: true });
    },
  };
}

/** The classes that share one JavaScript class. Each object has its own `$id`, by which it looks up what a prototype would hold. */
class Family {
  private readonly tables = new Map<string, unknown[]>();
  /** For each member, the variables that it has gained, in order. */
  private readonly gained: ([property: string, descriptor: PropertyDescriptor][] | undefined)[] = [];
  /** How many of those each object knows of. */
  private readonly known = new WeakMap<CrystalObject, number>();
  greatestId = 0;

  constructor(readonly prototype: CrystalObject) {}

  answer(id: number, property: string, answer: unknown): void {
    const usual = (Object.getPrototypeOf(this.prototype) as CrystalObject)[property];
    if (!this.tables.has(property)) {
      const answers: unknown[] = [null];
      this.tables.set(property, answers);
      Object.defineProperty(this.prototype, property, {
        get(this: CrystalObject): unknown {
          return answers[this.$id];
        },
      });
    }
    const table = this.tables.get(property)!;
    while (table.length <= this.greatestId) table.push(usual);
    table[id] = answer;
  }

  gain(id: number, property: string, descriptor: PropertyDescriptor): void {
    (this.gained[id] ??= []).push([property, descriptor]);
  }

  /** A late variable goes on the object itself, since a blank that it has for a relative would hide one on the prototype. */
  update(object: CrystalObject): void {
    const gained = this.gained[object.$id];
    if (!gained || Object.getPrototypeOf(object) !== this.prototype) return;
    for (const [property, descriptor] of gained.slice(this.known.get(object))) Object.defineProperty(object, property, descriptor);
    this.known.set(object, gained.length);
  }
}

export class Layouts {
  private readonly current: (Layout | undefined)[] = [];
  /** For each type, the prototypes of all the layouts that it has had. */
  private readonly prototypes: (CrystalObject[] | undefined)[] = [];
  private readonly classValues: (CrystalObject | undefined)[] = [];
  /** They hold the usual answer of each tag. */
  private readonly roots = [CrystalObject, Box].map(({ prototype }) => Object.create(prototype) as CrystalObject);
  private readonly families = new Map<Constructor, Family>();
  private readonly familyOf: (Family | undefined)[] = [];
  private rows: readonly LayoutRow[] = [];

  /** `request` has the image extended with what it lacks. */
  constructor(
    private readonly types: TypeTable,
    private readonly request: (what: "layout" | "classValue", type: Type) => void,
  ) {}

  of(type: Type): Layout {
    if (!this.current[type.id]) this.request("layout", type);
    return this.current[type.id]!;
  }

  /** The one object that stands for a type. */
  classValue({ base }: Type): CrystalObject {
    if (!this.classValues[base.id]) this.request("classValue", base);
    return this.classValues[base.id]!;
  }

  zeroOf(zero: Zero): unknown {
    if (!zero) return zero;
    const { construct, fields, elements } = this.of(this.types.withId(zero[0]));
    if (!elements) return new construct(...fields.map(([, each]) => this.zeroOf(each)));
    const { count, typedArray } = elements;
    if (typedArray) return new construct(new (globalThis as unknown as TypedArrays)[typedArray](count));
    return new construct(Array.from({ length: count }, () => this.zeroOf(elements.zero)));
  }

  /** Comes before the script that defines their classes. */
  expect(rows: readonly LayoutRow[]): void {
    this.rows = rows;
  }

  /** Called by that script, for the row at `index`. */
  define(index: number, construct: Constructor, accessors?: object): void {
    const { type: id, fields, elements } = this.rows[index];
    const type = this.types.withId(id);
    const root = this.roots[Number(isBoxable(type.shape))];
    const prototype = Object.create(root, (accessors && Object.getOwnPropertyDescriptors(accessors))!) as CrystalObject;
    construct.prototype = Object.assign(prototype, { $type: type, $id: id });
    this.current[id] = { fields, elements, construct };
    (this.prototypes[id] ??= []).push(prototype);
    if (type.instance) this.classValues[type.instance.id] = new construct();
  }

  /** Called by that script, for the row of a class whose constructor gives an object of the class `shared`. */
  defineMember(index: number, construct: Constructor, shared: Constructor): void {
    const { type: id, fields } = this.rows[index];
    if (!this.families.has(shared))
      this.families.set(shared, new Family((shared.prototype = Object.create(this.roots[0]) as CrystalObject)));
    const family = (this.familyOf[id] = this.families.get(shared)!);
    family.greatestId = Math.max(family.greatestId, id);
    family.answer(id, "$type", this.types.withId(id));
    this.current[id] = { fields, construct };
    this.prototypes[id] = [];
  }

  /** Called by that script, for a struct that must be copied on assignment. */
  copyWith(id: number, copierFor: (construct: Constructor) => () => CrystalObject): void {
    const { construct } = this.current[id]!;
    construct.prototype.$copy = copierFor(construct);
  }

  addTag(property: string, usual: unknown): void {
    for (const root of this.roots) root[property] = usual;
  }

  tag(id: number, property: string, answer: unknown): void {
    for (const prototype of this.prototypes[id]!) prototype[property] = answer;
    this.familyOf[id]?.answer(id, property, answer);
  }

  outgrow(late: LateField): void {
    const descriptor = lateField(this.types.withId(late.type), late);
    for (const prototype of this.prototypes[late.type]!) Object.defineProperty(prototype, fieldName(late.variable), descriptor);
    this.familyOf[late.type]?.gain(late.type, fieldName(late.variable), descriptor);
    this.current[late.type] = undefined;
  }

  /** Comes before any use of a variable that a member of a family has gained. */
  update(object: CrystalObject): void {
    this.familyOf[object.$id]?.update(object);
  }
}
