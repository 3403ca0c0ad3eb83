/** Node tells only its main thread of signals. For a program on another thread, the main thread relays them. */
import type * as Threads from "node:worker_threads";
import { errorFor } from "../errors.js";
import { requireBuiltin } from "./require.js";
import { type RelayRequest, SIGNAL_RELAY } from "./signal-relay.js";

/** Gives the function that stops listening. */
export function listenForSignal(signal: string, handler: () => void): () => void {
  if (signal === "SIGKILL" || signal === "SIGSTOP") throw errorFor({ code: "EINVAL", message: `${signal} cannot be trapped` });
  const { isMainThread, parentPort, getEnvironmentData, MessageChannel } = requireBuiltin("node:worker_threads") as typeof Threads;
  if (isMainThread) {
    const listener = (): void => handler();
    process.on(signal, listener);
    return () => void process.off(signal, listener);
  }
  if (!getEnvironmentData(SIGNAL_RELAY)) throw errorFor({ code: "ENOTSUP", message: "a worker thread cannot trap signals" });
  const { port1, port2 } = new MessageChannel();
  const done = new Int32Array(new SharedArrayBuffer(4));
  port1.on("message", handler).unref();
  parentPort!.postMessage({ signal, port: port2, done } satisfies RelayRequest, [port2]);
  Atomics.wait(done, 0, 0);
  return () => {
    port1.postMessage("stop");
    Atomics.wait(done, 0, 1);
    port1.close();
  };
}
