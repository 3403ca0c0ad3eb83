/** Lets a client run each callback in the asynchronous context of the request that led to it, as a call in its own process would. */
import { AsyncResource } from "node:async_hooks";

/** For what belongs to no request. The context of the pipe would be that of whoever opened it. */
const NOBODY = new AsyncResource("zoisite");

export class Callers {
  private readonly contexts = new Map<unknown, AsyncResource>();

  /** Notes the context that a request is being made in. */
  remember(id: number): void {
    this.contexts.set(id, new AsyncResource("zoisite"));
  }

  forget(id: number): void {
    this.contexts.delete(id);
  }

  run<T>(id: unknown, callback: () => T): T {
    return (this.contexts.get(id) ?? NOBODY).runInAsyncScope(callback);
  }
}
