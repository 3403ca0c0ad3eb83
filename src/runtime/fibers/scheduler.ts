/**
 * Runs fibers, which are generators, one at a time and in Crystal's order: ready ones first come
 * first served, and timers and events only when none is ready.
 *
 * It has no loop of its own. Each call from outside runs whichever fibers are ready while its root waits, and yields
 * a Wait to its driver when none is. A root is left to its own call, since only that driver can serve its block.
 */
import { AwaitPromise, type EventLoop, Wait } from "../../host/loop.js";
import { Backtraces } from "../backtrace.js";
import type { RuntimeContext, Suspendable } from "../context.js";
import { Halt } from "../fault.js";
import { DrivenCall, Coroutine, FiberState, resume, Waiter } from "./coroutine.js";

/** How long fibers that keep yielding may run before the driver gets a turn. */
const SLICE_MS = 10;

export class Scheduler {
  readonly mainFiber = new FiberState();
  /** The coroutine that is running, or that a call which arrives now is nested in. */
  current: Coroutine | undefined = undefined;
  hasSpawned = false;
  private firstReady: Coroutine | undefined = undefined;
  private lastReady: Coroutine | undefined = undefined;
  private isRunning = false;
  private sliceEnd = 0;
  private isMainFiberTaken = false;
  /** The calls that have an active coroutine, innermost last. */
  private readonly nesting: DrivenCall[] = [];
  private readonly idle: DrivenCall[] = [];
  private readonly withRootDue = new Set<DrivenCall>();
  private hasIdleWork = false;
  /** What ended a fiber between calls and could not be reported. The next call throws it. */
  private unreported: { thrown: unknown } | undefined = undefined;
  private readonly loop: EventLoop;

  constructor(private readonly context: Pick<RuntimeContext, "host" | "serveBlocking">) {
    this.loop = context.host.loop;
  }

  get mayHaveOtherWork(): boolean {
    return this.hasSpawned && (this.firstReady !== undefined || this.loop.isBusy);
  }

  enqueue(coroutine: Coroutine): void {
    if (coroutine.ready) return;
    coroutine.ready = true;
    if (this.lastReady) this.lastReady.nextReady = coroutine;
    else this.firstReady = coroutine;
    this.lastReady = coroutine;
    if (!this.isRunning) this.findRunner(coroutine.call);
  }

  wake(waiter: Waiter, outcome: unknown): void {
    if (!waiter.pending) return;
    this.withdraw(waiter);
    waiter.coroutine.value = outcome;
    this.enqueue(waiter.coroutine);
  }

  /** Puts the coroutine ahead of all that are ready. */
  wakeFirst(waiter: Waiter): void {
    if (!waiter.pending) return;
    const { firstReady, lastReady } = this;
    this.lastReady = undefined;
    this.wake(waiter, 0);
    waiter.coroutine.nextReady = firstReady;
    this.lastReady = lastReady ?? waiter.coroutine;
  }

  wakeAfter(waiter: Waiter, milliseconds: number, outcome: number): void {
    if (!waiter.pending) return;
    if (waiter.timer) this.loop.cancel(waiter.timer);
    waiter.timer = this.loop.after(milliseconds, () => this.wake(waiter, outcome));
  }

  /** Says that something outside the program will wake it, so that its waiting is no deadlock. */
  expectEvent(waiter: Waiter): void {
    if (!waiter.pending || waiter.expectsEvent) return;
    waiter.expectsEvent = true;
    this.loop.expectEvents(1);
  }

