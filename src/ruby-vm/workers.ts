/**
 * Takes requests into Ruby from outside it.
 *
 * A worker is an endless talk, parked whenever it has nothing to do. The first runs on Ruby's main Fiber.
 * A request that arrives while that one is parked in the middle of another gets a worker on a Fiber of
 * its own, so that requests may finish in any order.
 */
import { type Conversation, HostCall, refusal, UNUSED, type Value, Wait } from "../exchange/index.js";
import type { Extension } from "./extension.js";
import { ledger, OuterCall, type RubyThread } from "./outer-call.js";
import { type RubyObject, SendRequest } from "./requests.js";
import { hasStackRoom } from "./stack-room.js";
import type { Talk } from "./talks.js";
import { ThreadBudget } from "./thread-budget.js";
import type { Threads } from "./threads.js";
import { Aside, isAnyWatched, TimeLimit } from "./time-limit.js";

/** Each level of recursion through a host callback takes a Fiber. */
const MOST_HOST_CALLS = 256;
/** A Fiber touches little of its half a megabyte, but Ruby's whole memory has room for fewer than 4,000. */
const MOST_WAITING_CALLS = 3000;

/** What a worker parks on between requests. */
class Report {
  value: Value = null;
  failed = false;
  error: unknown = undefined;
}

function* work(): Conversation {
  const report = new Report();
  for (;;) {
    try {
      report.value = (yield yield report) as Value;
      report.failed = false;
    } catch (error) {
      report.error = error;
      report.failed = true;
    }
  }
}

function* waitOnce(): Conversation {
  return (yield undefined) as null;
}

/** Runs Ruby until it leaves. What it throws has ended the VM. `startsInHost` says that the host's code is what runs first. */
export type Run = (call: OuterCall, enter: () => void, startsInHost: boolean) => void;

export class Workers {
  /** How many of this VM's calls have left so that a neighbour can run. Requests can still reach their talks. */
  asides = 0;
  private readonly main: Talk;
  private mainIsIdle = true;
  private readonly idle: Talk[] = [];
  private hostCalls = 0;
  private otherWorkers = 0;
  /** What the bridge's own entries count as. */
  private readonly unlimited: OuterCall;
  private limitMs = Infinity;
  private threadBudget: ThreadBudget | undefined;

  constructor(
    private readonly ruby: Extension,
    private readonly threads: Threads,
    private readonly run: Run,
  ) {
    this.unlimited = new OuterCall(this, Infinity, undefined, threads.main);
    this.main = this.startOnCurrentFiber(work());
  }

  /** From now on: starting the interpreter is not the guest's doing. */
  limitTo(limitMs: number): void {
    this.limitMs = limitMs;
    if (limitMs !== Infinity) this.threadBudget = new ThreadBudget(limitMs);
  }

  /** The conversation must be started at once. */
  perform(request: SendRequest, extraMs = 0): Conversation {
    TimeLimit.checkCaller();
    if (!this.mainIsIdle && this.otherWorkers - this.idle.length >= MOST_WAITING_CALLS - 1)
      throw refusal("FiberError", `${MOST_WAITING_CALLS} calls into Ruby are waiting already, which is the limit`, "ruby");
    const worker = this.takeMain() ?? this.takeOther();
    const parent = ledger.current;
    return this.serve(request, worker, new OuterCall(this, this.limitMs + extraMs, parent, this.threads.forCall(this, parent)));
  }

  /** It leaves the main Fiber, which has the largest stack, to calls from outside. */
  *runThread(object: RubyObject, thread: RubyThread): Conversation {
    const request = new SendRequest(object.peer, object, "zoisite_run", [], undefined, undefined, UNUSED);
    return yield* this.serve(request, this.takeOther(), new OuterCall(this, this.limitMs, undefined, thread, true));
  }

