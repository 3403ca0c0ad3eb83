/** Passes on what guests print. */
import { standardStream } from "../host/system.js";
import type { BridgeOptions } from "./options.js";

export function outputTo(receive: BridgeOptions["stdout"], stream: "stdout" | "stderr"): (bytes: Uint8Array) => void {
  if (!receive) return standardStream(stream);
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  return (bytes) => {
    const decoded = decoder.decode(bytes, { stream: true });
    if (decoded !== "") receive(decoded);
  };
}
