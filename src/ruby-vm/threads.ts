/**
 * Ruby's threads. `ruby/vm/threads/` is the other half.
 *
 * Each fiber that calls Ruby is a thread to it, and each thread that Ruby starts is a fiber: of the Crystal host's
 * scheduler, or else of one that is kept here. A thread waits by yielding a Wait, like everything else.
 */
import { type Conversation, type Reference, serveBlocking, Wait } from "../exchange/index.js";
import type { Host } from "../host/host.js";
import { Coroutine, FiberState } from "../runtime/fibers/coroutine.js";
import { Scheduler } from "../runtime/fibers/scheduler.js";
import { type OuterCall, RubyThread } from "./outer-call.js";

export class Threads {
  readonly main = new RubyThread();
  private readonly ofFibers = new WeakMap<FiberState, RubyThread>();
  /** By the id that Ruby gives a thread. */
  private readonly waits = new Map<number, Set<Wait>>();
  private ownScheduler: Scheduler | undefined;

  constructor(
    private readonly host: Host,
    private readonly hostScheduler: Scheduler | undefined,
  ) {
    if (hostScheduler) this.ofFibers.set(hostScheduler.current?.fiber ?? hostScheduler.mainFiber, this.main);
  }

  /** The thread of a call that begins now. Without fibers to go by, a callback's call is on its caller's, and one that overlaps another has its own. */
  forCall(owner: object, parent: OuterCall | undefined): RubyThread {
    const scheduler = this.hostScheduler;
    if (scheduler) {
      const fiber = scheduler.current?.fiber ?? scheduler.mainFiber;
      let thread = this.ofFibers.get(fiber);
      if (!thread) this.ofFibers.set(fiber, (thread = new RubyThread()));
      return thread;
    }
    for (let outer = parent; outer; outer = outer.parent) if (outer.owner === owner) return outer.thread;
    return this.main.calls === 0 ? this.main : new RubyThread();
  }

  /** `run` is the whole life of the thread. It fails only when the interpreter ends, which the next call is told of. */
  start(object: Reference, run: (thread: RubyThread) => Conversation): void {
    const scheduler = this.hostScheduler ?? (this.ownScheduler ??= new Scheduler({ host: this.host, serveBlocking }));
    const [fiber, thread] = [new FiberState(), new RubyThread(object)];
    this.ofFibers.set(fiber, thread);
    fiber.start = new Coroutine(fiber, run(thread), () => {});
    scheduler.enqueue(fiber.start);
  }

  /** Gives false if nothing is left that could wake the thread. */
  *wait(id: number, milliseconds: number): Conversation<boolean> {
    const { loop } = this.host;
    const wait = new Wait(loop);
    const timer = milliseconds === Infinity ? undefined : loop.after(milliseconds, () => wait.end());
    const waits = this.waits.get(id) ?? new Set();
    this.waits.set(id, waits.add(wait));
    try {
      return (yield wait) as boolean;
    } finally {
      if (timer) loop.cancel(timer);
      if (waits.delete(wait) && waits.size === 0) this.waits.delete(id);
    }
  }

  wake(id: number): void {
    for (const wait of this.waits.get(id) ?? []) wait.end();
  }

  wakeAll(): void {
    for (const id of this.waits.keys()) this.wake(id);
  }

  /** Passes up a call's Wait, and runs Ruby's own threads meanwhile if no one else does. */
  *passUp(wait: Wait): Conversation<unknown> {
    this.host.stdout.flush();
    return yield* this.ownScheduler ? this.ownScheduler.drive(asking(wait)) : asking(wait);
  }

  *pause(milliseconds: number): Conversation<void> {
    const wait = new Wait(this.host.loop);
    this.host.loop.after(milliseconds, () => wait.end());
    yield wait;
  }
}

function* asking(request: unknown): Conversation<unknown> {
  return yield request;
}
