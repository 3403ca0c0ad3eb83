/**
 * Conversations in which Ruby is the one that serves. `ruby/vm/conversations.rb` is the other half.
 *
 * Ruby loops: it resumes the conversation through a C function, and gets back what to do next. So a block
 * or method that Crystal asks for is called by Ruby code, with no JavaScript beneath it that a collection,
 * a jump or a Fiber switch could not pass. For a request that is not Ruby's to serve, the talk parks:
 * Ruby leaves, and whoever entered it passes the request up.
 */
import { type Conversation, driveBlocking, Jump, keywordsAsHash, UNUSED, type Value } from "../exchange/index.js";
import type { Departure, Failures } from "./failures.js";
import type { Machine, Reply, VALUE } from "./machine.js";
import type { OuterCall } from "./outer-call.js";
import { type BorrowedBlock, type RubyPeer, SendRequest, YieldRequest } from "./requests.js";
import type { Known } from "./values/known.js";
import type { Reader } from "./values/reader.js";
import { fixnum, type Writer } from "./values/writer.js";
import { FALSE, NIL, UNDEFINED } from "./wasm/constants.js";

/** The first element of an order. */
const [RAISE, YIELD, SEND, SEND_BREAKABLE, SWITCH] = [0, 1, 2, 3, 4];
/** What resuming gives besides the one argument of a yield. */
const [TAKE_ORDER, YIELD_NOTHING] = [NIL, FALSE];

type Step = IteratorResult<unknown, Value>;

export class Talk {
  /** How much of Ruby's answer the request in hand wants. */
  wanted = UNUSED;
  /** What Ruby is to do next; nothing once the conversation has its result. */
  order: Value[] | undefined = undefined;
  result: Value = null;
  /** The step to take at the next resume, in place of handing over Ruby's answer. */
  next: (() => Step) | undefined = undefined;
  /** The request that it is parked on. */
  foreign: unknown = undefined;
  /** The exception that Ruby is reporting. */
  raised: Departure | undefined = undefined;
  /** What was thrown into the conversation, once Ruby has left it for good. */
  jump: Jump | undefined = undefined;

  constructor(
    readonly id: number,
    readonly conversation: Conversation,
    readonly block: BorrowedBlock | undefined,
    /** The call that began it. A worker has none. */
    readonly call: OuterCall | undefined,
  ) {}
}

export class Talks {
  /** The talk at which Ruby last left, and the one that it is to go on with. */
  parked: Talk | undefined;
  target: Talk | undefined;

  private readonly open: (Talk | undefined)[] = [];
  private readonly freeIds: number[] = [];

  constructor(
    private readonly machine: Machine,
    private readonly known: Known,
    private readonly reader: Reader,
    private readonly writer: Writer,
    private readonly failures: Failures,
    private readonly peer: RubyPeer,
  ) {}

  create(conversation: Conversation, block?: BorrowedBlock, call?: OuterCall): Talk {
    const talk = new Talk(this.freeIds.pop() ?? this.open.length, conversation, block, call);
    return (this.open[talk.id] = talk);
  }

  /** Has Ruby serve a talk to its end, with the block of the current method. */
  *converse(talk: Talk, reply: (result: Value) => Reply): Generator<void, Reply, void> {
    let inRuby = false;
    try {
      for (;;) {
        inRuby = true;
        this.enter(talk);
        inRuby = false;
        if (!this.machine.unwinding) return reply(talk.result);
        yield;
      }
    } finally {
      // What is thrown through Ruby ends the VM, and then `abandonAll` needs the talk.
      if (!inRuby) this.close(talk);
    }
  }

  /** One C call. */
  enter(talk: Talk): void {
    this.known.callVm("converse", [fixnum(talk.id)], talk.block !== undefined);
  }

  close(talk: Talk): void {
    if (talk.jump) talk.jump.isOver = true;
    this.open[talk.id] = undefined;
    this.freeIds.push(talk.id);
  }

  resume(id: VALUE, answer: VALUE): Reply {
    const talk = this.talk(id);
    const { next, wanted } = talk;
    let value: Value = null;
    if (next) talk.next = undefined;
    else if (wanted !== UNUSED) {
      try {
        value = this.reader.read(answer, wanted);
      } catch (error) {
        return this.interrupt(talk, error);
      }
    }
    let step: Step;
    try {
      step = next ? next() : talk.conversation.next(value);
    } catch (error) {
      return this.end(talk, error);
    }
    return this.follow(talk, step);
  }

