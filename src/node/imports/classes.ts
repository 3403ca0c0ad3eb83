/** Builds a JavaScript class for each class, struct and enum of a guest, and an object for each module. */
import { GuestError, type Reference } from "../../exchange/index.js";
import type { ReflectedType } from "../../exchange/reflection.js";
import { GUEST_CLASS, INSPECT } from "../handle-registry.js";
import { defineHabits } from "./habits.js";
import type { Importer } from "./importer.js";
import { calleeOf, defineHidden, defineMethods } from "./members.js";
import { type Class, Subclasses } from "./subclasses.js";

export class Classes {
  private readonly byType = new WeakMap<Reference, Class | object>();
  /** The type of each class, and of each class's prototype. */
  private readonly types = new WeakMap<object, Reference>();
  /** An error carries only the name of its class. */
  private readonly byName = new Map<string, Class>();
  private readonly subclasses: Subclasses;

  constructor(
    private readonly importer: Importer,
    private readonly descriptions: WeakMap<Reference, ReflectedType>,
  ) {
    this.subclasses = new Subclasses(importer);
  }

  has(value: object): boolean {
    return this.types.has(value);
  }

  of(type: Reference): object {
    return this.byType.get(type) ?? this.create(type);
  }

  instantiate(type: Reference): object {
    return Object.create((this.of(type) as Class).prototype) as object;
  }

  /** Gives the types their members. Every type that they mention must have a description. */
  define(types: Reference[]): void {
    for (const type of types) this.defineMethods(type);
    for (const type of types) {
      for (const [name, value] of this.descriptionOf(type).constants) {
        Object.defineProperty(this.of(type), name, { value: this.importer.constant(value), enumerable: true, configurable: true });
      }
    }
  }

  private descriptionOf(type: Reference): ReflectedType {
    return this.descriptions.get(type)!;
  }

  private create(type: Reference): object {
    const { name, kind } = this.descriptionOf(type);
    const made = kind === "module" ? this.createModule(type) : this.createClass(type);
    this.byType.set(type, made);
    this.types.set(made, type);
    this.importer.caller.handles.makePermanent(made, type);
    defineHidden(made, GUEST_CLASS, name);
    return made;
  }

  private createModule(type: Reference): object {
    const { name } = this.descriptionOf(type);
    const isIncludedBy = (prototype: object | null): boolean => {
      const own = prototype && this.types.get(prototype);
      return Boolean(own && (this.descriptionOf(own).modules.includes(type) || isIncludedBy(Object.getPrototypeOf(prototype))));
    };
    const module = {};
    defineHidden(module, Symbol.toStringTag, name);
    defineHidden(module, Symbol.hasInstance, (value: unknown) => isIncludedBy(this.prototypeOf(value)));
    defineHidden(module, INSPECT, () => `[module ${name}]`);
    return module;
  }

  private createClass(type: Reference): Class {
    const { name, superclass } = this.descriptionOf(type);
    const construct = (target: Class, args: unknown[]): object => this.construct(type, target, args);
    const made = class {
      constructor(...args: unknown[]) {
        return construct(new.target, args);
      }
    };
    Object.defineProperty(made, "name", { value: name });
    if (superclass) {
      const parent = this.of(superclass) as Class;
      Object.setPrototypeOf(made, parent);
      Object.setPrototypeOf(made.prototype, parent.prototype);
    }
    const prototypeOf = (value: unknown): object | null => this.prototypeOf(value);
    defineHidden(made, Symbol.hasInstance, function (this: Class, value: unknown): boolean {
      const prototype = prototypeOf(value);
      return prototype === this.prototype || Object.prototype.isPrototypeOf.call(this.prototype, prototype as object);
    });
    defineHidden(made.prototype, GUEST_CLASS, name);
    defineHidden(made.prototype, Symbol.toStringTag, name);
    this.types.set(made.prototype, type);
    this.byName.set(`${type.language} ${name}`, made);
    return made;
  }

  /** What a guest raised is an instance of its exception's class, as well as a GuestError. */
  private prototypeOf(value: unknown): object | null {
    if (value instanceof GuestError) return this.byName.get(`${value.language} ${value.className}`)?.prototype ?? null;
    return Object(value) === value ? (Object.getPrototypeOf(value) as object | null) : null;
  }

  /** `target` is the class that `new` was written with, which may be a JavaScript subclass. */
  private construct(type: Reference, target: Class, args: unknown[]): object {
    const { importer } = this;
    const { name, classMethods } = this.descriptionOf(type);
    const constructor = classMethods.find((method) => method.name === "new");
    if (target !== this.of(type)) {
      const inherited = calleeOf({ language: type.language, prefix: `${name}.` }, constructor ?? { name: "new" });
      return this.subclasses.construct(type, this.descriptionOf(type), this.of(type) as Class, target, inherited, args);
    }
    if (!constructor) throw new TypeError(`${name} cannot be constructed: it is abstract, or shows no constructor`);
    const callee = calleeOf({ language: type.language, prefix: `${name}.` }, constructor);
    const made = importer.call(target, callee, args, importer.instanceConverter);
    if (Object(made) !== made) throw new TypeError(`${name}.new gave no object: call it as ${name}.new(...)`);
    return made as object;
  }

  private defineMethods(type: Reference): void {
    const { importer } = this;
    const description = this.descriptionOf(type);
    const { name, kind, classMethods, instanceMethods, constants } = description;
    const { language } = type;
    const made = this.of(type) as Class;
    // A parent's constructor would make the wrong class.
    if (kind !== "module") defineHidden(made, "new", undefined);
    defineMethods(importer, made, { language, prefix: `${name}.`, receiver: made }, classMethods, constants.keys());
    if (kind === "module") return;
    const owner = { language, prefix: `${name}#` };
    defineMethods(importer, made.prototype, owner, instanceMethods);
    defineHabits(importer, made.prototype, owner, description);
  }
}
