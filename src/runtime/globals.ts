/** Where constants and class variables live. */
import type { Global } from "../crystal/types/ir.js";
import type { Suspendable } from "./context.js";
import { Fault } from "./fault.js";
import { zeroOf } from "./values.js";

/** `value` is missing until the global is initialized. */
export interface Slot {
  value?: unknown;
}

type Conversion = (value: unknown) => unknown;

export class Globals {
  readonly slots = new Map<Global, Slot>();

  slotOf(global: Global): Slot {
    let slot = this.slots.get(global);
    if (slot) return slot;
    // With a class of its own, V8 can see that a slot's value never changes and fold it into optimized code.
    slot = new (class GlobalSlot {})() as Slot;
    if (!global.initializer) slot.value = zeroOf(global.type);
    this.slots.set(global, slot);
    return slot;
  }
}

const initializing = new WeakSet<Slot>();

export function initialize(slot: Slot, initializer: () => unknown, convert?: Conversion): unknown {
  if (slot.value !== undefined) return slot.value;
  if (initializing.has(slot)) throw new Fault("Exception", "Recursion while initializing class variables and/or constants");
  initializing.add(slot);
  try {
    const value = initializer();
    return (slot.value = convert ? convert(value) : value);
  } finally {
    initializing.delete(slot);
  }
}

/** If two fibers race to initialize a global, the first to finish gives it its value. */
export function* initializeSuspending(slot: Slot, initializer: () => Suspendable, convert?: Conversion): Suspendable {
  if (slot.value !== undefined) return slot.value;
  const value = yield* initializer();
  return (slot.value ??= convert ? convert(value) : value);
}
