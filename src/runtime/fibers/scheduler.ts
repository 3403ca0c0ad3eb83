/**
 * Runs fibers, which are generators, one at a time and in Crystal's order: ready ones first come
 * first served, and timers only when none is ready.
 *
 * There is no loop of its own. Whoever runs code that may suspend drives `runToEnd`, which runs other
 * fibers while that code waits, and passes up every request that is not a wait.
 */
import { Backtraces } from "../backtrace.js";
import type { RuntimeContext, Suspendable } from "../context.js";
import { Halt } from "../fault.js";
import { TimerHeap } from "./timers.js";

/** The outcome of a wait that nothing can ever end. */
const DEADLOCK = -1;

/** What the library's Fiber stands for. Each call from outside adds a task to the fiber that is running. */
export class FiberState {
  /** The Crystal object, made when first asked for in the case of the main fiber. */
  object: unknown = null;
  /** The task that it was spawned with. The main fiber has none. */
  start: Task | undefined;
  /** Its latest wait, which `Fiber#enqueue` ends. */
  wait: Wait | undefined;
}

export class Task {
  done = false;
  failed = false;
  /** What to resume it with, or once it is done its result. Thrown if `failed`. */
  value: unknown;
  ready = false;
  nextReady: Task | undefined;

  /** `onFailure` reports what a spawned fiber throws, or throws it on. */
  constructor(
    readonly fiber: FiberState,
    readonly generator: Suspendable,
    readonly onFailure?: (thrown: unknown) => void,
  ) {}
}

/** One occasion of a task waiting. Whatever ends it first decides its outcome. A task yields this to wait. */
export class Wait {
  pending: boolean;

  /** A fiber may enqueue itself before it waits. */
  constructor(
    readonly scheduler: Scheduler,
    readonly task: Task,
  ) {
    this.pending = !task.ready;
  }
}

export class Scheduler {
  readonly mainFiber = new FiberState();
  current: Task | undefined;
  private firstReady: Task | undefined;
  private lastReady: Task | undefined;
  private readonly timers = new TimerHeap<{ at: number; order: number; wait: Wait; outcome: number }>();
  private timerCount = 0;

  constructor(private readonly context: RuntimeContext) {}

  enqueue(task: Task): void {
    if (task.ready) return;
    task.ready = true;
    if (this.lastReady) this.lastReady.nextReady = task;
    else this.firstReady = task;
    this.lastReady = task;
  }

  finish(wait: Wait, outcome: number): void {
    if (!wait.pending) return;
    wait.pending = false;
    wait.task.value = outcome;
    this.enqueue(wait.task);
  }

  /** Ends a wait, and puts its task ahead of all that are ready. */
  finishFirst(wait: Wait): void {
    if (!wait.pending) return;
    const { firstReady, lastReady } = this;
    this.lastReady = undefined;
    this.finish(wait, 0);
    wait.task.nextReady = firstReady;
    this.lastReady = lastReady ?? wait.task;
  }

  finishAfter(wait: Wait, milliseconds: number, outcome: number): void {
    this.timers.add({ at: performance.now() + Math.max(milliseconds, 0), order: this.timerCount++, wait, outcome });
  }

  *drive(generator: Suspendable): Suspendable {
    const outer = this.current;
    const root = new Task(outer?.fiber ?? this.mainFiber, generator);
    let rootWait: Wait | undefined;
    try {
      for (let task = root; !root.done; task = root.done ? root : (this.nextTask() ?? this.deadlock(root, rootWait))) {
        let request = this.step(task);
        while (!task.done && !(request instanceof Wait)) {
          try {
            task.value = yield request;
          } catch (thrown) {
            [task.failed, task.value] = [true, thrown];
          }
          request = this.step(task);
        }
        if (!task.done) task.fiber.wait = request as Wait;
        if (task === root) rootWait = request as Wait;
        else if (task.done && task.failed) this.reportFailure(task, root, rootWait);
      }
    } finally {
      this.current = outer;
      if (rootWait) rootWait.pending = false;
    }
    if (root.failed) throw root.value;
    return root.value;
  }

  /** Runs a task until it yields, giving its request, or ends. */
  private step(task: Task): unknown {
    const { generator, failed, value } = task;
    this.current = task;
    task.failed = false;
    try {
      const result = failed ? generator.throw(value) : generator.next(value);
      if (!result.done) return result.value;
      task.value = result.value;
    } catch (thrown) {
      [task.failed, task.value] = [true, thrown];
    }
    task.done = true;
    return undefined;
  }

  /** What a fiber cannot report by itself, such as a peer's jump, goes on through the code that is being waited for. */
  private reportFailure(task: Task, root: Task, rootWait: Wait | undefined): void {
    try {
      task.onFailure?.(task.value);
    } catch (thrown) {
      if (thrown instanceof Halt || !rootWait) throw thrown;
      this.finish(rootWait, 0);
      [root.failed, root.value] = [true, thrown];
    }
  }

  private deadlock(root: Task, wait: Wait | undefined): Task {
    if (wait) wait.pending = false;
    root.value = DEADLOCK;
    return root;
  }

  private nextTask(): Task | undefined {
    if (!this.firstReady) this.fireTimers();
    const task = this.firstReady;
    if (!task) return undefined;
    this.firstReady = task.nextReady;
    task.ready = false;
    task.nextReady = undefined;
    if (!this.firstReady) this.lastReady = undefined;
    return task.done ? this.nextTask() : task;
  }

  private fireTimers(): void {
    const { timers } = this;
    let now = performance.now();
    for (let timer = timers.first; timer; timer = timers.first) {
      if (timer.wait.pending && timer.at > now) {
        if (this.firstReady) return;
        this.context.host.stdout.flush();
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, timer.at - now);
        now = Math.max(performance.now(), timer.at);
      }
      timers.removeFirst();
      this.finish(timer.wait, timer.outcome);
    }
  }
}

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
  while (!step.done) {
    let answer: unknown;
    try {
      answer = context.serveBlocking(step.value);
    } catch (thrown) {
      step = driver.throw(thrown);
      continue;
    }
    step = driver.next(answer);
  }
  return step.value;
}
