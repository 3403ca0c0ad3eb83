/** Natives for Fiber, and the waits that Channel, Mutex and `sleep` are built on. */
import type { RuntimeContext, Suspendable } from "../context.js";
import { exceptionOf, printUnhandled } from "../exceptions.js";
import { toText } from "../strings.js";
import type { Str } from "../strings.js";
import type { Proc } from "../support.js";
import { FiberState, Scheduler, Task, Wait } from "./scheduler.js";

export { awaitOutcome } from "./scheduler.js";

function* run(body: Proc): Suspendable {
  return body.g ? yield* body.g() : body();
}

/** A new fiber waits to be enqueued. */
export function newFiber(context: RuntimeContext, object: unknown, name: Str | null, body: Proc): FiberState {
  const fiber = new FiberState();
  fiber.object = object;
  fiber.wait = new Wait(new Task(fiber, run(body), (thrown) => {
    const exception = exceptionOf(context, thrown);
    if (!exception) throw thrown;
    printUnhandled(context, `Unhandled exception in spawn${name === null ? "" : `(name: ${toText(name)})`}`, exception);
  }));
  return fiber;
}

export function currentFiber(context: RuntimeContext): FiberState {
  const scheduler = context.state(Scheduler);
  return scheduler.current?.fiber ?? scheduler.mainFiber;
}

export function isDead({ wait }: FiberState): boolean {
  return wait?.task.onFailure !== undefined && wait.task.done;
}

export function enqueue(context: RuntimeContext, fiber: FiberState): void {
  const scheduler = context.state(Scheduler);
  if (scheduler.current?.fiber === fiber) scheduler.enqueue(scheduler.current);
  else if (fiber.wait) scheduler.finish(fiber.wait, 0);
}

export function runNext(context: RuntimeContext, { wait }: FiberState): void {
  if (wait) context.state(Scheduler).finishFirst(wait);
}

/** Only code that goes on to suspend asks for this, so a task is running. */
export const newWait = (context: RuntimeContext): Wait => new Wait(context.state(Scheduler).current!);

export const finish = (context: RuntimeContext, wait: Wait, outcome: number): void => context.state(Scheduler).finish(wait, outcome);

export function finishAfter(context: RuntimeContext, wait: Wait, seconds: number, outcome: number): void {
  context.state(Scheduler).finishAfter(wait, seconds * 1000, outcome);
}
