/**
 * Takes requests into Ruby from outside it.
 *
 * A worker is an endless talk, parked whenever it has nothing to do. The first runs on Ruby's main Fiber.
 * A request that arrives while that one is parked in the middle of another gets a worker on a Fiber of
 * its own, so that requests may finish in any order.
 */
import { type Conversation, HostCall, refusal, type Value } from "../exchange/index.js";
import type { Extension } from "./extension.js";
import type { SendRequest } from "./requests.js";
import { hasStackRoom } from "./stack-room.js";
import type { Talk } from "./talks.js";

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

/** Runs Ruby until it leaves, and gives up on it at the deadline. */
export type Run = (enter: () => void, deadline: number) => void;

export class Workers {
  private readonly main: Talk;
  private mainIsIdle = true;
  private readonly idle: Talk[] = [];
  /** The deadline of the request whose host callback is running, which also binds requests that the callback makes. */
  private outerDeadline = Infinity;
  private hostCalls = 0;

  constructor(
    private readonly ruby: Extension,
    private readonly run: Run,
  ) {
    this.main = this.startOnCurrentFiber(work());
  }

  *perform(request: SendRequest, ownDeadline: number): Conversation {
    const deadline = Math.min(ownDeadline, this.outerDeadline);
    const worker = this.takeWorker();
    worker.next = () => worker.conversation.next(request);
    for (let talk = worker; ;) {
      talk = this.goOn(talk, deadline);
      const { foreign, conversation } = talk;
      talk.foreign = undefined;
      if (foreign instanceof Report) return this.finish(worker, foreign);
      try {
        const answer = yield foreign instanceof HostCall
          ? new HostCall((within) => this.callHost(() => foreign.run(within), deadline))
          : foreign;
        talk.next = () => conversation.next(answer);
      } catch (error) {
        talk.next = () => conversation.throw(error);
      }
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
        this.goOn(base, Infinity);
        talks.close(base);
      }
    });
  }

  private callHost(run: () => unknown, deadline: number): unknown {
    const { outerDeadline } = this;
    this.outerDeadline = deadline;
    this.hostCalls++;
    try {
      return run();
    } finally {
      this.outerDeadline = outerDeadline;
      this.hostCalls--;
    }
  }

  private startOnCurrentFiber(conversation: Conversation): Talk {
    const { machine, talks } = this.ruby;
    const talk = talks.create(conversation);
    this.run(() => machine.start(() => talks.enter(talk)), Infinity);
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
  private goOn(talk: Talk, deadline: number): Talk {
    const { machine, talks } = this.ruby;
    if (machine.halted) throw machine.halted;
    if (machine.running) throw refusal("FiberError", "a call into Ruby cannot go on while another is running above it", "ruby");
    talks.target = talk;
    this.run(() => machine.resume(), deadline);
    return talks.parked ?? talk;
  }

  private finish(worker: Talk, report: Report): Value {
    if (worker === this.main) this.mainIsIdle = true;
    else this.idle.push(worker);
    const { value, error } = report;
    report.value = report.error = null;
    if (report.failed) throw error;
    return value;
  }
}