  *drive(generator: Suspendable): Suspendable {
    const takesMainFiber = !this.current && !this.isMainFiberTaken;
    const root = new Coroutine(this.current?.fiber ?? (takesMainFiber ? this.mainFiber : new FiberState()), generator);
    const call = new DrivenCall(root);
    this.throwUnreported();
    if (takesMainFiber) this.isMainFiberTaken = true;
    this.sliceEnd = 0;
    this.nesting.push(call);
    try {
      for (let asking = this.run(call, root); asking || !root.done; asking = this.run(call, asking)) {
        const request = asking ? asking.value : this.becomeIdle(call);
        // A call that arrives during a promise overlaps this one. Where the driver could have blocked instead, it is a callback's.
        const nests = asking !== undefined && !(request instanceof AwaitPromise && !request.block);
        if (!nests) this.leave(call);
        if (asking && this.firstReady) this.idle.at(-1)?.wait!.end();
        try {
          const answer = yield request;
          if (asking) asking.value = answer;
          else if (answer === false && !this.firstReady && root.waiter) this.wake(root.waiter, root.waiter.stuckOutcome);
        } catch (thrown) {
          this.interrupt(asking ?? root, thrown);
        }
        call.sharesRoot = false;
        this.stopIdling(call);
        if (!nests) this.nesting.push(call);
      }
    } finally {
      root.done = true;
      if (root.waiter?.pending) this.withdraw(root.waiter);
      if (takesMainFiber) this.isMainFiberTaken = false;
      this.stopIdling(call);
      this.leave(call);
      if (this.firstReady) this.findRunner();
    }
    if (root.failed) throw root.value;
    return root.value;
  }

  /** Runs `first` and then ready coroutines, until the root is done or none is ready. Gives one that has a request for the driver. */
  private run(call: DrivenCall, first: Coroutine | undefined): Coroutine | undefined {
    try {
      this.isRunning = true;
      for (let coroutine = first ?? this.next(call); coroutine; coroutine = this.next(call)) {
        this.current = call.active = coroutine;
        this.isRunning = true;
        const request = resume(coroutine);
        if (request instanceof Waiter) coroutine.fiber.waiter = coroutine.waiter = request;
        else if (coroutine.done) this.finish(coroutine, call);
        else if (request instanceof Wait) this.adopt(coroutine, request);
        else return Object.assign(coroutine, { value: request });
      }
      return undefined;
    } finally {
      this.isRunning = false;
    }
  }

  private next(call: DrivenCall): Coroutine | undefined {
    if (call.root.done) return undefined;
    if (call.isRootDue) return this.takeRoot(call);
    for (;;) {
      if (!this.firstReady && !this.poll()) return undefined;
      const coroutine = this.firstReady!;
      this.firstReady = coroutine.nextReady;
      coroutine.nextReady = undefined;
      if (!this.firstReady) this.lastReady = undefined;
      if (coroutine.done) continue;
      const owner = coroutine.call;
      if (owner === undefined || owner === call || owner.sharesRoot) {
        coroutine.ready = false;
        return coroutine;
      }
      owner.isRootDue = true;
      this.withRootDue.add(owner);
      this.findRunner(owner);
    }
  }

  private takeRoot(call: DrivenCall): Coroutine {
    this.withRootDue.delete(call);
    call.isRootDue = call.root.ready = false;
    return call.root;
  }

  /** Gives whether that has made a coroutine ready. */
  private poll(): boolean {
    const now = performance.now();
    if (now > (this.sliceEnd ||= now + SLICE_MS)) return false;
    this.loop.poll(now);
    return this.firstReady !== undefined;
  }

  /** A peer that the coroutine has called is waiting, as Ruby's `sleep` does. Other fibers run meanwhile. */
  private adopt(coroutine: Coroutine, wait: Wait): void {
    const waiter = (coroutine.waiter = new Waiter(this, coroutine));
    waiter.stuckOutcome = false;
    wait.onEnd = () => this.wake(waiter, true);
    if (!wait.pending) wait.onEnd();
  }

  private withdraw(waiter: Waiter): void {
    waiter.pending = false;
    if (waiter.timer) this.loop.cancel(waiter.timer);
    if (waiter.expectsEvent) this.loop.expectEvents(-1);
  }

  private interrupt(coroutine: Coroutine, thrown: unknown): void {
    if (coroutine.waiter) this.wake(coroutine.waiter, 0);
    [coroutine.failed, coroutine.value] = [true, thrown];
  }

  /** What a fiber cannot report by itself, such as a peer's jump, goes on through the root of the call that ran it. */
  private finish(coroutine: Coroutine, runner: DrivenCall): void {
    if (!coroutine.onFailure) return coroutine.call?.wait?.end();
    try {
      if (coroutine.failed) coroutine.onFailure(coroutine.value);
    } catch (thrown) {
      if (thrown instanceof Halt || !runner.root.waiter) throw thrown;
      this.interrupt(runner.root, thrown);
    }
  }

