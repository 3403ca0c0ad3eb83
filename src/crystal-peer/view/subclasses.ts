/**
 * A peer's subclasses of Crystal's classes, and its classes that include Crystal's modules. `ruby/lib/zoisite/subclassing.rb`
 * and `src/node/imports/subclasses.ts` are the other end.
 *
 * Only an object that the peer has itself made gets overrides, so a guest cannot change how its host's objects behave.
 */
import { GuestError, Reference, SUBCLASSING, driveBlocking, refusal, settle } from "../../exchange/index.js";
import type { Conversation, Keywords, Method, Outcome, Value } from "../../exchange/index.js";
import type { OverridableMethod } from "../../image/surface.js";
import type { Type } from "../../runtime/types.js";
import type { View } from "./view.js";
import { CrystalInstance, ownObject } from "./crystal-instance.js";
import type { CrystalType } from "./crystal-type.js";
import { type Linked, Overrides } from "./overrides.js";
import { RemoteLinks } from "./remote-links.js";

/** The method by which a peer's object says which of Crystal's modules it includes. */
const IMPLEMENTS = "__zoisite_implements";

/** The peer's number for its class, the name of that, and the names of the methods that it overrides. */
type Family = [id: number, className: string, names: string[]];

const malformed = (): GuestError => refusal("ArgumentError", "a subclass is described by a number, a name and the names of its methods");

function familyIn(value: Value): Family {
  if (!Array.isArray(value) || typeof value[0] !== "number" || typeof value[1] !== "string" || !Array.isArray(value[2])) throw malformed();
  return value as Family;
}

function linkIn(value: Value): Reference {
  if (value instanceof Reference && value.kind === "callable") return value;
  throw malformed();
}

const linkedIn = (value: Value): Linked | undefined =>
  value instanceof CrystalInstance && value.crystalType.form === "class" ? (value.value as Linked) : undefined;

export class Subclasses {
  private readonly families = new Map<string, Overrides>();
  /** The carrier of each type that has been opened, or the type itself. */
  private readonly opened = new Map<CrystalType, CrystalType>();
  /** For each peer's object, those that stand for it as a module's type. */
  private readonly standIns = new WeakMap<Reference, CrystalInstance[]>();
  /** Copies that the peer has made of its own objects, and has yet to link. */
  private readonly copies = new WeakMap<object, Overrides>();
  private readonly warned = new Set<string>();

  private readonly remote: RemoteLinks;
  /** Whether any object has overrides. */
  exist = false;

  constructor(private readonly view: View) {
    this.remote = new RemoteLinks(view);
  }

  /** The peer reaches Crystal's method of a name that it overrides only through `super`. */
  isSuper(receiver: Reference, name: string): boolean {
    const overrides = linkedIn(receiver)?.$overrides;
    return overrides?.view === this.view && overrides.has(name);
  }

  callSuper(receiver: Reference, name: string, call: () => Outcome): Outcome {
    const object = linkedIn(receiver)!;
    const overrides = object.$overrides!;
    overrides.passed = { object, name };
    try {
      return call();
    } catch (error) {
      overrides.passed = undefined;
      throw error;
    }
  }

  /** The one class method through which a peer does all this but construct. */
  method(type: CrystalType): Method {
    return { invoke: (_, [operation, ...args], keywords, block) => this.perform(type, operation, args, keywords, block) };
  }

  /** `new`, which with one more keyword makes an object of the peer's subclass. `plain` is missing for an abstract class. */
  constructing(type: CrystalType, plain: Method | undefined, refuse: () => GuestError): Method {
    const invoke: Method["invoke"] = (receiver, args, keywords, block) => {
      if (keywords?.has(SUBCLASSING)) return this.construct(type, plain, args, keywords, block);
      if (!plain) throw refuse();
      return plain.invoke(receiver, args, keywords, block);
    };
    return { copyDepth: plain?.copyDepth, borrowsBlock: plain?.borrowsBlock, invoke };
  }

