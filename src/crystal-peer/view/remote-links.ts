/**
 * Frees the objects of subclasses that live in another process.
 *
 * Such an object and its Crystal half hold each other, and no collector sees both heaps. So from time to time each half is
 * copied and held weakly through one collection. If it does not survive, nothing in Crystal referred to it: the copy takes
 * its place, and the link lets go of the peer's object until the peer next uses it.
 */
import { type Reference, driveBlocking, settle } from "../../exchange/index.js";
import { collectJavaScriptHeap } from "../../host/system.js";
import type { Value } from "../../exchange/index.js";
import { knownAddress, restoreAddress } from "../../runtime/collections/addresses.js";
import type { View } from "./view.js";
import type { CrystalInstance } from "./crystal-instance.js";
import type { Linked } from "./overrides.js";

const FEWEST_BETWEEN_SWEEPS = 2000;

const tell = (link: Reference, request: string, args: Value[]): unknown => driveBlocking(settle(link.call([request, args, null, null])));

function setValue(instance: CrystalInstance, value: unknown): void {
  Object.defineProperty(instance, "value", { value, writable: true, configurable: true, enumerable: true });
}

/** Made apart from the sweep, so that nothing there holds the original. */
function weaken(instance: CrystalInstance): { original: WeakRef<Linked>; copy: Linked; address: number | undefined } {
  const object = instance.value as Linked;
  setValue(instance, undefined);
  const copy = Object.assign(Object.create(Object.getPrototypeOf(object) as object) as Linked, object);
  return { original: new WeakRef(object), copy, address: knownAddress(object) };
}

export class RemoteLinks {
  /** Those whose links hold their objects. */
  private holding: WeakRef<CrystalInstance>[] = [];
  private sweepAt = FEWEST_BETWEEN_SWEEPS;

  constructor(private readonly view: View) {}

  add(instance: CrystalInstance): void {
    if (this.holding.length >= this.sweepAt) this.sweep();
    this.holding.push(new WeakRef(instance));
  }

  private sweep(): void {
    const instances = this.holding.flatMap((weak) => weak.deref() ?? []);
    const weakened = instances.map(weaken);
    collectJavaScriptHeap();
    this.holding = [];
    const links = instances.flatMap((instance, index) => {
      const { original, copy, address } = weakened[index];
      const survivor = original.deref();
      if (survivor) {
        setValue(instance, survivor);
        this.holding.push(new WeakRef(instance));
        return [];
      }
      if (address !== undefined) restoreAddress(copy, address);
      this.holdAtNextUse(instance, copy);
      return [copy.$link as Reference];
    });
    this.sweepAt = Math.max(FEWEST_BETWEEN_SWEEPS, 2 * this.holding.length);
    if (links.length > 0) tell(links[0], "(let go)", links);
  }

  private holdAtNextUse(instance: CrystalInstance, copy: Linked): void {
    this.view.instances.set(copy, instance);
    const get = (): Linked => {
      setValue(instance, copy);
      this.holding.push(new WeakRef(instance));
      tell(copy.$link as Reference, "(hold)", [1]);
      return copy;
    };
    Object.defineProperty(instance, "value", { get, configurable: true });
  }
}