  private becomeIdle(call: DrivenCall): Wait {
    this.context.host.stdout.flush();
    this.idle.push(call);
    return (call.wait = new Wait(this.loop));
  }

  private stopIdling(call: DrivenCall): void {
    if (!call.wait) return;
    call.wait = undefined;
    this.sliceEnd = 0;
    this.idle.splice(this.idle.lastIndexOf(call), 1);
  }

  private leave(call: DrivenCall): void {
    const { nesting } = this;
    if (nesting.at(-1) === call) nesting.pop();
    else if (nesting.includes(call)) nesting.splice(nesting.lastIndexOf(call), 1);
    this.current = nesting.at(-1)?.active;
  }

  /** Wakes an idle call to run what is ready. Its driver may be unable to go on, as under a synchronous call, so this checks back. */
  private findRunner(preferred?: DrivenCall): void {
    (preferred?.wait ?? this.idle.at(-1)?.wait)?.end();
    if (this.hasIdleWork) return;
    this.hasIdleWork = true;
    this.loop.whenIdle(() => {
      this.hasIdleWork = false;
      this.runLeftovers();
    });
  }

  private runLeftovers(): void {
    for (const call of this.withRootDue) {
      call.sharesRoot = true;
      this.enqueue(this.takeRoot(call));
    }
    if (!this.firstReady) return;
    const runner = this.idle.findLast(({ wait }) => wait!.pending);
    if (runner) this.findRunner(runner);
    else if (this.context.host.runsBetweenCalls && !this.unreported) this.runBetweenCalls();
  }

  /** With no driver to pass requests to, they are served on the spot. */
  private runBetweenCalls(): void {
    const call = new DrivenCall(new Coroutine(this.mainFiber, nothing()));
    this.sliceEnd = 0;
    this.nesting.push(call);
    try {
      for (let asking = this.run(call, undefined); asking;) asking = this.run(call, this.serve(asking));
      this.context.host.stdout.flush();
    } catch (thrown) {
      this.unreported = { thrown };
    } finally {
      this.leave(call);
    }
  }

  /** Gives the coroutine if it can go on at once. */
  private serve(coroutine: Coroutine): Coroutine | undefined {
    const request = coroutine.value;
    if (request instanceof AwaitPromise) {
      const waiter = (coroutine.waiter = new Waiter(this, coroutine));
      request.promise.then(
        (answer) => this.wake(waiter, answer),
        (thrown) => this.interrupt(coroutine, thrown),
      );
      return undefined;
    }
    try {
      coroutine.value = this.context.serveBlocking(request);
    } catch (thrown) {
      this.interrupt(coroutine, thrown);
    }
    return coroutine;
  }

  private throwUnreported(): void {
    const { unreported } = this;
    this.unreported = undefined;
    if (unreported) throw unreported.thrown;
  }
}

function* nothing(): Suspendable<void> {}

/** Runs code that may suspend, and other fibers while it waits. Yields the requests that the caller must serve. */
export const runToEnd = (context: RuntimeContext, generator: Suspendable): Suspendable => context.state(Scheduler).drive(generator);

/** Runs code that may suspend from a place that cannot, with `context.serveBlocking` answering its requests. */
export function runBlocking(context: RuntimeContext, generator: Suspendable): unknown {
  // Other fibers and peers run from here, and the caller's `rescue` is not theirs.
  const backtraces = context.state(Backtraces);
  const { dropped } = backtraces;
  backtraces.dropped = null;
  try {
    return serveToEnd(context, generator);
  } finally {
    backtraces.dropped = dropped;
  }
}

function serveToEnd(context: RuntimeContext, generator: Suspendable): unknown {
  const driver = runToEnd(context, generator);
  let step = driver.next();
  while (!step.done) step = serveRequest(context, driver, step.value);
  return step.value;
}

/** Answers a request on the spot, and takes the next step. */
export function serveRequest<Result>(
  context: RuntimeContext,
  code: Suspendable<Result>,
  request: unknown,
): IteratorResult<unknown, Result> {
  let answer: unknown;
  try {
    answer = request instanceof Wait ? request.loop.blockOn(request) : context.serveBlocking(request);
  } catch (thrown) {
    return code.throw(thrown);
  }
  return code.next(answer);
}