  /** `dup`, which notes the copies that may be linked. */
  copying(plain: Method): Method {
    const { copies, view } = this;
    function* copy(original: Overrides, outcome: Outcome): Conversation {
      const made = yield* settle(outcome);
      if (made instanceof CrystalInstance) copies.set(made, original);
      return made;
    }
    const invoke: Method["invoke"] = (receiver, ...rest) => {
      const overrides = linkedIn(receiver)?.$overrides;
      return overrides?.view === view ? copy(overrides, plain.invoke(receiver, ...rest)) : plain.invoke(receiver, ...rest);
    };
    return { invoke };
  }

  /** The Crystal object that stands for a peer's object where a module is wanted, if that object includes one that fits. */
  standIn(given: Value, wanted: Type): CrystalInstance | undefined {
    const value = ownObject(given);
    if (!(value instanceof Reference) || value.kind !== "object" || !this.mayBeIncluded(wanted)) return undefined;
    const fits = ({ crystalType }: CrystalInstance): boolean => crystalType.isA(wanted);
    const known = this.standIns.get(value) ?? [];
    if (known.some(fits)) return known.find(fits);
    const [link, included] = this.askIncludes(value);
    const [module, family] = included.find(([each]) => this.view.owns(each.exposed) && each.exposed.isA(wanted)) ?? [];
    const carrier = module?.isWrapped ? this.open(module) : undefined;
    if (!carrier || carrier === module) return undefined;
    const object = this.view.snippets.lazy("Zoisite0.allocate", { types: [carrier.exposed] })() as Linked;
    const instance = new CrystalInstance(carrier, carrier.exposed, Object.assign(object, { $standsFor: value }));
    this.link(instance, link, this.overridesOf(module!, familyIn(family!)));
    this.standIns.set(value, [...known, instance]);
    return instance;
  }

  /** For an object that has been copied from another process. */
  relink(object: Linked, parent: CrystalType, family: Family, link: Reference, standsFor: Reference | undefined): void {
    const type = this.open(parent);
    const instance = standsFor
      ? new CrystalInstance(type, type.exposed, Object.assign(object, { $standsFor: standsFor }))
      : type.referenceTo(object);
    this.link(instance, link, this.overridesOf(parent, family));
    if (standsFor) this.standIns.set(standsFor, [...(this.standIns.get(standsFor) ?? []), instance]);
  }

  private link(instance: Value, link: Value, overrides: Overrides, isRemote: Value = false): void {
    const object = linkedIn(instance);
    if (!object || object.$overrides) return;
    Object.assign(object, { $link: linkIn(link), $overrides: overrides });
    this.exist = true;
    if (isRemote === true) this.remote.add(instance as CrystalInstance);
  }

  private mayBeIncluded(wanted: Type): boolean {
    return wanted.form === "module" && wanted.isUsers;
  }

  private askIncludes(object: Reference): [link: Value, included: [CrystalType, Value][]] {
    const link = linkedIn(object)?.$link;
    if (object.language !== "ruby" && !(link instanceof Reference)) return [null, []];
    try {
      const asked = link instanceof Reference ? link.call([IMPLEMENTS, [], new Map(), null]) : object.send(IMPLEMENTS, []);
      const answer = driveBlocking(settle(asked));
      const pairs = Array.isArray(answer) && Array.isArray(answer[1]) ? answer[1] : [];
      const isModule = (pair: Value): boolean => Array.isArray(pair) && pair[0] instanceof Reference && "exposed" in pair[0];
      return [(answer as Value[] | null)?.[0] ?? null, pairs.filter(isModule) as [CrystalType, Value][]];
    } catch (error) {
      if (error instanceof GuestError) return [null, []];
      throw error;
    }
  }

  private overridable(type: CrystalType): OverridableMethod[] | undefined {
    const { wrapping, isWrapped, exposed } = type;
    const all = isWrapped && !wrapping?.bare ? this.view.context.ask("overridableMethods", exposed) : null;
    return all?.filter(({ target }) => !wrapping?.instanceExclusions?.includes(target));
  }

