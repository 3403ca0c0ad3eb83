/** Passes on what guests print. */
import type { BridgeOptions } from "./options.js";

/** Without a callback, output goes through Node's own stream, and so keeps its place among `console.log`s. */
export function outputTo(receive: BridgeOptions["stdout"], stream: "stdout" | "stderr"): (bytes: Uint8Array) => void {
  if (!receive) return (bytes) => void process[stream].write(bytes);
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  return (bytes) => {
    const decoded = decoder.decode(bytes, { stream: true });
    if (decoded !== "") receive(decoded);
  };
}
