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

export class Layouts {
  private readonly current: (Layout | undefined)[] = [];
  /** For each type, the prototypes of all the layouts that it has had. */
  private readonly prototypes: (CrystalObject[] | undefined)[] = [];
  private readonly classValues: (CrystalObject | undefined)[] = [];
  /** They hold the usual answer of each tag. */
  private readonly roots = [CrystalObject, Box].map(({ prototype }) => Object.create(prototype) as CrystalObject);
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
  }

  outgrow(late: LateField): void {
    const descriptor = lateField(this.types.withId(late.type), late);
    for (const prototype of this.prototypes[late.type]!) Object.defineProperty(prototype, fieldName(late.variable), descriptor);
    this.current[late.type] = undefined;
  }
}
