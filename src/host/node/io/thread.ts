/**
 * The thread that holds every socket, pipe and child process.
 *
 * Node does I/O only from an event loop, and a synchronous call never returns to its own. So the I/O has another
 * thread's, and its events can be taken either from a blocked thread or from a free one.
 */
import type * as Threads from "node:worker_threads";
import { requireBuiltin } from "../require.js";
import { type Commands, serveCommands, type Service } from "./worker.js";

/** Has a method for each event that it is sent. */
export type Listener = object;

export type Arguments<Command> = Command extends (id: number, ...args: infer Rest) => void ? Rest : never;

export class IoThread {
  private readonly threads = requireBuiltin("node:worker_threads") as typeof Threads;
  private readonly port: Threads.MessagePort;
  /** Counts the batches of events that the thread has posted. */
  private readonly posted = new Int32Array(new SharedArrayBuffer(4));
  private taken = 0;
  private readonly services: Service[] = [];
  private readonly listeners = new Map<number, Listener>();
  private nextId = 1;

  /** `onEvents` is called after events that came through Node's event loop. */
  constructor(onEvents: () => void) {
    const { port1, port2 } = new this.threads.MessageChannel();
    const options = { eval: true, workerData: { port: port2, posted: this.posted }, transferList: [port2], execArgv: [], env: {} };
    // The last two options only keep Node from wrapping this process's outputs in streams.
    new this.threads.Worker(`(${serveCommands})(require)`, { ...options, stdout: true, stderr: true }).unref();
    this.port = port1.on("message", (events: unknown[]) => {
      this.dispatch(events);
      onEvents();
    });
    this.port.unref();
  }

  /** Gives the id for commands about this listener. Those that the thread has chosen are negative. */
  add(listener: Listener, id = this.nextId++): number {
    this.listeners.set(id, listener);
    return id;
  }

  remove(id: number): void {
    this.listeners.delete(id);
  }

  /** Gives the service's number on the thread. */
  install(service: Service): number {
    const known = this.services.indexOf(service);
    if (known >= 0) return known;
    this.port.postMessage([String(service)]);
    return this.services.push(service) - 1;
  }

  send<Own extends Commands, Name extends keyof Own>(
    service: Service<Own>,
    command: Name,
    id: number,
    ...args: Arguments<Own[Name]>
  ): void {
    this.port.postMessage([[this.install(service), command, id, ...args]]);
  }

  deliver(): void {
    while (((Atomics.load(this.posted, 0) - this.taken) | 0) > 0)
      this.dispatch(this.threads.receiveMessageOnPort(this.port)!.message as unknown[]);
  }

  sleep(milliseconds: number): void {
    Atomics.wait(this.posted, 0, this.taken, milliseconds);
  }

  /** For what the thread answers at once, and for callers that cannot let anything else run. */
  blockUntil(isDone: () => boolean): void {
    for (this.deliver(); !isDone(); this.deliver()) this.sleep(Infinity);
  }

  private dispatch(events: unknown[]): void {
    this.taken = (this.taken + 1) | 0;
    for (let at = 0; at < events.length; at += 3) {
      const listener = this.listeners.get(events[at] as number) as Record<string, (value: unknown) => void> | undefined;
      listener?.[events[at + 1] as string](events[at + 2]);
    }
  }
}
