/**
 * Conversations: calls that may have to step aside before they finish.
 *
 * A conversation is a generator. What it cannot do where it stands, it yields as a request; the nearest
 * caller that knows the request serves it and resumes the conversation, and every other caller passes it
 * up. So no peer is ever entered while it is on the stack. Failures travel by `throw`, in both directions.
 */
import { AwaitPromise, Wait } from "../host/loop.js";
import { Jump } from "./errors.js";
import type { Value } from "./values.js";

export { AwaitPromise, Wait };

export type Conversation<T = Value> = Generator<unknown, T, unknown>;

/** A call that never steps aside returns its value directly, and so allocates no generator. */
export type Outcome = Value | Conversation;

const generatorPrototype: unknown = Object.getPrototypeOf(function* () {}.prototype);

export function isConversation(outcome: Outcome): outcome is Conversation {
  return typeof outcome === "object" && outcome !== null && Object.prototype.isPrototypeOf.call(generatorPrototype, outcome);
}

/** The value of an outcome of either form, for use with `yield*`. */
export function* settle(outcome: Outcome): Conversation {
  return isConversation(outcome) ? yield* outcome : outcome;
}

/** The same conversation, with each stretch of its own work run through `around`. */
export function* stepwise<T>(conversation: Conversation<T>, around: <R>(step: () => R) => R): Conversation<T> {
  for (let next = (): Step<T> => conversation.next(); ;) {
    const step = around(next);
    if (step.done) return step.value;
    try {
      const answer = yield step.value;
      next = () => conversation.next(answer);
    } catch (error) {
      next = () => conversation.throw(error);
    }
  }
}

/** Asks the driver to run synchronous host code with no guest on the stack, so that it may call any peer. */
export class HostCall {
  /** `within` is missing where the driver does not hold the conversation. */
  constructor(readonly run: (within?: Within) => unknown) {}
}

/**
 * Lets host code make a call as part of the conversation that called it. A Ruby block then runs on the stack
 * that it was written on, where `break`, `return` and `throw` have somewhere to go.
 */
export interface Within {
  /**
   * Gives a promise if the call has to wait for one and the driver can, and with `isPatient` also if it waits for time or
   * an event. The call then goes on once the host code has returned, and no other may be made this way.
   */
  call(start: () => Outcome, isPatient: boolean): Value | Promise<Value>;
  /** Whether the driver can wait for a promise. */
  readonly mayWait: boolean;
}

/** Such a call. It goes down as the answer to the HostCall, and comes back up as a request once it has ended. */
class Errand {
  finish!: () => Value;
  /** Set if the host code did not stay for the end: tells it how the call ended, and gives its answer. */
  rejoin: (() => unknown) | undefined;

  constructor(readonly start: () => Outcome) {}
}

export function* callHost<T>(run: (within?: Within) => T): Conversation<T> {
  let answer = yield new HostCall(run);
  while (answer instanceof Errand) {
    try {
      const value = yield* settle(answer.start());
      answer.finish = () => value;
    } catch (error) {
      answer.finish = () => {
        throw error;
      };
    }
    answer = answer.rejoin ? answer.rejoin() : yield answer;
  }
  return answer as T;
}

export function* waitFor<T>(promise: PromiseLike<T>): Conversation<T> {
  return (yield new AwaitPromise(promise)) as T;
}

/** A request that can serve itself when it turns up where nobody can pass it on. */
export abstract class SelfServing {
  abstract serveBlocking(): unknown;
}

/** Serves one request on the spot. */
export function serveBlocking(request: unknown): unknown {
  if (request instanceof HostCall) return request.run();
  if (request instanceof SelfServing) return request.serveBlocking();
  if (request instanceof Wait) return request.loop.blockOn(request);
  if (request instanceof AwaitPromise && request.block) return request.block();
  if (request instanceof AwaitPromise)
    throw new TypeError("a callback returned a promise during a synchronous call; use callAsync or $async()");
  throw new TypeError("this call would have to wait for a fiber, which is not possible here");
}

type Step<T> = IteratorResult<unknown, T>;

const takesTime = (request: unknown): request is Wait | AwaitPromise => request instanceof Wait || request instanceof AwaitPromise;
const needsPromise = (request: unknown): boolean => request instanceof AwaitPromise && !request.block;

function answerHostCall<T>(conversation: Conversation<T>, hostCall: HostCall, mayWait: boolean): Step<T> {
  /**
   * Set if the conversation ends during an errand, as when a guest hits a limit, which the host cannot catch away.
   * Also set if an errand is left waiting.
   */
  let ending: (() => Step<T>) | undefined;
  let answer: () => unknown;
  const call: Within["call"] = (start, isPatient) => {
    if (ending) throw new Jump();
    const errand = new Errand(start);
    const stepsAside = (request: unknown): boolean => mayWait && (isPatient ? takesTime(request) : needsPromise(request));
    let step: Step<T>;
    try {
      step = conversation.next(errand);
      while (!step.done && step.value !== errand && !stepsAside(step.value)) step = answerBlocking(conversation, step.value, mayWait);
    } catch (error) {
      ending = () => conversation.throw(error);
      throw error;
    }
    if (step.value === errand) return errand.finish();
    ending = () => step;
    if (step.done) throw new Jump();
    return new Promise<void>((ended) => (errand.rejoin = () => (ended(), answer()))).then(() => errand.finish());
  };
  let result: unknown;
  try {
    result = hostCall.run({ call, mayWait });
  } catch (error) {
    answer = () => {
      throw error;
    };
    return ending ? ending() : conversation.throw(error);
  }
  answer = () => result;
  return ending ? ending() : conversation.next(result);
}

/** `mayWait` says that the caller will wait where the next step asks it to. */
export function answerBlocking<T>(conversation: Conversation<T>, request: unknown, mayWait = false): Step<T> {
  if (request instanceof HostCall) return answerHostCall(conversation, request, mayWait);
  let answer: unknown;
  try {
    answer = serveBlocking(request);
  } catch (error) {
    return conversation.throw(error);
  }
  return conversation.next(answer);
}

/** Runs a conversation to its end without returning to the event loop. */
export function driveBlocking<T>(conversation: Conversation<T>): T {
  let step = conversation.next();
  while (!step.done) step = answerBlocking(conversation, step.value);
  return step.value;
}

async function finishAsync<T>(conversation: Conversation<T>, first: Step<T>): Promise<T> {
  let step = first;
  while (!step.done) {
    const request = step.value;
    if (!takesTime(request)) {
      step = answerBlocking(conversation, request, true);
      continue;
    }
    step = await (request instanceof Wait ? request.loop.until(request) : request.promise).then(
      (answer) => conversation.next(answer),
      (error: unknown) => conversation.throw(error),
    );
  }
  return step.value;
}

/** Runs a conversation, waiting where it asks to. One that never waits gives its value, or throws, at once. */
export function drive<T>(conversation: Conversation<T>): T | Promise<T> {
  let step = conversation.next();
  while (!step.done && !takesTime(step.value)) step = answerBlocking(conversation, step.value, true);
  return step.done ? step.value : finishAsync(conversation, step);
}

export async function driveAsync<T>(conversation: Conversation<T>): Promise<T> {
  return drive(conversation);
}