  /** Ruby raised while serving the talk. */
  reject(id: VALUE, report: VALUE): Reply {
    const talk = this.talk(id);
    const departure = (talk.raised = this.failures.fromRuby(report));
    const reply = this.interrupt(talk, departure.thrown);
    talk.raised = undefined;
    this.failures.settle(departure);
    return reply;
  }

  /** A `break`, `return` or `throw` is leaving the talk. Gives true if its `ensure` clauses still need Ruby. */
  abandon(id: VALUE): boolean {
    const talk = this.talk(id);
    try {
      const step = talk.conversation.throw((talk.jump ??= new Jump()));
      talk.next = () => step;
    } catch (error) {
      if (error === talk.jump) return false;
      talk.next = () => talk.conversation.throw(error);
    }
    return true;
  }

  /** Whether resuming the talk runs code that is neither Ruby's nor the bridge's. */
  isForeign(id: VALUE): boolean {
    return this.open[id >> 1]?.call !== undefined;
  }

  takeOrder(id: VALUE): Value {
    const talk = this.talk(id);
    const { order = null } = talk;
    talk.order = undefined;
    return order;
  }

  /**
   * Runs the `ensure` clauses of the conversations that a lost VM will never finish, innermost first. Those of a
   * call that is parked in the middle of a call to a neighbour are left for later.
   */
  abandonAll(): void {
    for (const talk of this.open.toReversed()) {
      if (!talk || (talk.call?.isParked && talk.call.neighbourCalls > 0)) continue;
      this.open[talk.id] = undefined;
      try {
        driveBlocking(resumeBy(talk.conversation, new Jump()));
      } catch {
        // Nobody is left to hear how it ended.
      }
    }
  }

  /** Goes on with a parked talk of a lost VM until its call to a neighbour has ended, or until it needs this Ruby. */
  *finishNeighbourCall(talk: Talk, call: OuterCall): Conversation<void> {
    let { next } = talk;
    while (next && call.neighbourCalls > 0) {
      let step: Step;
      try {
        step = call.during(next);
      } catch {
        break;
      }
      if (step.done || step.value instanceof YieldRequest) break;
      try {
        const answer = yield step.value;
        next = () => talk.conversation.next(answer);
      } catch (error) {
        next = () => talk.conversation.throw(error);
      }
    }
    this.abandonAll();
  }

  private talk(id: VALUE): Talk {
    const talk = this.open[id >> 1];
    if (!talk) throw new Error("Ruby resumed a call that had ended");
    return talk;
  }

  private interrupt(talk: Talk, error: unknown): Reply {
    talk.next = () => talk.conversation.throw(error);
    return this.resume(fixnum(talk.id), NIL);
  }

  private end(talk: Talk, error: unknown): VALUE {
    talk.order = error === talk.jump ? undefined : [RAISE, ...this.failures.toRuby(error, talk.raised)];
    return TAKE_ORDER;
  }

  private follow(talk: Talk, step: Step): Reply {
    const request = step.value;
    if (step.done) {
      talk.result = step.value;
    } else if (request instanceof YieldRequest && request.block === talk.block) {
      talk.wanted = request.result;
      return this.yield(talk, request.args);
    } else if (request instanceof SendRequest && request.peer === this.peer) {
      const { receiver, name, args, keywords, block } = request;
      const symbolKeyed = keywords && keywordsAsHash(keywords);
      talk.wanted = request.result;
      talk.order = [block?.breaks ? SEND_BREAKABLE : SEND, receiver, Symbol.for(name), symbolKeyed ?? null, block ?? null, ...args];
    } else {
      talk.foreign = request;
      return this.park(talk);
    }
    return TAKE_ORDER;
  }

  private yield(talk: Talk, args: Value[]): Reply {
    if (args.length === 0) return YIELD_NOTHING;
    const first = args[0];
    if (args.length === 1 && first !== null && first !== false) {
      const argument = this.writer.simple(first);
      if (this.machine.unwinding) return this.writer.again(first);
      if (argument !== UNDEFINED) return argument;
    }
    talk.order = [YIELD, ...args];
    return TAKE_ORDER;
  }

  private *park(talk: Talk): Generator<void, Reply, void> {
    this.parked = talk;
    yield* this.machine.leave();
    if (this.target === talk) return this.resume(fixnum(talk.id), NIL);
    talk.order = [SWITCH, this.target?.id ?? null];
    return TAKE_ORDER;
  }
}

/** Goes on with a started conversation by throwing into it. */
function* resumeBy(conversation: Conversation, error: unknown): Conversation {
  let step = conversation.throw(error);
  while (!step.done) step = conversation.next(yield step.value);
  return step.value;
}
