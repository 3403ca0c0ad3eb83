/** The main thread's half of `listenForSignal`. */
import type * as Threads from "node:worker_threads";

/** Set in the environment data of a thread whose signals are relayed. */
export const SIGNAL_RELAY = "relays signals";

export interface RelayRequest {
  signal: string;
  /** Is sent a message at each signal, and sends one to stop that. */
  port: Threads.MessagePort;
  /** Counts up as the relay starts and as it stops. */
  done: Int32Array;
}

export function withSignalRelay(threads: typeof Threads, start: () => Threads.Worker): Threads.Worker {
  threads.setEnvironmentData(SIGNAL_RELAY, true);
  return start().on("message", ({ signal, port, done }: RelayRequest) => {
    const relay = (): void => port.postMessage(signal);
    const confirm = (): void => {
      Atomics.add(done, 0, 1);
      Atomics.notify(done, 0);
    };
    process.on(signal, relay);
    port.once("message", () => {
      process.off(signal, relay);
      confirm();
    });
    confirm();
  });
}
