/**
 * What runs on the I/O thread. It is sent there as source text, so that a program built into one file can start it.
 * So `serveCommands` and every Service must use nothing from outside their own bodies but globals and types.
 */
import type { MessagePort } from "node:worker_threads";

export interface ServiceContext {
  load: NodeJS.Require;
  /** Calls a method of the listener with this id. An Error arrives as a Failure. */
  emit(id: number, event: string, value?: unknown): void;
  /** What a service offers to those that are installed after it. */
  shared: Record<string, unknown>;
}

/** Each takes the id of the listener that it is about. What it throws is reported to that listener as `failed`. */
export type Commands = Record<string, (id: number, ...args: never[]) => void>;

export type Service<Own extends Commands = Commands> = (context: ServiceContext) => Own;

export function serveCommands(load: NodeJS.Require): void {
  const { port, posted } = (load("node:worker_threads") as typeof import("node:worker_threads")).workerData as {
    port: MessagePort;
    posted: Int32Array;
  };
  const services: Commands[] = [];
  let events: unknown[] = [];
  const post = (): void => {
    port.postMessage(events);
    events = [];
    Atomics.add(posted, 0, 1);
    Atomics.notify(posted, 0);
  };
  const emit: ServiceContext["emit"] = (id, event, value) => {
    if (events.length === 0) setImmediate(post);
    const failure = value instanceof Error && { code: String((value as NodeJS.ErrnoException).code ?? "EIO"), message: value.message };
    events.push(id, event, failure || value);
  };
  // Without this thread, a program that is blocked on it would never wake.
  process.on("uncaughtException", (error) =>
    (load("node:fs") as typeof import("node:fs")).writeSync(2, `zoisite's I/O thread: ${error.stack}\n`),
  );
  const context: ServiceContext = { load, emit, shared: {} };
  port.on("message", (commands: (string | [service: number, command: string, id: number, ...args: never[]])[]) => {
    for (const command of commands) {
      if (typeof command === "string") {
        services.push(((load("node:vm") as typeof import("node:vm")).runInThisContext(`(${command})`) as Service)(context));
        continue;
      }
      const [service, name, id, ...args] = command;
      try {
        services[service][name](id, ...args);
      } catch (error) {
        emit(id, "failed", error);
      }
    }
  });
}
