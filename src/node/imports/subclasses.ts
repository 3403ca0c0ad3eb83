/** Makes the objects of a JavaScript class that extends a Crystal one, so that Crystal's own calls reach its methods. */
import { type Reference, SUBCLASSING, type Value } from "../../exchange/index.js";
import { camelCase, javaScriptMembers } from "../../exchange/javascript-names.js";
import type { ReflectedType } from "../../exchange/reflection.js";
import { type Callee, sortArguments } from "./arguments.js";
import type { Importer } from "./importer.js";
import { takesNothing } from "./members.js";

export type Class = (new (...args: unknown[]) => object) & { prototype: object };

/** How to reach each override, by the Crystal method's name. */
type Overrides = Map<string, (object: Record<string, unknown>, args: unknown[]) => unknown>;

let lastNumber = 0;

export class Subclasses {
  private readonly known = new WeakMap<Class, [number: number, overrides: Overrides]>();

  constructor(private readonly importer: Importer) {}

  construct(type: Reference, description: ReflectedType, parent: Class, subclass: Class, callee: Callee, given: unknown[]): object {
    const { importer } = this;
    const { caller, converter, instanceConverter } = importer;
    const refusal = `${subclass.name} cannot extend ${description.name}`;
    if (caller.isRemote) throw new TypeError(`${refusal}: a sandbox makes objects asynchronously, and a constructor cannot wait`);
    if (!this.known.has(subclass)) {
      const names =
        type.language === "crystal" ? (caller.run("crystal", () => type.send(SUBCLASSING, ["methods"])) as string[] | null) : null;
      if (!names) throw new TypeError(`${refusal}: only a class that a Crystal program defines can be extended`);
      this.known.set(subclass, [++lastNumber, overridesIn(subclass, parent, description, names)]);
    }
    const [number, overrides] = this.known.get(subclass)!;
    const link = (name: string, args: unknown[], keywords: Map<symbol, unknown> | object, block: unknown): unknown => {
      const named = keywords instanceof Map ? Array.from(keywords, ([key, value]) => [key.description!, value]) : Object.entries(keywords);
      const options = named.length > 0 ? [Object.fromEntries(named.map(([key, value]) => [camelCase(key as string), value]))] : [];
      return overrides.get(name)!(made, [...args, ...options, ...(block ? [block] : [])]);
    };
    const start = (): ReturnType<Reference["send"]> => {
      const { args, keywords, block } = sortArguments(converter, callee, given, importer.isFunction);
      const family: Value = [converter.toReference(link), [number, subclass.name, [...overrides.keys()]]];
      return type.send("new", args, new Map([...(keywords ?? []), [SUBCLASSING, family]]), block);
    };
    const made = caller.run("crystal", start, instanceConverter) as Record<string, unknown>;
    return Object.setPrototypeOf(made, subclass.prototype) as object;
  }
}

function ownDescriptor(subclass: Class, parent: Class, key: string): PropertyDescriptor | undefined {
  for (let at = subclass.prototype; at !== parent.prototype; at = Object.getPrototypeOf(at) as object) {
    const found = Object.getOwnPropertyDescriptor(at, key);
    if (found) return found;
  }
  return undefined;
}

/** A method is overridden under any of the keys that JavaScript knows it by. */
function overridesIn(subclass: Class, parent: Class, { instanceMethods }: ReflectedType, names: string[]): Overrides {
  const unlisted = names.filter((name) => !instanceMethods.some((method) => method.name === name)).map((name) => ({ name }));
  const overrides: Overrides = new Map();
  for (const { key, getter, method = getter, setter } of javaScriptMembers([...instanceMethods, ...unlisted], takesNothing)) {
    const own = ownDescriptor(subclass, parent, key);
    if (own?.set && setter) overrides.set(setter.name, (object, [value]) => (object[key] = value));
    if (own?.get && method) overrides.set(method.name, (object) => object[key]);
    else if (typeof own?.value === "function" && method)
      overrides.set(method.name, (object, args) => (object[key] as (...given: unknown[]) => unknown)(...args));
  }
  return overrides;
}
