/**
 * Takes requests into Ruby from outside it.
 *
 * A worker is an endless talk, parked whenever it has nothing to do. The first runs on Ruby's main Fiber.
 * A request that arrives while that one is parked in the middle of another gets a worker on a Fiber of
 * its own, so that requests may finish in any order.
 */
import { type Conversation, HostCall, refusal, type Value } from "../exchange/index.js";
import type { Extension } from "./extension.js";
import { ledger, OuterCall } from "./outer-call.js";
import type { SendRequest } from "./requests.js";
import { hasStackRoom } from "./stack-room.js";
import type { Talk } from "./talks.js";
import { Aside, isAnyWatched, TimeLimit } from "./time-limit.js";

/** Each level of recursion through a host callback takes a Fiber, of over half a megabyte. */
const MOST_HOST_CALLS = 256;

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
  /** What the bridge's own entries count as. */
  private readonly unlimited = new OuterCall(this, Infinity, undefined);

  constructor(
    private readonly ruby: Extension,
    private readonly run: Run,
  ) {
    this.main = this.startOnCurrentFiber(work());
  }

  *perform(request: SendRequest, limitMs: number): Conversation {
    TimeLimit.checkCaller();
    const { machine, talks } = this.ruby;
    const worker = this.takeWorker();
    const call = new OuterCall(this, limitMs, ledger.current);
    worker.next = () => worker.conversation.next(request);
    try {
      for (let talk = worker; ;) {
        if (machine.halted) yield* talks.finishNeighbourCall(talk, call);
        talk = this.mustStepAside() ? ((yield this.asideFor(talk, call)) as Talk) : this.goOn(talk, call);
        const { foreign, conversation } = talk;
        talk.foreign = undefined;
        if (foreign instanceof Report) return this.finish(worker, foreign);
        call.isParked = true;
        try {
          const onward = this.onward(foreign, call);
          const answer = onward instanceof Aside && !isAnyWatched() ? onward.run() : yield onward;
          talk.next = () => conversation.next(answer);
        } catch (error) {
          talk.next = () => conversation.throw(error);
        }
        call.isParked = false;
      }
    } finally {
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

  /** A parked talk's request, in the form that is passed up. */
  private onward(request: unknown, call: OuterCall): unknown {
    if (request instanceof HostCall) return new HostCall((within) => this.counting("hostCalls", call, () => request.run(within)));
    return request instanceof Aside ? new Aside(() => this.counting("asides", call, request.run)) : request;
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

  private takeWorker(): Talk {
    if (this.mainIsIdle) {
      this.mainIsIdle = false;
      return this.main;
    }
    if (this.hostCalls >= MOST_HOST_CALLS || !hasStackRoom()) throw refusal("SystemStackError", "stack level too deep", "ruby");
    const worker = this.idle.pop();
    if (worker) return worker;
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
