/** What the scheduler keeps of fibers, of the generators that run in them, and of their waiting. */
import type { Wait } from "../../host/loop.js";
import type { Timer } from "../../host/timers.js";
import type { Suspendable } from "../context.js";
import type { Scheduler } from "./scheduler.js";

/** The outcome of a Waiter that nothing can ever wake. */
export const DEADLOCK = -1;

/** What the library's Fiber stands for. A call from outside that is nested in it adds a coroutine to it. */
export class FiberState {
  /** The Crystal object. That of a fiber which was not spawned is made when first asked for. */
  object: unknown = null;
  /** The coroutine that it was spawned with. */
  start: Coroutine | undefined = undefined;
  /** Its latest waiter, which `Fiber#enqueue` wakes. */
  waiter: Waiter | undefined = undefined;
}

export class Coroutine {
  done = false;
  failed = false;
  /** What to resume it with; its request, once it has made one; its result, once it is done. Thrown if `failed`. */
  value: unknown = undefined;
  ready = false;
  nextReady: Coroutine | undefined = undefined;
  waiter: Waiter | undefined = undefined;
  /** The call that it is the root of. */
  call: DrivenCall | undefined = undefined;
  /** Each closure's generators have a prototype of their own, so V8 could not remember where it found this. */
  readonly next: Suspendable["next"];

  /** `onFailure` reports what a spawned fiber throws, or throws it on. */
  constructor(
    readonly fiber: FiberState,
    readonly generator: Suspendable,
    readonly onFailure?: (thrown: unknown) => void,
  ) {
    this.next = generator.next;
  }
}

/** A coroutine on one occasion of waiting, which it yields to begin. Whatever wakes it first decides the outcome. */
export class Waiter {
  pending: boolean;
  timer: Timer | undefined = undefined;
  expectsEvent = false;
  /** What it is resumed with if nothing can wake it. */
  stuckOutcome: unknown = DEADLOCK;

  /** A fiber may enqueue itself before it waits. */
  constructor(
    readonly scheduler: Scheduler,
    readonly coroutine: Coroutine,
  ) {
    this.pending = !coroutine.ready;
  }
}

/** Code that a driver is running to its end, such as the main program or one call from a peer. */
export class DrivenCall {
  /** The coroutine that it is running, or has passed up a request for. */
  active: Coroutine | undefined = undefined;
  /** What it has yielded to its driver, while it has nothing to run. */
  wait: Wait | undefined = undefined;
  /** Whether another call has come to the root's turn, and left it for this one. */
  isRootDue = false;
  /** Whether any call may run the root, because this one has not come back for it. */
  sharesRoot = false;

  constructor(readonly root: Coroutine) {
    root.call = this;
  }
}

/** Runs a coroutine until it yields, giving its request, or ends. */
export function resume(coroutine: Coroutine): unknown {
  const { generator, failed, value } = coroutine;
  coroutine.failed = false;
  try {
    const result = failed ? generator.throw(value) : coroutine.next.call(generator, value);
    if (!result.done) return result.value;
    coroutine.value = result.value;
  } catch (thrown) {
    [coroutine.failed, coroutine.value] = [true, thrown];
  }
  coroutine.done = true;
  return undefined;
}
