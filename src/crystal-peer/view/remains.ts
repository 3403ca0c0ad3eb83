/**
 * Lets `rb_finalize` see an object that JavaScript has collected.
 *
 * Only a collection can tell that a cycle through both heaps is dead, and it cannot give an object back. So
 * the object, and all that it leads to, is written down first. Afterwards each part is the original if that
 * is still alive, and is otherwise built again. The ways back to a peer are left out, which is what breaks
 * the cycle: they are of no use to a hook that cannot call one.
 */
import { knownAddress, restoreAddress } from "../../runtime/collections/addresses.js";
import { CrystalObject } from "../../runtime/values.js";
import { type Estate, Reference } from "../../exchange/index.js";
import { RELEASED } from "./rb-ref.js";

type Fields = Record<string, unknown>;

/** Only a proc that can suspend, and so has a generator `g`, can call a peer. */
const leadsToPeer = (value: unknown): boolean =>
  typeof value === "function" ? "g" in value : value instanceof Reference && value.language !== "crystal" && value.kind !== "string";

const isObject = (value: unknown): value is object => typeof value === "function" || (typeof value === "object" && value !== null);

/** What is not taken apart is kept whole, with whatever it holds. */
const hasParts = (value: unknown): boolean => value instanceof CrystalObject || (Array.isArray(value) && value.some(isObject));

class Remains {
  readonly original: WeakRef<object>;
  /** The fields or elements, in which Remains stand for objects. None for a way to a peer. */
  readonly parts: Fields | undefined;
  readonly prototype: object;
  readonly address: number | undefined;
  rebuilt: Fields | undefined;

  constructor(object: object) {
    this.original = new WeakRef(object);
    this.parts = leadsToPeer(object) ? undefined : ((Array.isArray(object) ? object.slice() : { ...object }) as Fields);
    this.prototype = Object.getPrototypeOf(object) as object;
    this.address = knownAddress(object);
  }
}

/** Replaces each part, also of those that `replace` adds to the list meanwhile. Object graphs are too deep for recursion. */
function replaceParts(pending: Fields[], replace: (part: unknown) => unknown): void {
  for (let parts; (parts = pending.pop());) for (const key of Object.keys(parts)) parts[key] = replace(parts[key]);
}

/** What `rebuild` needs. It keeps nothing alive that could lead to a peer, but for what closures hold. */
export function remainsOf(value: unknown, estate: Estate): unknown {
  const top = { value };
  const pending: Fields[] = [top];
  replaceParts(pending, (part) => {
    if (!isObject(part)) return part;
    const known = estate.get(part);
    if (known || !(hasParts(part) || leadsToPeer(part))) return known ?? part;
    const remains = new Remains(part);
    estate.set(part, remains);
    if (remains.parts) pending.push(remains.parts);
    return remains;
  });
  return top.value;
}

export function rebuild(remains: unknown): unknown {
  const top = { value: remains };
  const pending: Fields[] = [top];
  replaceParts(pending, (part) => {
    if (!(part instanceof Remains)) return part;
    const { parts, prototype, address } = part;
    const found = part.original.deref() ?? part.rebuilt;
    if (found || !parts) return found ?? RELEASED;
    const object = (part.rebuilt = Array.isArray(parts) ? parts : Object.assign(Object.create(prototype) as Fields, parts));
    if (address !== undefined) restoreAddress(object, address);
    pending.push(object);
    return object;
  });
  return top.value;
}
