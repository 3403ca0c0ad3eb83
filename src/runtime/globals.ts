/** Where constants and class variables live. */
import type { Suspendable } from "./context.js";
import { Fault } from "./fault.js";

/** `value` is missing until the global is initialized. */
export interface Slot {
  value?: unknown;
}

type Conversion = (value: unknown) => unknown;

/** With a class of its own, V8 can see that a slot's value never changes and fold it into optimized code. */
export function newSlot(value: unknown): Slot {
  const slot = new (class GlobalSlot {})() as Slot;
  if (value !== undefined) slot.value = value;
  return slot;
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