  private *serve(request: SendRequest, worker: Talk, call: OuterCall): Conversation {
    const { machine, talks } = this.ruby;
    const budget = call.isBackground ? this.threadBudget : undefined;
    worker.next = () => worker.conversation.next(request);
    call.thread.calls++;
    try {
      for (let talk = worker, hasWaited = true; ;) {
        // Code that blocks inside a call from Ruby lets the scheduler run, but Ruby cannot go on beneath it.
        while (call.isBackground && machine.running && !machine.halted) yield* this.threads.pause(1);
        if (machine.halted) yield* talks.finishNeighbourCall(talk, call);
        if (hasWaited) budget?.lendTo(call);
        talk = this.mustStepAside() ? ((yield this.asideFor(talk, call)) as Talk) : this.goOn(talk, call);
        const { foreign, conversation } = talk;
        talk.foreign = undefined;
        hasWaited = !(foreign instanceof Aside);
        if (hasWaited) budget?.takeBack(call);
        if (foreign instanceof Report) return this.finish(worker, foreign);
        call.isParked = true;
        try {
          const answer = yield* this.passUp(foreign, call);
          talk.next = () => conversation.next(answer);
        } catch (error) {
          talk.next = () => conversation.throw(error);
        }
        call.isParked = false;
      }
    } finally {
      call.thread.calls--;
      call.end();
    }
  }

  /** Lets `body` make requests although Ruby is on the stack. */
  nested<T>(body: () => T): T {
    const { machine, talks } = this.ruby;
    return machine.nested(() => {
      const base = this.startOnCurrentFiber(waitOnce());
      try {
        return body();
      } finally {
        base.next = () => base.conversation.next(null);
        this.goOn(base, this.unlimited);
        talks.close(base);
      }
    });
  }

  /** Code that cannot suspend has no way to make Ruby leave, and runs it nested. */
  private mustStepAside(): boolean {
    return this.ruby.machine.nesting === 0 && isAnyWatched();
  }

  private asideFor(talk: Talk, call: OuterCall): Aside {
    return new Aside(() => this.goOn(talk, call));
  }

  /** Gets the answer to a parked talk's request. */
  private *passUp(request: unknown, call: OuterCall): Conversation<unknown> {
    if (request instanceof HostCall) return yield new HostCall((within) => this.counting("hostCalls", call, () => request.run(within)));
    if (request instanceof Wait && !call.isBackground) return yield* this.threads.passUp(request);
    if (!(request instanceof Aside)) return yield request;
    const run = (): unknown => this.counting("asides", call, request.run);
    return isAnyWatched() ? yield new Aside(run) : run();
  }

  private counting(counter: "hostCalls" | "asides", call: OuterCall, action: () => unknown): unknown {
    this[counter]++;
    try {
      return call.during(action);
    } finally {
      this[counter]--;
    }
  }

  private startOnCurrentFiber(conversation: Conversation): Talk {
    const { machine, talks } = this.ruby;
    const talk = talks.create(conversation);
    this.run(this.unlimited, () => machine.start(() => talks.enter(talk)), false);
    return talk;
  }

  private takeMain(): Talk | undefined {
    if (!this.mainIsIdle) return undefined;
    this.mainIsIdle = false;
    return this.main;
  }

  private takeOther(): Talk {
    if (this.hostCalls >= MOST_HOST_CALLS || !hasStackRoom()) throw refusal("SystemStackError", "stack level too deep", "ruby");
    const worker = this.idle.pop();
    if (worker) return worker;
    this.otherWorkers++;
    const conversation = work();
    conversation.next();
    return this.ruby.talks.create(conversation);
  }

  /** Runs Ruby from one talk until it parks at the same or another. */
  private goOn(talk: Talk, call: OuterCall): Talk {
    const { machine, talks } = this.ruby;
    if (machine.halted) throw machine.halted;
    if (machine.running) throw refusal("FiberError", "a call into Ruby cannot go on while another is running above it", "ruby");
    talks.target = talk;
    this.run(call, this.resume, talk.call !== undefined);
    return talks.parked ?? talk;
  }

  private readonly resume = (): void => this.ruby.machine.resume();

  private finish(worker: Talk, report: Report): Value {
    if (worker === this.main) this.mainIsIdle = true;
    else this.idle.push(worker);
    const { value, error } = report;
    report.value = report.error = null;
    if (report.failed) throw error;
    return value;
  }
}
