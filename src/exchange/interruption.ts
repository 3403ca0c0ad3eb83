/** Ends a conversation from outside, at the point where it waits. To the guest that is a `break`: its `ensure` clauses run. */
import { AwaitPromise, type Conversation, Wait } from "./conversation.js";
import { Jump } from "./errors.js";

/** What an interrupted conversation is thrown. */
export class Interrupt extends Jump {}

export class Interruption {
  private isWanted = false;
  private wake: (() => void) | undefined;

  interrupt(): void {
    this.isWanted = true;
    this.wake?.();
  }

  /** The same conversation, but for that. It is interrupted once, so its `ensure` clauses may wait in their turn. */
  *around<T>(conversation: Conversation<T>): Conversation<T> {
    let step = conversation.next();
    while (!step.done) {
      let resume: () => IteratorResult<unknown, T>;
      try {
        const answer = yield* this.serve(step.value);
        resume = () => conversation.next(answer);
      } catch (error) {
        resume = () => conversation.throw(error);
      }
      step = resume();
    }
    return step.value;
  }

  private *serve(request: unknown): Conversation<unknown> {
    if (!(request instanceof Wait || request instanceof AwaitPromise)) return yield request;
    try {
      const answer = this.isWanted ? undefined : yield this.wakeable(request);
      if (!this.isWanted) return answer;
    } catch (error) {
      if (!this.isWanted) throw error;
    } finally {
      this.wake = undefined;
    }
    this.isWanted = false;
    throw new Interrupt();
  }

  private wakeable(request: Wait | AwaitPromise): Wait | AwaitPromise {
    if (request instanceof Wait) {
      this.wake = () => request.end();
      return request;
    }
    // A request's promise may start its work only when it is asked for, and a driver that blocks never asks.
    const then: PromiseLike<unknown>["then"] = (onValue, onError) =>
      new Promise((resolve, reject) => {
        this.wake = () => resolve(undefined);
        request.promise.then(resolve, reject);
      }).then(onValue, onError);
    return new AwaitPromise({ then }, request.block);
  }
}
