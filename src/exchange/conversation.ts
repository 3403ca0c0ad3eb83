/**
 * Conversations: calls that may have to step aside before they finish.
 *
 * A conversation is a generator. What it cannot do where it stands, it yields as a request; the nearest
 * caller that knows the request serves it and resumes the conversation, and every other caller passes it
 * up. So no peer is ever entered while it is on the stack. Failures travel by `throw`, in both directions.
 */
import type { Value } from "./values.js";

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

/** Asks the driver to run synchronous host code with no guest on the stack, so that it may call any peer. */
export class HostCall {
  constructor(readonly run: () => unknown) {}
}

/** Asks the driver to wait for a promise. Other conversations may run meanwhile. */
export class Wait {
  /** @param block gets the same answer on the spot, for a caller that cannot step aside */
  constructor(
    readonly promise: PromiseLike<unknown>,
    readonly block?: () => unknown,
  ) {}
}

export function* callHost<T>(run: () => T): Conversation<T> {
  return (yield new HostCall(run)) as T;
}

export function* waitFor<T>(promise: PromiseLike<T>): Conversation<T> {
  return (yield new Wait(promise)) as T;
}

/** A request that can serve itself when it turns up where nobody can pass it on. */
export abstract class SelfServing {
  abstract serveBlocking(): unknown;
}

/** Serves one request on the spot. */
export function serveBlocking(request: unknown): unknown {
  if (request instanceof HostCall) return request.run();
  if (request instanceof SelfServing) return request.serveBlocking();
  if (request instanceof Wait && request.block) return request.block();
  if (request instanceof Wait) throw new TypeError("a callback returned a promise during a synchronous call; use callAsync");
  throw new TypeError("this call would have to wait for a fiber, which is not possible here");
}

type Step<T> = IteratorResult<unknown, T>;

export function answerBlocking<T>(conversation: Conversation<T>, request: unknown): Step<T> {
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
    if (!(step.value instanceof Wait)) {
      step = answerBlocking(conversation, step.value);
      continue;
    }
    step = await step.value.promise.then(
      (answer) => conversation.next(answer),
      (error: unknown) => conversation.throw(error),
    );
  }
  return step.value;
}

/** Runs a conversation, waiting where it asks to. One that never waits gives its value, or throws, at once. */
export function drive<T>(conversation: Conversation<T>): T | Promise<T> {
  let step = conversation.next();
  while (!step.done && !(step.value instanceof Wait)) step = answerBlocking(conversation, step.value);
  return step.done ? step.value : finishAsync(conversation, step);
}

export async function driveAsync<T>(conversation: Conversation<T>): Promise<T> {
  return drive(conversation);
}
