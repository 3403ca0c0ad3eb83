/** Natives for Fiber, and the waiting that Channel, Mutex and `sleep` are built on. */
import type { RuntimeContext, Suspendable } from "./context.js";
import { exceptionOf, printUnhandled } from "./exceptions.js";
import { toText } from "./strings.js";
import type { Str } from "./strings.js";
import type { Proc } from "./support.js";
import { Coroutine, FiberState, Waiter } from "./fibers/coroutine.js";
import { Scheduler } from "./fibers/scheduler.js";

// eslint-disable-next-line require-yield -- the scheduler runs only generators
function* runPlain(body: Proc): Suspendable {
  return body();
}

/** A new fiber waits to be enqueued. */
export function newFiber(context: RuntimeContext, object: unknown, name: Str | null, body: Proc): FiberState {
  const fiber = new FiberState();
  fiber.object = object;
  fiber.start = new Coroutine(fiber, body.g?.() ?? runPlain(body), (thrown) => {
    const exception = exceptionOf(context, thrown);
    if (!exception) throw thrown;
    printUnhandled(context, `Unhandled exception in spawn${name === null ? "" : `(name: ${toText(name)})`}`, exception);
  });
  const scheduler = context.state(Scheduler);
  scheduler.hasSpawned = true;
  fiber.waiter = new Waiter(scheduler, fiber.start);
  return fiber;
}

export function currentFiber(context: RuntimeContext): FiberState {
  const scheduler = context.state(Scheduler);
  return scheduler.current?.fiber ?? scheduler.mainFiber;
}

export const isDead = ({ start }: FiberState): boolean => start?.done === true;

export function enqueue(context: RuntimeContext, fiber: FiberState): void {
  const scheduler = context.state(Scheduler);
  if (scheduler.current?.fiber === fiber) scheduler.enqueue(scheduler.current);
  else if (fiber.waiter) scheduler.wake(fiber.waiter, 0);
}

export function runNext(context: RuntimeContext, { waiter }: FiberState): void {
  if (waiter) context.state(Scheduler).wakeFirst(waiter);
}

/** Only code that goes on to suspend asks for this, so a coroutine is running. */
export function newWaiter(context: RuntimeContext): Waiter {
  const scheduler = context.state(Scheduler);
  return new Waiter(scheduler, scheduler.current!);
}