  /** Gives the type to make objects of. */
  private open(type: CrystalType): CrystalType {
    let made = this.opened.get(type);
    if (made) return made;
    const carrier = this.view.context.ask("openToSubclasses", type.exposed);
    made = carrier ? this.view.typeFor(carrier) : type;
    if (carrier) made.face = type;
    this.opened.set(type, made);
    return made;
  }

  private methodsFor(type: CrystalType, className: string, names: string[]): Overrides["methods"] {
    const methods = this.overridable(type)?.filter(({ name }) => names.includes(name)) ?? [];
    if (methods.length > 0) this.open(type);
    for (const { name, isAbstract } of methods.filter((method) => method.yields)) {
      const warning = `warning: Crystal's own calls do not reach ${className}#${name}, since ${type.label("instance", name)} yields`;
      if (!isAbstract && !this.warned.has(warning)) this.view.warn(`${warning}: capture its block with \`&block\``);
      this.warned.add(warning);
    }
    const reached = new Map(methods.filter((method) => !method.yields).map(({ name, target }) => [target, name]));
    if (reached.size > 0) this.view.context.ask("expectOverrides", type.exposed, [...reached.keys()]);
    return reached;
  }

  /** All the objects of a class share this, so that a method which it gains later holds for them too. */
  private overridesOf(type: CrystalType, [id, className, names]: Family): Overrides {
    const key = `${type.exposed.id} ${id} ${className}`;
    const overrides = this.families.get(key) ?? new Overrides(this.view, className);
    if (overrides.names !== names.join()) [overrides.methods, overrides.names] = [this.methodsFor(type, className, names), names.join()];
    this.families.set(key, overrides);
    return overrides;
  }

  private *construct(type: CrystalType, plain: Method | undefined, args: Value[], given: Keywords, block?: Reference): Conversation {
    const subclass = given.get(SUBCLASSING)!;
    const [link, family, isRemote] = Array.isArray(subclass) ? subclass : [null, null];
    const others = new Map([...given].filter(([name]) => name !== SUBCLASSING));
    const keywords = others.size > 0 ? others : undefined;
    if (!this.overridable(type)) throw refusal("TypeError", `${type.className} cannot be subclassed outside Crystal`);
    const overrides = this.overridesOf(type, familyIn(family));
    const maker = type.exposed.isAbstract ? this.open(type) : type;
    if (maker === type && !plain) throw refusal("NoMethodError", `${type.className} shows no constructor`);
    const made = yield* settle((maker === type ? plain! : maker.classMethod("new")).invoke(maker, args, keywords, block));
    this.link(made, link, overrides, isRemote);
    return made;
  }

  private perform(type: CrystalType, operation: Value, [first, second]: Value[], keywords?: Keywords, block?: Reference): Outcome {
    const object = linkedIn(ownObject(first ?? null));
    switch (operation) {
      case "methods":
        return this.overridable(type)?.map(({ name }) => name) ?? null;
      case "class changed":
        this.overridesOf(type, familyIn(first));
        return null;
      case "object changed": {
        const [, className, names] = familyIn(second);
        if (object?.$overrides?.view !== this.view) return null;
        object.$overrides = Object.assign(new Overrides(this.view, className), { methods: this.methodsFor(type, className, names) });
        return null;
      }
      case "copied": {
        const overrides = this.copies.get(ownObject(first) as object);
        if (overrides && Array.isArray(second)) this.link(ownObject(first), second[0], overrides, second[1]);
        return null;
      }
      case "call": {
        const [name, ...args] = second as [string, ...Value[]];
        const standIn = this.overridable(type)?.some((method) => method.name === name) ? this.standIn(first, type.exposed) : undefined;
        if (!standIn) throw refusal("NoMethodError", `undefined method '${name}' for this ${type.className}`);
        return standIn.send(name, args, keywords, block);
      }
      default:
        throw malformed();
    }
  }
}
